import type { Acceptance, Audit } from '../../shared/api/audit'
import type { Aim } from '../../shared/api/who'
import { basisOf } from '../store/audits'
import { type Destination, inStore, recordOn } from './record-run'

/** What the users of a project have marked and accepted. Nothing, for one that is not there yet. */
export function decisionsOf(project: string, db?: string): { marks?: Aim[]; acceptances?: Acceptance[] } {
  return inStore(db, ({ projects, audits, acceptances }) => {
    const found = projects.findByName(project.trim())
    return found ? { marks: audits.marks(found.id), acceptances: acceptances.list(found.id) } : {}
  })
}

export function recordAudit(destination: Destination, made?: { audit: Audit; marks: readonly Aim[] }): Promise<void> {
  return recordOn(destination, ({ audits }, { id }) => {
    if (made) audits.save(id, { audit: made.audit, basis: basisOf(made.marks), createdAt: Date.now() })
  })
}
