// The table of exposures, and how two of them compare. Baselines, acceptances, comparisons and fixes all go by this file.

import { ANYONE, type Audit, type AuditFinding, type Baseline, type Exposure, type ExposureChange } from '../api/audit'
import { byEffort, type Effort } from '../api/who'
import { concerns, hidingGaps, judgeGaps } from './gaps'
import { impliedIn, wholesIn } from './parts'

/** Stands for the targets of an audit that looked at none. */
export const ALL_TARGETS = '*'

export type Pair = Pick<Exposure, 'source' | 'target'>

/** What is known of an exposure's cost. `most` is absent where only the exposure itself was recorded. */
export interface CostRange {
  readonly least: Effort
  readonly most?: Effort
  readonly within?: readonly string[]
}

/** What an earlier audit or an acceptance says of who could get what. */
export interface ExposureRecord {
  /** Those that it names. It may stand for more. */
  readonly pairs: readonly Pair[]
  costOf(pair: Pair): CostRange | undefined
  /** Where its costs are those of some route and perhaps not of the cheapest: whether one cost surely beats another. */
  isLower?(cost: Effort, recorded: Effort): boolean
}

export function pairKey({ source, target }: Pair): string {
  return `${source.length} ${source}${target}`
}

export function effortOf({ steps, exploits = 0, victims = 0 }: Effort): Required<Effort> {
  return { steps, exploits, victims }
}

export function exposureOf(
  source: string,
  target: string,
  cost: Effort & Pick<Exposure, 'within'>,
  atLeast?: Effort,
): Exposure {
  const { within } = cost
  const isInDoubt = atLeast && byEffort(atLeast, cost) < 0
  return {
    source,
    target,
    ...effortOf(cost),
    ...(isInDoubt && { atLeast: effortOf(atLeast) }),
    ...(within && { within }),
  }
}

/** The ids of the targets that are worth everything. */
export function worthEverything(targets: Audit['targets']): Set<string> {
  return new Set(targets.filter(({ isEverything }) => isEverything).map(({ id }) => id))
}

export function allExposures({ exposures = [], privilegedExposures = [] }: Partial<Audit>): Exposure[] {
  return [...exposures, ...privilegedExposures]
}

export function recordOf(exposures: readonly Exposure[]): ExposureRecord {
  const byKey = new Map(exposures.map((each) => [pairKey(each), each]))
  return {
    pairs: exposures,
    costOf(pair) {
      const found = byKey.get(pairKey(pair))
      return found && { least: found.atLeast ?? effortOf(found), most: effortOf(found), within: found.within }
    },
  }
}

/** The record of `side`, with the parts that its sources have without an exposure. */
export function withParts(record: ExposureRecord, side: Partial<Audit>, other: Partial<Audit>): ExposureRecord {
  const implied = impliedIn(side.targets ?? [], allExposures(side), wholesIn(side.targets, other.targets))
  const costOf = (pair: Pair): CostRange | undefined => {
    const known = record.costOf(pair)
    const least = known ? undefined : implied(pair)
    return known ?? (least && { least })
  }
  return { ...record, costOf }
}

/** Nothing where the exposure is no worse than the record has it. */
export function worsening(exposure: Exposure, record: ExposureRecord): ExposureChange | undefined {
  const { source, target } = exposure
  const known = record.costOf(exposure)
  const after = effortOf(exposure)
  if (!known) return { source, target, change: 'new', after }
  const { within: wasWithin } = known
  if (wasWithin && !exposure.within?.every((name) => wasWithin.includes(name)))
    return { source, target, change: 'new', after, wasWithin }
  const isEasier = record.isLower?.(after, known.least) ?? byEffort(after, known.least) < 0
  return isEasier ? { source, target, change: 'easier', before: known.most, after } : undefined
}

