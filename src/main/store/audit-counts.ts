import { version } from '../../../package.json'
import type { AuditCounts } from '../../shared/api/audit'
import { sha256 } from './revisions'
import type { Database } from './sqlite'
import { codeOf } from './store-error'

/** An audit is judged against the project's other audits and its acceptances. */
const JUDGED_BY = `
  SELECT (SELECT json_group_array(json_array(revision_id, audits.created_at, basis))
          FROM audits JOIN revisions ON id = revision_id WHERE project_id = @projectId),
         (SELECT json_group_array(json_array(finding_id, created_at, length(finding)))
          FROM acceptances WHERE project_id = @projectId)`

/** Keeps how many findings an audit has open, since judging a large one takes too long to do for each project in a list. */
export class CachedCounts {
  constructor(private readonly database: Database) {}

  /** Nothing for a revision with no audit. `basis` is the audit's. */
  of(
    { id, projectId }: { id: number; projectId: number },
    count: () => AuditCounts,
  ): { basis: string; counts: AuditCounts } | undefined {
    const query = `
      SELECT audits.basis, audit_counts.basis AS countedOn, counts
      FROM audits LEFT JOIN audit_counts USING (revision_id) WHERE revision_id = ?`
    const row = this.database
      .prepare<[number], { basis: string; countedOn: string | null; counts: string }>(query)
      .get(id)
    if (!row) return undefined
    const countedOn = sha256(JSON.stringify([version, this.database.prepare(JUDGED_BY).raw().get({ projectId })]))
    if (row.countedOn === countedOn) return { basis: row.basis, counts: JSON.parse(row.counts) }
    // Another program may write meanwhile. What is kept is then under a basis that no longer matches.
    const counts = count()
    try {
      this.database
        .prepare('INSERT OR REPLACE INTO audit_counts (revision_id, basis, counts) VALUES (?, ?, ?)')
        .run(id, countedOn, JSON.stringify(counts))
    } catch (error) {
      // A database that is locked or full can still be read. The counts are then worked out again next time.
      if (!/^SQLITE_(BUSY|FULL|READONLY|IOERR)/.test(codeOf(error))) throw error
    }
    return { basis: row.basis, counts }
  }
}
