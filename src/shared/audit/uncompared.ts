// A baseline cannot say whether something is new if it was written before audits looked for that.

import type { Audit, Baseline, Exposure, ExposureChange, UndecidedTarget } from '../api/audit'
import { plural } from '../reports/words'
import { ALL_TARGETS, pairKey } from './exposures'
import { wholesIn } from './parts'

export interface Uncompared {
  has(change: ExposureChange): boolean
  /** The ids of the findings that may be new. */
  readonly findings: ReadonlySet<string>
  /** Says so, where one of them would count. */
  readonly undecided: readonly UndecidedTarget[]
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
  const open = findings.filter(({ expected }) => !expected)
  const undecided = open.slice(0, 1).map(
    ({ target }): UndecidedTarget => ({
      target,
      title: `It is not known whether ${plural(open.length, 'finding')} here ${open.length === 1 ? 'is' : 'are'} new.`,
      sources: [],
      unknown: {
        reason: 'inconclusive',
        covered: ['The earlier audit was made by a Leakpath that looked for less.'],
        advice: 'Audit the earlier revision again, and use that as the baseline.',
      },
    }),
  )
  return {
    has: (change) =>
      (change.change === 'new' || change.change === 'easier') &&
      (pairs.has(pairKey(change)) || later.has(wholes.get(change.target) ?? '')),
    findings: new Set(findings.map(({ id }) => id)),
    undecided,
  }
}
