import { version } from '../../../package.json'
import type { Audit } from '../../shared/api/audit'
import { type Aim, aimKey, aimText } from '../../shared/api/who'
import { Acceptances } from './acceptances'
import { packJson, unpackJson } from './packed-json'
import { sha256 } from './revisions'
import type { Database } from './sqlite'

export interface AuditRecord {
  audit: Audit
  /** Differs from `basisOf` the project's marks where the audit should be made again. */
  basis: string
  createdAt: number
}

/** All that an audit depends on besides the policy. */
export function basisOf(marks: readonly Aim[]): string {
  return sha256(JSON.stringify([version, marks.map(aimKey).sort()]))
}

/** Each revision's audit, and the targets that a project's users have marked. */
export class Audits {
  constructor(private readonly database: Database) {}

  get(revisionId: number): AuditRecord | undefined {
    const query = 'SELECT basis, created_at AS createdAt, json_gzip AS packed FROM audits WHERE revision_id = ?'
    const row = this.database.prepare<[number], Omit<AuditRecord, 'audit'> & { packed: Buffer }>(query).get(revisionId)
    return row && { audit: unpackJson(row.packed), basis: row.basis, createdAt: row.createdAt }
  }

  /** Nothing is saved for a revision that has been discarded meanwhile. */
  save(revisionId: number, { audit, basis, createdAt }: AuditRecord): void {
    const projectId = this.database
      .prepare<[number], number>('SELECT project_id FROM revisions WHERE id = ?')
      .pluck()
      .get(revisionId)
    if (projectId !== undefined) new Acceptances(this.database).keepCosts(projectId)
    this.database
      .prepare(
        'INSERT OR REPLACE INTO audits (revision_id, basis, created_at, json_gzip) SELECT id, ?, ?, ? FROM revisions WHERE id = ?',
      )
      .run(basis, createdAt, packJson(audit), revisionId)
  }

  /** The latest earlier revision that has an audit. */
  before(projectId: number, revisionNumber: number): { id: number; number: number } | undefined {
    const query = `
      SELECT id, number FROM revisions JOIN audits ON revision_id = id
      WHERE project_id = ? AND number < ? ORDER BY number DESC LIMIT 1`
    return this.database.prepare<number[], { id: number; number: number }>(query).get(projectId, revisionNumber)
  }

  /** The targets that users have marked as high-value. */
  marks(projectId: number): Aim[] {
    const query = 'SELECT field, value FROM marks WHERE project_id = ? ORDER BY value, field'
    return this.database
      .prepare<[number], { field: string; value: string }>(query)
      .all(projectId)
      .map(({ field, value }) => ({ [field]: value }))
  }

  mark(projectId: number, aim: Aim, isMarked: boolean): void {
    const change = isMarked
      ? 'INSERT OR IGNORE INTO marks (project_id, field, value) VALUES (?, ?, ?)'
      : 'DELETE FROM marks WHERE project_id = ? AND field = ? AND value = ?'
    this.database.prepare(change).run(projectId, aim.reach === undefined ? 'access' : 'reach', aimText(aim))
  }
}