/** The exposures that are new or easier, and then those that are harder, gone or no longer asked about. */
export function compareExposures(earlier: Baseline, record: ExposureRecord, audit: Audit): ExposureChange[] {
  const exposures = allExposures(audit)
  const now = withParts(recordOf(exposures), audit, earlier)
  const wholes = wholesIn(earlier.targets)
  const asWhole = ({ source, target }: Pair): Pair => ({ source, target: wholes.get(target) ?? target })
  const exposedTargets = new Set(exposures.map(({ target }) => target))
  const hiding = hidingGaps(judgeGaps(audit, earlier))
  const isUnfinished = undecidedIn(audit)
  const isUndecided = (pair: Pair): boolean =>
    isUnfinished(asWhole(pair)) || hiding.some((gap) => concerns(gap, asWhole(pair)))
  const hasAsked = askedIn(audit, earlier)
  const isAsked = (pair: Pair): boolean => hasAsked(asWhole(pair))
  const better = record.pairs.flatMap(({ source, target }): ExposureChange[] => {
    const pair = { source, target }
    const [before, after] = [record.costOf(pair)?.most, now.costOf(pair)]
    if (after) {
      const isHarder = before && byEffort(before, after.least) < 0 && isAsked(pair) && !isUndecided(pair)
      return isHarder ? [{ ...pair, change: 'harder', before, after: after.most }] : []
    }
    if (isUndecided(pair) || (source === ANYONE && exposedTargets.has(target))) return []
    return [{ ...pair, change: isAsked(pair) ? 'gone' : 'unasked', before }]
  })
  return [...exposures.flatMap((each) => worsening(each, record) ?? []), ...better]
}

function undecidedIn({ undecided }: Audit): (pair: Pair) => boolean {
  const open = new Map(undecided.map(({ target, sources }) => [target, new Set(sources)]))
  return ({ source, target }) => {
    const sources = open.get(target) ?? open.get(ALL_TARGETS)
    return sources !== undefined && (sources.size === 0 || source === ANYONE || sources.has(source))
  }
}

/** A target that was looked for and is not in the policy has been asked about: nobody can get it. */
function askedIn({ targets, missing, narrowedTo }: Audit, earlier: Baseline): (pair: Pair) => boolean {
  const before = new Map(earlier.targets?.map((each) => [each.id, each]))
  const asked = new Set([
    ...targets
      .filter(({ id, definition }) => (before.get(id)?.definition ?? definition) === definition)
      .map(({ id }) => id),
    ...[...before.values()].filter(({ phrase }) => missing.includes(phrase)).map(({ id }) => id),
  ])
  const sources = narrowedTo && new Set(narrowedTo)
  return ({ source, target }) => asked.has(target) && (!sources || sources.has(source))
}

/** The pairs that a finding names by its title. */
export function pairsOf({ sources, target }: Pick<AuditFinding, 'sources' | 'target'>): Pair[] {
  return (sources.length > 0 ? sources : [ANYONE]).map((source) => ({ source, target }))
}

type Presentation = Pick<Audit, 'findings' | 'targets' | 'exposures' | 'privilegedExposures' | 'byDesign'>

/**
 * The exposures that each finding stands for, by its id: those that it names, and those that no finding names and whose
 * source it gives everything.
 */
export function exposuresByFinding(audit: Presentation): Map<string, Exposure[]> {
  const findings = [...audit.findings, ...(audit.byDesign ?? [])]
  const everything = worthEverything(audit.targets)
  const byFinding = new Map(findings.map(({ id }) => [id, [] as Exposure[]]))
  const naming = new Map<string, { sources: ReadonlySet<string>; own: Exposure[] }[]>()
  const covering = new Map<string, Exposure[]>()
  for (const { id, sources: listed, target, leadsTo = [] } of findings) {
    const entry = { sources: new Set(listed.length > 0 ? listed : [ANYONE]), own: byFinding.get(id) as Exposure[] }
    const targets = [target, ...leadsTo]
    for (const each of targets) naming.set(each, [...(naming.get(each) ?? []), entry])
    if (targets.some((each) => everything.has(each)))
      for (const source of entry.sources) if (!covering.has(source)) covering.set(source, entry.own)
  }
  for (const exposure of allExposures(audit)) {
    const named = naming.get(exposure.target)?.filter(({ sources }) => sources.has(exposure.source)) ?? []
    for (const { own } of named) own.push(exposure)
    if (named.length === 0) covering.get(exposure.source)?.push(exposure)
  }
  return byFinding
}
