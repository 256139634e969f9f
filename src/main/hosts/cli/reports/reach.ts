import type { ReachQuestion, ReachResult } from '../../../../shared/api/question'
import type { Line } from '../terminal'
import { caveats, counted, headline, section, unknownSections } from './parts'

export function reachReport({ from, to }: ReachQuestion, result: ReachResult, noun: string): Line[] {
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
    const heading = `In ${counted(steps, 'step')}${takes.length > 0 ? `, with ${takes.join(' and ')}` : ''}`
    if (!groups.get(heading)?.push(type)) groups.set(heading, [type])
  }
  const types = `${result.unknown ? 'at least ' : ''}${counted(entries.length, `other ${noun}`)}`
  const sentence = to
    ? `${to} can be reached from ${types}.`
    : `${from ?? 'The running processes'} can ${result.takes ? 'run code as' : 'become'} ${types}.`
  return [
    result.unknown ? headline('INCOMPLETE', 'yellow', sentence) : sentence,
    ...[...groups].flatMap(([heading, names]) => section(`${heading} (${names.length})`, names)),
    ...unknownSections(result.unknown),
    ...caveats(result),
  ]
}
