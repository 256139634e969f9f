import type { ReachQuestion, ReachResult } from '../../../../shared/api/question'
import type { Line } from '../terminal'
import { caveats, counted, headline, section, unknownSections } from './parts'

export function reachReport({ from, to }: ReachQuestion, result: ReachResult): Line[] {
  const byDistance = new Map<number, string[]>()
  const entries = Object.entries(result.reached).sort(([a, near], [b, far]) => near - far || (a < b ? -1 : 1))
  for (const [type, steps] of entries) byDistance.set(steps, [...(byDistance.get(steps) ?? []), type])
  const types = `${result.unknown ? 'at least ' : ''}${counted(entries.length, 'other type')}`
  const sentence = to
    ? `${to} can be reached from ${types}.`
    : `${from ?? 'The running processes'} can become ${types}.`
  return [
    result.unknown ? headline('INCOMPLETE', 'yellow', sentence) : sentence,
    ...[...byDistance].flatMap(([steps, names]) => section(`In ${counted(steps, 'step')} (${names.length})`, names)),
    ...unknownSections(result.unknown),
    ...caveats(result),
  ]
}
