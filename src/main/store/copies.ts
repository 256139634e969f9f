import type { Acceptance } from '../../shared/api/audit'
import type { Question } from '../../shared/api/question'
import type { Project, Revision, Run } from '../../shared/api/records'
import type { SuiteQuestion } from '../../shared/api/saved-question'
import type { Aim } from '../../shared/api/who'
import { Acceptances } from './acceptances'
import { type AuditRecord, Audits } from './audits'
import { Questions, questionKey } from './questions'
import { digestOfHashes } from './revisions'
import type { Database } from './sqlite'

export interface RevisionCopy extends Pick<Revision, 'number' | 'kind' | 'createdAt'> {
  notes: string
  files: { name: string; hash: string; givenHash?: string | null }[]
  audit?: AuditRecord
}

export interface RunCopy
  extends Omit<Run, 'kind' | 'projectId' | 'revisionId' | 'questionKey' | 'savedAs' | 'isImported'> {
  finishedAt: number | null
  importedAt: number | null
  /** As it is stored: JSON in gzip. */
  result: Uint8Array | null
  repair: Uint8Array | null
}

/** A whole project, apart from any database. Its runs' ids serve only to say which repeats which. */
export interface ProjectCopy extends Pick<Project, 'name' | 'notes' | 'createdAt'> {
  /** By SHA-256. Contents that the database holds already may be left out. */
  contents: Map<string, Uint8Array>
  revisions: RevisionCopy[]
  questions: SuiteQuestion[]
  runs: RunCopy[]
  acceptances: Acceptance[]
  marks: Aim[]
  settings: Question
}

const FINISHED_RUNS = `
  SELECT runs.id, run_number AS number, revisions.number AS revisionNumber,
         question, options, origin, status, verdict, summary, milliseconds, error,
         witness_length AS witnessLength, reachable_types AS reachableTypes, runs.notes, repeats, version,
         imported_at AS importedAt, runs.created_at AS createdAt, started_at AS startedAt, finished_at AS finishedAt,
         results.json_gzip AS result, repairs.json_gzip AS repair
  FROM runs JOIN revisions ON revisions.id = revision_id
  LEFT JOIN results ON results.run_id = runs.id LEFT JOIN repairs ON repairs.run_id = runs.id
  WHERE runs.project_id = ? AND status NOT IN ('queued', 'running') ORDER BY runs.id`

const INSERT_RUN = `
  INSERT INTO runs (project_id, revision_id, question, question_key, options, origin, status, verdict, summary,
                    milliseconds, error, witness_length, reachable_types, notes, repeats, version, imported_at,
                    created_at, started_at, finished_at, owner_host, owner_pid, owner_seen_at, run_number)
  VALUES (@projectId, @revisionId, @question, @key, @options, @origin, @status, @verdict, @summary,
          @milliseconds, @error, @witnessLength, @reachableTypes, @notes, @repeats, @version, @importedAt,
          @createdAt, @startedAt, @finishedAt, '', 0, 0, @number)`

/** Takes projects out of the database whole, and puts them in. Call each within a transaction. */
export class Copies {
  private readonly questions: Questions
  private readonly audits: Audits
  private readonly acceptances: Acceptances

  constructor(private readonly database: Database) {
    this.questions = new Questions(database)
    this.audits = new Audits(database)
    this.acceptances = new Acceptances(database)
  }

