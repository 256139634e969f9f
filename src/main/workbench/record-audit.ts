import type { Acceptance, Audit } from '../../shared/api/audit'
import { type AuditScope, basisOf } from '../store/audits'
import { type Destination, inStore, recordOn } from './record-run'
import { auditStanding } from './stored-audit'

/** What the users of a project have set, marked and accepted. Nothing, for one that is not there yet. */
export function decisionsOf(project: string, db?: string): Partial<AuditScope> & { acceptances?: Acceptance[] } {
  return inStore(db, ({ projects, audits, acceptances }) => {
    const found = projects.findByName(project.trim())
    return found ? { ...audits.scope(found.id), acceptances: acceptances.list(found.id) } : {}
  })
}

export function recordAudit(destination: Destination, made?: AuditScope & { audit: Audit }): Promise<void> {
  return recordOn(destination, (store, revision) => {
    if (!made) return
    store.audits.save(revision.id, { audit: made.audit, basis: basisOf(made), createdAt: Date.now() })
    // Counted now, so that Home need not do it for every project that a pipeline has recorded.
    auditStanding(store, revision)
  })
}
