import { hostname } from 'node:os'
import { version } from '../../../package.json'
import { InputError } from '../../shared/api/input-error'
import type { CheckResult } from '../../shared/api/question'
import type { Revision, Run } from '../../shared/api/records'
import type { Repair } from '../../shared/api/repair'
import type { RunFilter } from '../../shared/api/schemas'
import { packJson, unpackJson } from './packed-json'
import { questionKey } from './questions'
import { conditionOf } from './run-filter'
import type { Database } from './sqlite'

export type RunRequest = Pick<Run, 'question' | 'options' | 'origin'> & { repeats?: number }

type Row = Omit<Run, 'question' | 'options' | 'isImported'> & { question: string; options: string; isImported: number }

const FROM = `
  FROM runs JOIN revisions ON revisions.id = revision_id
  LEFT JOIN questions AS saved ON saved.project_id = runs.project_id AND key = question_key AND deleted_at IS NULL`

const SELECT = `
  SELECT runs.id, run_number AS number, runs.project_id AS projectId, revision_id AS revisionId, kind,
         revisions.number AS revisionNumber,
         runs.question, question_key AS questionKey, saved.name AS savedAs, runs.options, origin, status, verdict, summary,
         witness_length AS witnessLength, milliseconds, reachable_types AS reachableTypes, runs.notes, repeats, version,
         imported_at IS NOT NULL AS isImported, error, runs.created_at AS createdAt, started_at AS startedAt
  ${FROM}`

function toRun({ question, options, isImported, ...row }: Row): Run {
  return { ...row, question: JSON.parse(question), options: JSON.parse(options), isImported: isImported === 1 }
}

/** A result as it is stored, with what a list of runs shows of it. */
export function packResult(result: CheckResult) {
  return {
    status: result.unknown?.reason === 'cancelled' ? ('cancelled' as const) : ('done' as const),
    verdict: result.verdict,
    summary: result.summary,
    witnessLength: result.witness?.length ?? null,
    milliseconds: result.stats.milliseconds,
    result: packJson(result),
  }
}

export class Runs {
  constructor(private readonly database: Database) {}

  /** A queued run, owned by this process. */
  create(revision: Revision, { question, options, origin, repeats }: RunRequest): Run {
    const now = Date.now()
    const create = this.database.transaction(() => {
      this.database.prepare('UPDATE projects SET updated_at = ? WHERE id = ?').run(now, revision.projectId)
      const { lastInsertRowid } = this.database
        .prepare(
          `INSERT INTO runs (project_id, revision_id, question, question_key, options, origin, repeats, version, status,
                             owner_host, owner_pid, owner_seen_at, created_at, run_number)
           VALUES (@projectId, @revisionId, @question, @key, @options, @origin, @repeats, @version, 'queued',
                   @host, @pid, @now, @now,
                   (SELECT coalesce(max(run_number), 0) + 1 FROM runs WHERE project_id = @projectId))`,
        )
        .run({
          projectId: revision.projectId,
          revisionId: revision.id,
          question: JSON.stringify(question),
          key: questionKey(question),
          options: JSON.stringify(options),
          origin,
          repeats: repeats ?? null,
          version,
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
    const packed = { ...packResult(result), id, now: Date.now() }
    const finish = this.database.transaction(() => {
      this.database
        .prepare(
          `UPDATE runs SET status = @status, verdict = @verdict, summary = @summary, witness_length = @witnessLength,
             milliseconds = @milliseconds, finished_at = @now WHERE id = @id`,
        )
        .run(packed)
      this.database.prepare('INSERT INTO results (run_id, json_gzip) VALUES (@id, @result)').run(packed)
    })
    finish.immediate()
  }

  setReachableTypes(id: number, count: number | null): void {
    this.database.prepare('UPDATE runs SET reachable_types = ? WHERE id = ?').run(count, id)
  }

  annotate(id: number, notes: string): void {
    this.database.prepare('UPDATE runs SET notes = ? WHERE id = ?').run(notes, this.get(id).id)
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
    return unpackJson(compressed)
  }

  /** The fixes that were last found for the run. */
  repair(id: number): Repair | undefined {
    const packed = this.database
      .prepare<[number], Buffer>('SELECT json_gzip FROM repairs WHERE run_id = ?')
      .pluck()
      .get(id)
    return packed && unpackJson(packed)
  }

  saveRepair(id: number, repair: Repair): void {
    this.database
      .prepare('INSERT OR REPLACE INTO repairs (run_id, json_gzip) VALUES (?, ?)')
      .run(this.get(id).id, packJson(repair))
  }

  /** Newest first. A negative limit is none. */
  list(projectId: number, limit: number, filter: RunFilter = {}, offset = 0): Run[] {
    const { sql, values } = conditionOf(projectId, filter)
    const query = `${SELECT} WHERE ${sql} ORDER BY runs.id DESC LIMIT ? OFFSET ?`
    const rows = this.database.prepare<unknown[], Row>(query).all(...values, limit, offset)
    return rows.map(toRun)
  }

  count(projectId: number, filter: RunFilter = {}): number {
    const { sql, values } = conditionOf(projectId, filter)
    const query = `SELECT count(*) ${filter.text || filter.revisionNumber ? FROM : 'FROM runs'} WHERE ${sql}`
    return this.database.prepare(query).pluck().get(values) as number
  }

  /** Unfinished runs, oldest first. */
  queue(projectId: number, limit: number): Run[] {
    const { sql, values } = conditionOf(projectId, { outcome: 'active' })
    const rows = this.database.prepare<unknown[], Row>(`${SELECT} WHERE ${sql} ORDER BY runs.id LIMIT ?`)
    return rows.all(...values, limit).map(toRun)
  }
}
