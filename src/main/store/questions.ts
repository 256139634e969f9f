import { InputError } from '../../shared/api/input-error'
import { MAX_SAVED_QUESTIONS } from '../../shared/api/limits'
import type { Question } from '../../shared/api/question'
import { questionIdentity } from '../../shared/api/question-identity'
import type { SavedQuestion, SuiteQuestion } from '../../shared/api/saved-question'
import { sha256 } from './revisions'
import type { Database } from './sqlite'

type Row = Omit<SavedQuestion, 'question' | 'options'> & { question: string; options: string }

const SELECT = `
  SELECT id, project_id AS projectId, key, name, question, options, expected FROM questions WHERE deleted_at IS NULL`

export function questionKey(question: Question): string {
  return sha256(questionIdentity(question))
}

/** Saved questions. What one asks never changes, so its history is never that of another question. */
export class Questions {
  constructor(private readonly database: Database) {}

  /** Adds the question at the end, or updates the one that asks the same. */
  save(projectId: number, entry: SuiteQuestion): { saved: SavedQuestion; isNew: boolean } {
    const key = questionKey(entry.question)
    const save = this.database.transaction(() => {
      const existing = this.find(projectId, key)
      if (existing) {
        // It asks the same, and may assume other gaps.
        const question = JSON.stringify({ ...this.get(existing.id).question, assume: entry.question.assume })
        this.database.prepare('UPDATE questions SET question = ? WHERE id = ?').run(question, existing.id)
        return { saved: this.update(existing.id, entry), isNew: false }
      }
      this.needRoom(projectId)
      const { lastInsertRowid } = this.database
        .prepare(
          `INSERT INTO questions (project_id, position, key, name, question, options, expected, created_at)
           SELECT @projectId, coalesce(max(position), 0) + 1, @key, @name, @question, @options, @expected, @now
           FROM questions WHERE project_id = @projectId`,
        )
        .run({
          projectId,
          key,
          name: entry.name,
          question: JSON.stringify(entry.question),
          options: JSON.stringify(entry.options),
          expected: entry.expected,
          now: Date.now(),
        })
      return { saved: this.get(Number(lastInsertRowid)), isNew: true }
    })
    return save.immediate()
  }

  update(id: number, { name, options, expected }: Omit<SuiteQuestion, 'question'>): SavedQuestion {
    this.database
      .prepare('UPDATE questions SET name = ?, options = ?, expected = ? WHERE id = ?')
      .run(name, JSON.stringify(options), expected, this.get(id).id)
    return this.get(id)
  }

  /** Changes places with the question before or after it. */
  move(id: number, by: -1 | 1): void {
    const move = this.database.transaction(() => {
      const query = 'SELECT id, position FROM questions WHERE project_id = ? AND deleted_at IS NULL ORDER BY position'
      const all = this.database.prepare<[number], { id: number; position: number }>(query).all(this.get(id).projectId)
      const index = all.findIndex((each) => each.id === id)
      const [own, other] = [all[index], all[index + by]]
      if (!own || !other) return
      const place = this.database.prepare('UPDATE questions SET position = ? WHERE id = ?')
      place.run(other.position, own.id)
      place.run(own.position, other.id)
    })
    move.immediate()
  }

  delete(id: number): void {
    this.database.prepare('UPDATE questions SET deleted_at = ? WHERE id = ?').run(Date.now(), this.get(id).id)
  }

  restore(id: number): void {
    const restore = this.database.transaction(() => {
      const query = 'SELECT project_id AS projectId, key FROM questions WHERE id = ? AND deleted_at IS NOT NULL'
      const deleted = this.database.prepare<[number], Pick<Row, 'projectId' | 'key'>>(query).get(id)
      if (!deleted) throw new InputError(`There is no deleted question ${id}.`)
      const again = this.find(deleted.projectId, deleted.key)
      if (again) throw new InputError(`This question has been saved again, as “${again.name}”.`)
      this.needRoom(deleted.projectId)
      this.database.prepare('UPDATE questions SET deleted_at = NULL WHERE id = ?').run(id)
    })
    restore.immediate()
  }

  eraseDeleted(before: number): void {
    // Looking first spares the write lock, which another process may hold.
    if (!this.database.prepare('SELECT 1 FROM questions WHERE deleted_at < ?').get(before)) return
    this.database.prepare('DELETE FROM questions WHERE deleted_at < ?').run(before)
  }

  get(id: number): SavedQuestion {
    const [saved] = this.select('AND id = ?', id)
    if (!saved) throw new InputError(`There is no saved question ${id}.`)
    return saved
  }

  list(projectId: number): SavedQuestion[] {
    return this.select('AND project_id = ? ORDER BY position', projectId)
  }

  private find(projectId: number, key: string): SavedQuestion | undefined {
    return this.select('AND project_id = ? AND key = ?', projectId, key)[0]
  }

  private needRoom(projectId: number): void {
    const query = 'SELECT count(*) FROM questions WHERE project_id = ? AND deleted_at IS NULL'
    if ((this.database.prepare(query).pluck().get(projectId) as number) < MAX_SAVED_QUESTIONS) return
    throw new InputError(`A project may have up to ${MAX_SAVED_QUESTIONS} saved questions.`)
  }

  private select(clauses: string, ...parameters: unknown[]): SavedQuestion[] {
    const rows = this.database.prepare<unknown[], Row>(`${SELECT} ${clauses}`).all(...parameters)
    return rows.map((row) => ({ ...row, question: JSON.parse(row.question), options: JSON.parse(row.options) }))
  }
}
