import { version } from '../../../package.json'
import type { Audit } from '../../shared/api/audit'
import { assuming } from '../../shared/api/gaps'
import type { Question } from '../../shared/api/question'
import { questionIdentity } from '../../shared/api/question-identity'
import { type Aim, aimKey, aimText } from '../../shared/api/who'
import { Acceptances } from './acceptances'
import { packJson, unpackJson } from './packed-json'
import { sha256 } from './revisions'
import type { Database } from './sqlite'

export interface AuditRecord {
  audit: Audit
  /** Differs from `basisOf` the project's scope where the audit should be made again. */
  basis: string
  createdAt: number
}

/** What a project's users have said that its audits go by. */
export interface AuditScope {
  readonly marks: readonly Aim[]
  readonly settings: Question
}

export interface AuditedRevision {
  id: number
  number: number
}

/** All that an audit depends on besides the policy. Audits of format 2 have another, and so are made again. */
export function basisOf({ marks, settings }: AuditScope): string {
  return sha256(
    JSON.stringify([
      version,
      marks.map(aimKey).sort(),
      questionIdentity(settings),
      ...(settings.assume?.toSorted() ?? []),
    ]),
  )
}

/** Each revision's audit, and the settings and marked targets of each project. */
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
        `INSERT OR REPLACE INTO audits (revision_id, basis, created_at, json_gzip, settings)
         SELECT id, ?, ?, ?, ? FROM revisions WHERE id = ?`,
      )
      .run(basis, createdAt, packJson(audit), questionIdentity(audit.settings ?? {}), revisionId)
  }

  /** The latest earlier revision that has an audit, or one that was made under these settings. */
  before(projectId: number, revisionNumber: number, settings?: Question): AuditedRevision | undefined {
    const query = `
      SELECT id, number FROM revisions JOIN audits ON revision_id = id
      WHERE project_id = ? AND number < ? AND settings = coalesce(?, settings) ORDER BY number DESC LIMIT 1`
    return this.database
      .prepare<unknown[], AuditedRevision>(query)
      .get(projectId, revisionNumber, settings ? questionIdentity(settings) : null)
  }

  scope(projectId: number): AuditScope {
    return { marks: this.marks(projectId), settings: this.settings(projectId) }
  }

  /** How the real system is set up. A revision may lack some of them: `applySettings` fits them to it. */
  settings(projectId: number): Question {
    const query = 'SELECT question FROM audit_settings WHERE project_id = ?'
    return JSON.parse(this.database.prepare<[number], string>(query).pluck().get(projectId) ?? '{}')
  }

  configure(projectId: number, settings: Question): void {
    this.database
      .prepare('INSERT OR REPLACE INTO audit_settings (project_id, question) VALUES (?, ?)')
      .run(projectId, JSON.stringify(settings))
  }

  /** Takes the gaps of these ids to be harmless, or no longer. */
  assume(projectId: number, ids: readonly string[], isAssumed: boolean): void {
    const { assume = [], ...others } = this.settings(projectId)
    const kept = assume.filter((id) => !ids.includes(id))
    this.configure(projectId, assuming<Question>(others, isAssumed ? [...kept, ...ids] : kept))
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
