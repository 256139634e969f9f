import { hostname } from 'node:os'
import { gunzipSync, gzipSync } from 'node:zlib'
import { InputError } from '../../shared/api/input-error'
import type { CheckResult } from '../../shared/api/question'
import type { Revision, Run } from '../../shared/api/records'
import type { Database } from './sqlite'

type Row = Omit<Run, 'question' | 'options'> & { question: string; options: string }

const SELECT = `
  SELECT runs.id, runs.project_id AS projectId, revision_id AS revisionId, number AS revisionNumber, question, options,
         origin, status, verdict, summary, witness_length AS witnessLength, milliseconds, error,
         runs.created_at AS createdAt, started_at AS startedAt
  FROM runs JOIN revisions ON revisions.id = revision_id`

function toRun(row: Row): Run {
  return { ...row, question: JSON.parse(row.question), options: JSON.parse(row.options) }
}

export class Runs {
  constructor(private readonly database: Database) {}

  /** A queued run, owned by this process. */
  create(revision: Revision, { question, options, origin }: Pick<Run, 'question' | 'options' | 'origin'>): Run {
    const now = Date.now()
    const create = this.database.transaction(() => {
      this.database.prepare('UPDATE projects SET updated_at = ? WHERE id = ?').run(now, revision.projectId)
      const { lastInsertRowid } = this.database
        .prepare(
          `INSERT INTO runs
             (project_id, revision_id, question, options, origin, status, owner_host, owner_pid, owner_seen_at, created_at)
           VALUES (@projectId, @revisionId, @question, @options, @origin, 'queued', @host, @pid, @now, @now)`,
        )
        .run({
          projectId: revision.projectId,
          revisionId: revision.id,
          question: JSON.stringify(question),
          options: JSON.stringify(options),
          origin,
          host: hostname(),
          pid: process.pid,
          now,
        })
      return this.get(Number(lastInsertRowid))
    })
    return create.immediate()
  }

  markRunning(id: number): void {
    this.database.prepare("UPDATE runs SET status = 'running', started_at = ? WHERE id = ?").run(Date.now(), id)
  }

  finish(id: number, result: CheckResult): void {
    const compressed = gzipSync(JSON.stringify(result), { level: 1 })
    const finish = this.database.transaction(() => {
      this.database
        .prepare(
          `UPDATE runs SET status = @status, verdict = @verdict, summary = @summary, witness_length = @witnessLength,
             milliseconds = @milliseconds, stats = @stats, finished_at = @now WHERE id = @id`,
        )
        .run({
          id,
          status: result.unknown?.reason === 'cancelled' ? 'cancelled' : 'done',
          verdict: result.verdict,
          summary: result.summary,
          witnessLength: result.witness?.length ?? null,
          milliseconds: result.stats.milliseconds,
          stats: JSON.stringify(result.stats),
          now: Date.now(),
        })
      this.database.prepare('INSERT INTO results (run_id, json_gzip) VALUES (?, ?)').run(id, compressed)
    })
    finish.immediate()
  }

  /** Ends a run without a result. */
  abandon(id: number, status: 'failed' | 'interrupted', error: string | null = null): void {
    this.database
      .prepare(
        "UPDATE runs SET status = ?, error = ?, finished_at = ? WHERE id = ? AND status IN ('queued', 'running')",
      )
      .run(status, error, Date.now(), id)
  }

  get(id: number): Run {
    const row = this.database.prepare<[number], Row>(`${SELECT} WHERE runs.id = ?`).get(id)
    if (!row) throw new InputError(`There is no run ${id}.`)
    return toRun(row)
  }

  result(id: number): CheckResult {
    const query = 'SELECT json_gzip FROM results WHERE run_id = ?'
    const compressed = this.database.prepare<[number], Buffer>(query).pluck().get(id)
    if (!compressed) throw new InputError(`Run ${id} has no result.`)
    return JSON.parse(gunzipSync(compressed).toString())
  }

  /** Newest first. */
  list(projectId: number, limit: number): Run[] {
    const query = `${SELECT} WHERE runs.project_id = ? ORDER BY runs.id DESC LIMIT ?`
    return this.database.prepare<[number, number], Row>(query).all(projectId, limit).map(toRun)
  }

  count(projectId: number): number {
    return this.database.prepare('SELECT count(*) FROM runs WHERE project_id = ?').pluck().get(projectId) as number
  }
}
