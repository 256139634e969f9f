// A baseline cannot say whether something is new if it was written before audits looked for that.

import type { Audit, Baseline, Exposure, ExposureChange } from '../api/audit'
import { plural } from '../reports/words'
import { ALL_TARGETS, pairKey } from './exposures'
import { wholesIn } from './parts'

export interface Uncompared {
  has(change: ExposureChange): boolean
  readonly warning?: string
}

/** Whether it was made before audits had the target. One that ran out of time names the target as undecided. */
function predates({ targets = [], undecided = [] }: Baseline, id: string): boolean {
  return !targets.some((each) => each.id === id) && !undecided.some(({ target }) => [id, ALL_TARGETS].includes(target))
}

/** `exposuresOf` has each finding's exposures, by its id. */
export function uncomparedIn(
  audit: Audit,
  earlier: Baseline,
  exposuresOf: ReadonlyMap<string, readonly Exposure[]>,
): Uncompared {
  const wholes = wholesIn(audit.targets)
  const later = new Set([...wholes.values(), ...audit.findings.flatMap(({ addedWith }) => addedWith ?? [])])
  for (const target of later) if (!predates(earlier, target)) later.delete(target)
  const findings = audit.findings.filter(({ target, addedWith = wholes.get(target) ?? '' }) => later.has(addedWith))
  const pairs = new Set(findings.flatMap(({ id }) => exposuresOf.get(id)?.map(pairKey) ?? []))
  const count = plural(findings.length, 'finding')
  return {
    has: (change) =>
      (change.change === 'new' || change.change === 'easier') &&
      (pairs.has(pairKey(change)) || later.has(wholes.get(change.target) ?? '')),
    ...(findings.length > 0 && {
      warning: `The earlier audit was made by a Leakpath that looked for less, so it cannot show whether ${count} here ${findings.length === 1 ? 'is' : 'are'} new: ${findings[0]?.title} Audit the earlier revision again, and use that as the baseline.`,
    }),
  }
}
