import { InputError } from '../../../shared/api/input-error'
import type { CheckResult, Question, RunOptions } from '../../../shared/api/question'
import type { Progress } from '../../../shared/api/result'
import { aimText } from '../../../shared/api/who'
import { actorTerms } from '../../../shared/families/together'
import { aimPhrase } from '../../../shared/reports/who-report'
import { inWords, plural } from '../../../shared/reports/words'
import type { Policy } from '../../families/policy'
import { settledCheck } from '../../families/with-gaps'
import { actorsNamed, actorsOf, conditionsOf } from './actors'
import { who } from './who'

/**
 * Answers "can anyone but these?" as any other question is answered. Where someone can, the result is that of the
 * nearest one's own question, so that its witness can be replayed and fixed.
 */
export function checkOnly(
  policy: Policy,
  question: Question,
  options: RunOptions,
  check: (question: Question, options: RunOptions) => CheckResult,
  onProgress?: (progress: Progress) => void,
): CheckResult {
  if (question.from !== undefined) throw new InputError('Ask from one actor, or about anyone but some; not both.')
  const started = performance.now()
  const {
    aim = question,
    ways,
    others = [],
    undecided,
    unknown,
    assumptions,
    warnings,
    gaps,
    assumed,
  } = who(policy, question, options, onProgress)
  const milliseconds = Math.round(performance.now() - started)
  const terms = actorTerms(policy.kind)
  const actors = actorsOf(policy, conditionsOf(question))
  const [named, excused] = [actorsNamed(actors, question.only ?? []), actors.excused?.()]
  const exempt = new Set([...named, ...(excused?.names ?? [])])
  const hasExcused = excused && ways.some(({ actor }) => exempt.has(actor) && !named.has(actor))
  const allowed = inWords([...(hasExcused ? [excused.who.toLowerCase()] : []), ...(question.only ?? [])])
  const phrase = aimPhrase(terms, aim)
  const nearest = ways.find(({ actor }) => actor === others[0])
  if (nearest) {
    const timeoutSeconds = Math.max(0, options.timeoutSeconds - milliseconds / 1000)
    const result = check(
      { ...conditionsOf(question), from: nearest.actor, ...nearest.aim },
      { ...options, timeoutSeconds },
    )
    if (result.verdict === 'safe')
      throw new Error(`${nearest.actor} was both found to get ${aimText(nearest.aim)} and proved not to.`)
    return { ...result, summary: `Besides ${allowed}, ${inWords(others)} can ${phrase}. ${result.summary}` }
  }

  const base = {
    question,
    assumptions,
    warnings,
    ...(gaps && { gaps }),
    ...(assumed && { assumed }),
    stats: { milliseconds, seed: options.seed, strategy: options.strategy },
  }
  if (
    unknown &&
    unknown.reason !== 'incomplete' &&
    (undecided.length === 0 || undecided.some((name) => !exempt.has(name)))
  ) {
    return {
      ...base,
      verdict: 'unknown',
      unknown,
      summary: `It is not known whether anyone but ${allowed} can ${phrase}.`,
    }
  }
  const count = `${plural(ways.length, terms.noun)} can${ways.length > 0 ? `: ${inWords(ways.map(({ actor }) => actor))}` : ''}`
  const proof = { method: 'who', explanation: `Every ${terms.noun} was decided, and ${count}.` }
  return settledCheck({ ...base, verdict: 'safe', proof, summary: `Nobody but ${allowed} can ${phrase}.` }, question)
}

/** Throws for a question with `only` that does not fit the policy. */
export function vetOnly(policy: Policy, { only = [], ...question }: Question): void {
  const actors = actorsOf(policy, conditionsOf(question))
  const [from] = actorsNamed(actors, only)
  policy.pose({ ...question, from })
}
