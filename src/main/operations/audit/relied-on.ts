import { type AuditFinding, SEVERITIES } from '../../../shared/api/audit'
import { cutKey, type Switch } from '../../../shared/api/repair'
import type { Policy } from '../../families/policy'
import type { SharedBudget } from '../shared-budget'

const MOST_WITNESSES = 12
const SHARE_OF_ONE_RUN = 0.1

export interface Reliance {
  readonly cut: Switch
  /** The ids of the findings whose witnesses rely on it, and what those weigh. */
  readonly findings: string[]
  weight: number
}

/** A finding counts three times as much as one of the next severity, and more for each doubling of its sources. */
export function weightOf({ severity, sources }: AuditFinding): number {
  return 3 ** (SEVERITIES.length - SEVERITIES.indexOf(severity)) * Math.log2(2 + sources.length)
}

/** What the witnesses of the first findings rely on, the most first. Of cuts that serve the same findings, only the mildest. */
export function mostReliedOn(
  policy: Policy,
  findings: readonly AuditFinding[],
  fits: (cut: Switch) => boolean,
  budget: SharedBudget,
): Reliance[] {
  const all = new Map<string, Reliance>()
  for (const finding of findings.slice(0, MOST_WITNESSES)) {
    const result = budget.decide(policy, finding.question, { share: SHARE_OF_ONE_RUN, anyRoute: true })
    for (const cut of result.witness ? policy.rulebook().switches(result).filter(fits) : []) {
      const reliance: Reliance = all.get(cutKey(cut)) ?? { cut, weight: 0, findings: [] }
      reliance.weight += weightOf(finding)
      reliance.findings.push(finding.id)
      all.set(cutKey(cut), reliance)
    }
  }
  const ranked = [...all.values()].sort((a, b) => b.weight - a.weight || (a.cut.cost ?? 1) - (b.cut.cost ?? 1))
  return ranked.filter((each) => ranked.find(({ findings: ids }) => `${ids}` === `${each.findings}`) === each)
}
