// Two sides are compared on what was followed. Their gaps are compared too, since a change may lie behind one.

import type { Comparison } from '../../../shared/api/comparison'
import { allGaps, distinctGaps, type GapLists } from '../../../shared/api/gaps'
import { judgeGaps, newGaps } from '../../../shared/audit/gaps'
import { gapNames, gapsAre, incomplete, withAssumed } from '../../../shared/reports/gap-words'
import type { Outline, Sides } from './side'

function listsOn(side: keyof Sides, met: Outline['met']): GapLists {
  const gaps = distinctGaps(met.flatMap((each) => each[side]?.gaps ?? []))
  const open = new Set(gaps.map(({ id }) => id))
  const assumed = distinctGaps(met.flatMap((each) => each[side]?.assumed ?? [])).filter(({ id }) => !open.has(id))
  return { ...(gaps.length > 0 && { gaps }), ...(assumed.length > 0 && { assumed }) }
}

/** A gap that is new, concerns more or hides something else makes the outcome unknown. One that is as it was does not. */
export function withGapsCompared(
  { older }: Sides,
  met: Outline['met'],
  comparison: Comparison,
  assume?: readonly string[],
): Comparison {
  // An unsafe answer names no gap, so those of the input are added.
  const before = distinctGaps([...(older.policy.info().gaps ?? []), ...allGaps(listsOn('older', met))])
  const lists = judgeGaps(listsOn('newer', met), { gaps: before })
  const fresh = newGaps(lists)
  const same = lists.gaps?.filter(({ change }) => !change) ?? []
  const isOpened = comparison.outcome === 'opened'
  const now = new Set(allGaps(lists).map(({ id }) => id))
  const settled = isOpened ? allGaps(listsOn('older', met)).filter(({ id }) => !now.has(id)) : []
  const sentences = [
    fresh.length > 0 && `More may have changed unseen: ${gapsAre(fresh, 'new or changed')}.`,
    same.length > 0 &&
      fresh.length === 0 &&
      !isOpened &&
      `Both sides have ${gapNames(same)}, so neither is known to be safe.`,
  ]
  const unknown = comparison.unknown ?? (fresh.length > 0 ? incomplete({ ...lists, gaps: fresh }, assume) : undefined)
  return {
    ...comparison,
    ...lists,
    ...(unknown && { unknown, outcome: isOpened ? 'opened' : 'unknown' }),
    summary: [comparison.summary, ...sentences].filter(Boolean).join(' '),
    notes: [
      ...comparison.notes,
      ...(settled.length > 0
        ? [`${older.name} had ${gapNames(settled)}, so what is new may have been there unseen.`]
        : []),
    ],
    assumptions: withAssumed(comparison.assumptions, lists.assumed),
  }
}
