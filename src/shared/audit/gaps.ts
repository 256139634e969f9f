// What gaps mean for an audit, and for two that are set against each other.

import type { Audit, Exposure, JudgedAudit } from '../api/audit'
import { allGaps, digestsOf, distinctGaps, type GapLists, type JudgedGap, type SourcedGap } from '../api/gaps'
import type { Unknown } from '../api/result'
import { incomplete } from '../reports/gap-words'

/** Whether it could give this source this target. */
export function concerns(
  { sources, targets }: SourcedGap,
  { source, target }: Pick<Exposure, 'source' | 'target'>,
): boolean {
  return (sources?.includes(source) ?? true) && (targets?.includes(target) ?? true)
}

/** Whether an open gap could give the target to more sources than were found. */
export function hasGapFor({ gaps = [] }: Pick<Audit, 'gaps'>, target: string): boolean {
  return gaps.some(({ targets }) => targets?.includes(target) ?? true)
}

/** A gap may have a digest for each alternative or part, and one that is gone is no news. */
function hidesMore(gap: SourcedGap, before: SourcedGap): boolean {
  const known = digestsOf(before)
  return known.length > 0 && digestsOf(gap).some((digest) => !known.includes(digest))
}

function judged({ change: _, gained: __, ...gap }: JudgedGap, before: SourcedGap | undefined): JudgedGap {
  if (!before) return { ...gap, change: 'new' }
  if (hidesMore(gap, before) || (before.isAside && !gap.isAside)) return { ...gap, change: 'changed' }
  if (!before.sources) return gap
  if (!gap.sources) return { ...gap, change: 'grown' }
  const known = new Set(before.sources)
  const gained = gap.sources.filter((source) => !known.has(source))
  return gained.length > 0 ? { ...gap, change: 'grown', gained } : gap
}

/** Marks those that the earlier side did not have as they are now, whether it assumed them or not. Those come first. */
export function judgeGaps({ gaps, assumed }: GapLists, earlier: GapLists): GapLists<JudgedGap> {
  const before = new Map(distinctGaps(allGaps(earlier)).map((gap) => [gap.id, gap]))
  const marked = (some: readonly SourcedGap[]): JudgedGap[] =>
    some.map((gap) => judged(gap, before.get(gap.id))).sort((a, b) => Number(!a.change) - Number(!b.change))
  return { ...(gaps && { gaps: marked(gaps) }), ...(assumed && { assumed: marked(assumed) }) }
}

/** The open gaps that an earlier audit or revision does not cover. */
export function newGaps({ gaps = [] }: GapLists<JudgedGap>): JudgedGap[] {
  return gaps.filter(({ change }) => change)
}

/**
 * The gaps behind which an earlier exposure may still be: those that name its source, and new ones that concern everyone.
 * One of everyone's that is as it was hid nothing before, so it does not explain why an exposure has gone.
 */
export function hidingGaps({ gaps = [], assumed = [] }: GapLists<JudgedGap>): JudgedGap[] {
  return [
    ...gaps.filter(({ change, sources }) => change || sources),
    ...assumed.filter(({ change, sources }) => change && !sources),
  ]
}

/** The open gaps that keep an audit from passing: against an earlier one, those that it does not cover. */
export function countingGaps(audit: JudgedAudit): JudgedGap[] {
  return audit.changes ? newGaps(audit) : (audit.gaps ?? [])
}

/** Why the audit does not pass even if no finding counts. A run that was cut short is the first thing to mend. */
export function doubtIn(audit: JudgedAudit): Unknown | undefined {
  const [gaps, unknown] = [countingGaps(audit), audit.undecided[0]?.unknown]
  if (gaps.length === 0 || (unknown && unknown.reason !== 'inconclusive')) return unknown
  return incomplete({ gaps, assumed: audit.assumed }, audit.conditions.assume)
}
