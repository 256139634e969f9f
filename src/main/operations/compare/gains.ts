import type { Gain, Gains } from '../../../shared/api/comparison'
import type { Question } from '../../../shared/api/question'
import { formatCount, inWords, plural } from '../../../shared/reports/words'
import type { Outline, Sides } from './side'

function sentenceOn({ count, isComplete, listed }: Gains): string {
  const actorsOf = (some: readonly Gain[]): string => inWords([...new Set(some.map(({ actor }) => actor))])
  const [first] = listed
  if (!first)
    return isComplete ? 'No permission is gained.' : 'Too many rules differ to tell whether a permission is gained.'
  const amount = `${isComplete ? '' : 'at least '}${plural(count, 'permission')}`
  if (first.target) {
    const holders = actorsOf(listed.filter(({ target }) => target === first.target))
    return `${holders} can now ${first.target}${count > 1 ? `, one of ${amount} gained` : ` (${first.access})`}.`
  }
  if (count === 1) return `${first.actor} has gained ${first.access}.`
  const whose = listed.length < count ? 'Gained in all:' : `${actorsOf(listed)} gained`
  return `${whose} ${isComplete ? formatCount(count) : `at least ${formatCount(count)}`} permissions, such as ${first.access}${listed.length < count ? ` for ${first.actor}` : ''}.`
}

/** Being able to become nothing new is only half of "nothing new": the same actors may hold more. */
export function withGains({ older, newer }: Sides, question: Question, outline: Outline): Outline {
  if (older.policy.kind !== newer.policy.kind) return outline
  const found = newer.policy.rulebook().gainsSince?.(older.policy.rulebook(), question, outline.actors)
  if (!found) return outline
  const { doubts, ...permissions } = found
  const sentences = [outline.summary, sentenceOn(permissions)]
  const leads = outline.gained.length === 0 && permissions.count > 0
  return {
    ...outline,
    summary: [...(leads ? sentences.reverse() : sentences), ...doubts].join(' '),
    permissions,
    ...((doubts.length > 0 || !permissions.isComplete) && { mayAllowMore: true }),
    assumptions: [
      ...outline.assumptions,
      `The permissions of ${outline.actors ? 'the start and all that it can become' : 'all actors'} are compared by their rules${newer.policy.rulebook().typeEdges ? ', without constraints' : ''}.`,
    ],
  }
}
