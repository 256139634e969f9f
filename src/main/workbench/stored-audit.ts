import type { StoredAudit } from '../../shared/api/audit'
import { InputError } from '../../shared/api/input-error'
import { questionIdentity } from '../../shared/api/question-identity'
import type { AuditStanding, Revision } from '../../shared/api/records'
import { countsOf, judgeAudit } from '../../shared/audit/judge'
import { basisOf } from '../store/audits'
import type { Store } from '../store/store'

/**
 * Set against the audit of `sinceId`, or else of the nearest earlier revision that has one. It is never set against one
 * with other settings, since what those change would be put down to the policy.
 */
export function storedAudit(store: Store, revisionId: number, sinceId?: number): StoredAudit | undefined {
  const { acceptances, audits, revisions } = store
  const { projectId, number } = revisions.get(revisionId)
  const record = audits.get(revisionId)
  if (!record) return undefined
  const { settings = {}, exposures } = record.audit
  const wanted = sinceId === undefined ? audits.before(projectId, number) : revisions.get(sinceId)
  const before = sinceId === undefined ? audits.before(projectId, number, settings) : wanted
  const found = before && audits.get(before.id)?.audit
  const earlier = found && questionIdentity(found.settings ?? {}) === questionIdentity(settings) ? found : undefined
  const isPassedOver = wanted && (wanted.id !== before?.id || found !== earlier)
  return {
    ...judgeAudit(record.audit, acceptances.list(projectId), earlier),
    ...(earlier && { since: before?.number }),
    ...(isPassedOver && { passedOver: { id: wanted.id, number: wanted.number } }),
    createdAt: record.createdAt,
    isStale: !exposures || record.basis !== basisOf(audits.scope(projectId)),
  }
}

export function requireAudit(store: Store, revisionId: number): StoredAudit {
  const audit = storedAudit(store, revisionId)
  if (!audit) throw new InputError('This revision has not been audited yet.')
  return audit
}

/** Null for a revision that has not been audited. */
export function auditStanding(store: Store, revision: Revision): AuditStanding | null {
  const found = store.auditCounts.of(revision, () => countsOf(store.reading(() => requireAudit(store, revision.id))))
  if (!found) return null
  return { counts: found.counts, isStale: found.basis !== basisOf(store.audits.scope(revision.projectId)) }
}
