import type { Answer, Matrix, Topic } from '../../shared/api/history'
import { isActive } from '../../shared/api/records'
import { waitsOnGaps } from '../../shared/reports/gap-words'
import type { Database } from './sqlite'

type Row = Omit<Answer, 'isImported'> & { key: string; isImported: number }

const SELECT = `
  SELECT runs.id AS runId, run_number AS runNumber, question_key AS key, revision_id AS revisionId,
         number AS revisionNumber, status, verdict, summary,
         witness_length AS witnessLength, milliseconds, reachable_types AS reachableTypes,
         imported_at IS NOT NULL AS isImported
  FROM runs JOIN revisions ON revisions.id = revision_id WHERE runs.project_id = @projectId`

function isDecided({ verdict }: Answer): boolean {
  return verdict === 'safe' || verdict === 'unsafe'
}

/** An answer that waits on gaps is as final as a verdict: it replaces one that rested on an assumption since withdrawn. */
function weight(answer: Answer): number {
  return isActive(answer) ? 2 : Number(isDecided(answer) || waitsOnGaps(answer.summary))
}

/** From one question's runs, in order of revision and then of age. Revisions without a verdict do not hide a flip. */
function answersOf(runs: readonly Answer[]): Answer[] {
  const byRevision = new Map<number, Answer>()
  for (const run of runs) {
    const best = byRevision.get(run.revisionId)
    if (!best || weight(run) >= weight(best)) byRevision.set(run.revisionId, run)
  }
  let last: Answer | undefined
  return Array.from(byRevision.values(), (answer) => {
    if (!isDecided(answer)) return answer
    const before = last
    last = answer
    if (!before || before.verdict === answer.verdict) return answer
    return { ...answer, flippedFrom: { runId: before.runId, revisionNumber: before.revisionNumber } }
  })
}

/** What the runs say about each question on each revision. */
export class Answers {
  constructor(private readonly database: Database) {}

  /** By question key, oldest revision first. */
  all(projectId: number): Map<string, Answer[]> {
    return this.select('', { projectId })
  }

  of(projectId: number, key: string): Answer[] {
    return this.select('AND question_key = @key', { projectId, key }).get(key) ?? []
  }

  /** By question key. With one revision alone in view, none is marked as a flip. */
  on(projectId: number, revisionId: number): Map<string, Answer | undefined> {
    const answers = this.select('AND revision_id = @revisionId', { projectId, revisionId })
    return new Map(Array.from(answers, ([key, [answer]]) => [key, answer]))
  }

  /** Questions that were asked and are not saved, last asked first. */
  unsaved(projectId: number): { key: string; runId: number }[] {
    const query = `
      SELECT question_key AS key, max(id) AS runId FROM runs WHERE project_id = @projectId GROUP BY question_key
      HAVING question_key NOT IN (SELECT key FROM questions WHERE project_id = @projectId AND deleted_at IS NULL)
      ORDER BY runId DESC`
    return this.database.prepare<object, { key: string; runId: number }>(query).all({ projectId })
  }

  questionOf(runId: number): Topic['question'] {
    return JSON.parse(this.database.prepare('SELECT question FROM runs WHERE id = ?').pluck().get(runId) as string)
  }

  /** Those that have runs, and the latest. Oldest first. */
  revisions(projectId: number): Matrix['revisions'] {
    const query = `
      SELECT id, number, created_at AS createdAt FROM revisions WHERE project_id = @projectId AND (
        EXISTS (SELECT 1 FROM runs WHERE revision_id = revisions.id)
        OR number = (SELECT max(number) FROM revisions WHERE project_id = @projectId))
      ORDER BY number`
    return this.database.prepare<object, Matrix['revisions'][number]>(query).all({ projectId })
  }

  private select(condition: string, parameters: object): Map<string, Answer[]> {
    const rows = this.database.prepare<object, Row>(`${SELECT} ${condition} ORDER BY number, runs.id`).all(parameters)
    const runs = new Map<string, Answer[]>()
    for (const row of rows) {
      if (!runs.has(row.key)) runs.set(row.key, [])
      runs.get(row.key)?.push({ ...row, isImported: row.isImported === 1 })
    }
    return new Map(Array.from(runs, ([key, own]) => [key, answersOf(own)]))
  }
}
