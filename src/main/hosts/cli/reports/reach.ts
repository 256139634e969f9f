import { isOnlyIncomplete } from '../../../../shared/api/gaps'
import type { ReachQuestion, ReachResult } from '../../../../shared/api/question'
import { familyOf } from '../../../../shared/families'
import type { PolicyKind } from '../../../../shared/families/family'
import { actorTerms, reachField } from '../../../../shared/families/together'
import { ifHarmless } from '../../../../shared/reports/gap-words'
import type { Line } from '../terminal'
import { caveats, counted, headline, section, unknownSections } from './parts'

export function reachReport(question: ReachQuestion, result: ReachResult, kind?: PolicyKind): Line[] {
  const entries = Object.entries(result.reached).map(([type, steps]) => ({ type, steps, ...result.takes?.[type] }))
  entries.sort(
    (a, b) =>
      (a.exploits ?? 0) - (b.exploits ?? 0) ||
      (a.victims ?? 0) - (b.victims ?? 0) ||
      a.steps - b.steps ||
      (a.type < b.type ? -1 : 1),
  )
  const groups = new Map<string, string[]>()
  for (const { type, steps, exploits, victims } of entries) {
    const takes = [exploits && counted(exploits, 'exploit'), victims && counted(victims, 'victim')].filter(Boolean)
    const heading =
      steps === 0 ? 'Now' : `In ${counted(steps, 'step')}${takes.length > 0 ? `, with ${takes.join(' and ')}` : ''}`
    if (!groups.get(heading)?.push(type)) groups.set(heading, [type])
  }
  const isEmpty = entries.length === 0 && isOnlyIncomplete(result)
  const said = isEmpty ? 'No route was found in what was followed.' : sentenceOn(question, result, kind)
  const sentence = result.assumed && !result.unknown ? `${said} That is all ${ifHarmless(result.assumed)}.` : said
  return [
    result.unknown ? headline('INCOMPLETE', 'yellow', sentence) : sentence,
    ...[...groups].flatMap(([heading, names]) => section(`${heading} (${names.length})`, names)),
    ...unknownSections(result),
    ...caveats(result),
  ]
}

/** There is no `kind` where the run was stopped before the policy was open. */
function sentenceOn({ from, to }: ReachQuestion, { reached, takes, unknown }: ReachResult, kind?: PolicyKind): string {
  const some = (noun: string): string => `${unknown ? 'at least ' : ''}${counted(Object.keys(reached).length, noun)}`
  if (kind && reachField(kind) === 'leak') {
    return to ? `The leak ${to} can happen for ${some(actorTerms(kind).noun)}.` : `${from} can reach ${some('leak')}.`
  }
  const { tenant, phraseFor } = kind ? actorTerms(kind) : { tenant: undefined, phraseFor: undefined }
  const into = Object.keys(reached).filter((name) => phraseFor?.(name)).length
  if (tenant && to && phraseFor?.(to)) return `From outside, ${some('subject')} can ${phraseFor(to)}.`
  if (tenant && from && phraseFor?.(from)) {
    const least = unknown ? 'at least ' : ''
    const subjects = counted(Object.keys(reached).length - into, 'other subject')
    return `${from} can get into ${least}${counted(into, `other ${tenant}`)}, and become ${least}${subjects}.`
  }
  const others = some(`other ${kind ? familyOf(kind).words.reached : 'actor'}`)
  return to
    ? `${to} can be reached from ${others}.`
    : `${from ?? 'The running processes'} can ${takes ? 'run code as' : 'become'} ${others}.`
}