  /** Without contents, and without the runs that have not finished. */
  take({ id, name, notes, createdAt }: Project): ProjectCopy {
    const files = this.database.prepare<[number], RevisionCopy['files'][number]>(
      'SELECT name, hash, given_hash AS givenHash FROM revision_files WHERE revision_id = ? ORDER BY position',
    )
    const revisions = this.database
      .prepare<[number], Omit<RevisionCopy, 'files'> & { id: number }>(
        'SELECT id, number, kind, notes, created_at AS createdAt FROM revisions WHERE project_id = ? ORDER BY number',
      )
      .all(id)
      .map(({ id: revisionId, ...revision }) => ({
        ...revision,
        files: files.all(revisionId),
        audit: this.audits.get(revisionId),
      }))
    const runs = this.database
      .prepare<[number], Omit<RunCopy, 'question' | 'options'> & { question: string; options: string }>(FINISHED_RUNS)
      .all(id)
      .map((run) => ({ ...run, question: JSON.parse(run.question), options: JSON.parse(run.options) }))
    const questions = this.questions.list(id).map(({ id: _, projectId: __, key: ___, ...entry }) => entry)
    const [acceptances, marks, settings] = [this.acceptances.list(id), this.audits.marks(id), this.audits.settings(id)]
    return { name, notes, createdAt, contents: new Map(), revisions, questions, runs, acceptances, marks, settings }
  }

  contentsOf(projectId: number): ProjectCopy['contents'] {
    const query = `
      SELECT hash, bytes FROM contents WHERE hash IN
        (SELECT hash FROM revision_files JOIN revisions ON id = revision_id WHERE project_id = ?)`
    return new Map(this.database.prepare<[number], [string, Uint8Array]>(query).raw().all(projectId))
  }

  /** Returns the new project's id. */
  add(copy: ProjectCopy): number {
    const project = this.database
      .prepare('INSERT INTO projects (name, notes, created_at, updated_at) VALUES (?, ?, ?, ?)')
      .run(copy.name, copy.notes, copy.createdAt, Date.now())
    const projectId = Number(project.lastInsertRowid)
    const addContent = this.database.prepare('INSERT INTO contents (hash, bytes) VALUES (?, ?) ON CONFLICT DO NOTHING')
    for (const [hash, bytes] of copy.contents) addContent.run(hash, bytes)
    for (const entry of copy.questions) this.questions.save(projectId, entry)
    for (const acceptance of copy.acceptances) this.acceptances.add(projectId, acceptance)
    for (const aim of copy.marks) this.audits.mark(projectId, aim, true)
    this.audits.configure(projectId, copy.settings)
    this.addRuns(projectId, copy.runs, this.addRevisions(projectId, copy.revisions))
    return projectId
  }

  /** Returns their ids by number. */
  private addRevisions(projectId: number, revisions: readonly RevisionCopy[]): Map<number, number> {
    const addRevision = this.database.prepare(
      'INSERT INTO revisions (project_id, number, digest, kind, notes, created_at) VALUES (?, ?, ?, ?, ?, ?)',
    )
    const addFile = this.database.prepare(
      'INSERT INTO revision_files (revision_id, position, name, hash, given_hash) VALUES (?, ?, ?, ?, ?)',
    )
    const ids = new Map<number, number>()
    for (const { number, kind, notes, createdAt, files, audit } of revisions) {
      const id = addRevision.run(projectId, number, digestOfHashes(files), kind, notes, createdAt).lastInsertRowid
      for (const [position, { name, hash, givenHash = null }] of files.entries())
        addFile.run(id, position, name, hash, givenHash)
      if (audit) this.audits.save(Number(id), audit)
      ids.set(number, Number(id))
    }
    return ids
  }

  private addRuns(projectId: number, runs: readonly RunCopy[], revisionIds: Map<number, number>): void {
    const addRun = this.database.prepare(INSERT_RUN)
    const addResult = this.database.prepare('INSERT INTO results (run_id, json_gzip) VALUES (?, ?)')
    const addRepair = this.database.prepare('INSERT INTO repairs (run_id, json_gzip) VALUES (?, ?)')
    const ids = new Map<number | null, number>()
    for (const run of runs) {
      const { lastInsertRowid } = addRun.run({
        ...run,
        projectId,
        revisionId: revisionIds.get(run.revisionNumber),
        question: JSON.stringify(run.question),
        key: questionKey(run.question),
        options: JSON.stringify(run.options),
        repeats: ids.get(run.repeats) ?? null,
      })
      ids.set(run.id, Number(lastInsertRowid))
      if (run.result) addResult.run(lastInsertRowid, run.result)
      if (run.repair) addRepair.run(lastInsertRowid, run.repair)
    }
  }
}
