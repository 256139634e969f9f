// An acceptance is of the exposures that a finding stood for. It holds however they are grouped later, and lapses when they get worse.

import {
  type Acceptance,
  type Audit,
  type AuditFinding,
  type Exposure,
  isAtLeast,
  type JudgedFinding,
} from '../api/audit'
import { exposuresByFinding, pairKey, recordOf, worsening } from './exposures'
import { recordOfFindings } from './findings-only'
import { wholesIn } from './parts'

type Standing = Pick<JudgedFinding, 'accepted' | 'outgrew'>

/** What to keep of a finding that is accepted. */
export function acceptanceOf(audit: Audit, finding: AuditFinding, reason: string, createdAt: number): Acceptance {
  const { id, title, target, severity, sources, steps, exploits, victims } = finding
  const exposures = audit.exposures && exposuresByFinding(audit).get(id)
  return { id, title, target, severity, sources, steps, exploits, victims, exposures, reason, createdAt }
}

/** `exposuresOf` has each finding's exposures, by its id. */
export function acceptancesIn(
  audit: Audit,
  acceptances: readonly Acceptance[],
  exposuresOf: ReadonlyMap<string, readonly Exposure[]>,
): (finding: AuditFinding) => Standing {
  const all = acceptances.map((acceptance) => ({
    acceptance,
    record: acceptance.exposures ? recordOf(acceptance.exposures) : recordOfFindings([acceptance], audit),
    own: new Set(exposuresOf.get(acceptance.id)?.map(pairKey)),
  }))
  const wholes = wholesIn(audit.targets)
  return ({ id, severity }) => {
    const exposures = exposuresOf.get(id) ?? []
    const open = new Set(exposures)
    const bearing = all.filter(({ acceptance, record, own }) => {
      const isOwn = acceptance.id === id
      // Two findings that show one exposure are two causes, and each is accepted for itself.
      const meant = exposures.filter((each) => record.costOf(each) && (isOwn || !own.has(pairKey(each))))
      // With no cost on record, only the severity shows that a finding has got worse.
      const hasCost = acceptance.exposures !== undefined || acceptance.steps !== undefined
      if (hasCost || isAtLeast(acceptance.severity, severity))
        for (const each of meant) if (!worsening(each, record)) open.delete(each)
      // Audits of format 2 did not look at the parts that a finding leads to.
      if (isOwn && !acceptance.exposures) for (const each of open) if (wholes.has(each.target)) open.delete(each)
      return isOwn || meant.length > 0
    })
    const main = (bearing.find(({ acceptance }) => acceptance.id === id) ?? bearing.at(-1))?.acceptance
    if (!main) return {}
    const { reason, createdAt } = main
    return open.size === 0
      ? { accepted: { reason, createdAt, ids: bearing.map(({ acceptance }) => acceptance.id) } }
      : { outgrew: { reason, createdAt } }
  }
}

/** What is left of an acceptance once a finding that it covers is reopened. */
export function withoutFinding(acceptance: Acceptance, audit: Audit, findingId: string): Acceptance | undefined {
  const reopened = exposuresByFinding(audit).get(findingId) ?? []
  const [keys, sources] = [new Set(reopened.map(pairKey)), new Set(reopened.map(({ source }) => source))]
  const exposures = acceptance.exposures?.filter((each) => !keys.has(pairKey(each)))
  if (exposures) return exposures.length > 0 ? { ...acceptance, exposures } : undefined
  const left = acceptance.sources.filter((source) => !sources.has(source))
  return left.length > 0 && left.length < acceptance.sources.length ? { ...acceptance, sources: left } : undefined
}
