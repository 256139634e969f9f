// Audits, baselines and acceptances of format 2 kept findings and no exposures. This reads from them what they do say.

import { ANYONE, type Audit, type KnownFinding } from '../api/audit'
import { byEffort, type Effort } from '../api/who'
import {
  type CostRange,
  type ExposureRecord,
  effortOf,
  type Pair,
  pairKey,
  pairsOf,
  worthEverything,
} from './exposures'

const ANY_COST: CostRange = { least: { steps: 0 } }

/**
 * A finding has the cost of its first source. The others came after it by how exposed they are, then by the number of
 * exploits and victims up to two, and then by cost. So one that is as exposed as the first cannot have been cheaper.
 */
function leastFor(first: Required<Effort>, isAsExposed: boolean): Effort {
  if (!isAsExposed) return { steps: Math.min(first.steps, 1) }
  return first.exploits === 1 && first.victims === 0 ? { steps: 1, victims: 2 } : first
}

/** Those findings could show a route that takes a victim and miss a longer one that takes none, so a trade of that kind is no news. */
function isLower(cost: Effort, recorded: Effort): boolean {
  const [now, then] = [effortOf(cost), effortOf(recorded)]
  const gains = [then.exploits + then.victims - now.exploits - now.victims, then.steps - now.steps]
  return byEffort(now, then) < 0 && gains.every((gain) => gain >= 0) && gains.some((gain) => gain > 0)
}

function lower(a: CostRange | undefined, b: CostRange): CostRange {
  if (!a) return b
  const least = byEffort(a.least, b.least) <= 0 ? a.least : b.least
  return { least, most: a.most && b.most && (byEffort(a.most, b.most) <= 0 ? a.most : b.most) }
}

/** `audit` is the one that they are set against, which says what the sources and targets are. */
export function recordOfFindings(findings: readonly KnownFinding[], audit: Audit): ExposureRecord {
  const kinds = new Map(audit.sourceKinds?.map(({ source, kind }) => [source, kind]))
  const everything = worthEverything(audit.targets)
  const known = new Map<string, { pair: Pair; cost: CostRange }>()
  const withEverything = new Set<string>()
  for (const finding of findings) {
    const { steps, sources } = finding
    const first = steps === undefined ? undefined : effortOf({ ...finding, steps })
    const firstKind = kinds.get(sources[0] ?? '')
    for (const [at, pair] of pairsOf(finding).entries()) {
      const isAsExposed = firstKind === undefined || kinds.get(pair.source) === firstKind
      const cost = !first
        ? ANY_COST
        : at === 0
          ? { least: first, most: first }
          : { least: leastFor(first, isAsExposed) }
      known.set(pairKey(pair), { pair, cost: lower(known.get(pairKey(pair))?.cost, cost) })
      if (everything.has(pair.target)) withEverything.add(pair.source)
    }
  }
  return {
    pairs: [...known.values()].map(({ pair }) => pair),
    isLower,
    costOf({ source, target }) {
      // A model's leak was kept without sources, with the cost of any one witness.
      const isCovered = withEverything.has(source) || known.has(pairKey({ source: ANYONE, target }))
      return known.get(pairKey({ source, target }))?.cost ?? (isCovered ? ANY_COST : undefined)
    },
  }
}

/** Those audits did not look at the privileged, and did not say who held a target by design. */
export function withUnrecorded(
  record: ExposureRecord,
  audit: Audit,
  privileged: readonly string[] = audit.privileged,
): ExposureRecord {
  const [before, now] = [new Set(privileged), new Set(audit.privileged)]
  const keepers = new Set(audit.byDesign?.flatMap(({ sources }) => sources).filter((source) => !now.has(source)))
  const named = new Set(audit.findings.flatMap(pairsOf).map(pairKey))
  return {
    ...record,
    costOf: (pair) =>
      record.costOf(pair) ??
      (before.has(pair.source) || (keepers.has(pair.source) && !named.has(pairKey(pair))) ? ANY_COST : undefined),
  }
}
