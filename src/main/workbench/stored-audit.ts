import type { StoredAudit } from '../../shared/api/audit'
import { InputError } from '../../shared/api/input-error'
import { judgeAudit } from '../../shared/audit/judge'
import { basisOf } from '../store/audits'
import type { Store } from '../store/store'

/** Set against the audit of `sinceId`, or else of the nearest earlier revision that has one. */
export function storedAudit(store: Store, revisionId: number, sinceId?: number): StoredAudit | undefined {
  const { acceptances, audits, revisions } = store
  const { projectId, number } = revisions.get(revisionId)
  const record = audits.get(revisionId)
  if (!record) return undefined
  const before = sinceId === undefined ? audits.before(projectId, number) : revisions.get(sinceId)
  const earlier = before && audits.get(before.id)?.audit
  return {
    ...judgeAudit(record.audit, acceptances.list(projectId), earlier),
    ...(earlier && { since: before.number }),
    createdAt: record.createdAt,
    isStale: record.basis !== basisOf(audits.marks(projectId)),
  }
}

export function requireAudit(store: Store, revisionId: number): StoredAudit {
  const audit = storedAudit(store, revisionId)
  if (!audit) throw new InputError('This revision has not been audited yet.')
  return audit
}
