import { createHash } from 'node:crypto'
import { InputError } from '../../shared/api/input-error'
import type { PolicyKind } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import type { Database } from './sqlite'

export interface StoredFile {
  readonly name: string
  readonly bytes: Uint8Array
}

type Row = Omit<Revision, 'files'>

const SELECT = 'SELECT id, project_id AS projectId, number, digest, kind, created_at AS createdAt FROM revisions'
const FILES = 'FROM revision_files JOIN contents USING (hash) WHERE revision_id = ? ORDER BY position'

function sha256(data: Uint8Array | string): string {
  return createHash('sha256').update(data).digest('hex')
}

export function digestOf(files: readonly StoredFile[]): string {
  return sha256(JSON.stringify(files.map(({ name, bytes }) => [name, sha256(bytes)])))
}

export class Revisions {
  constructor(private readonly database: Database) {}

  /** Makes the files the project's latest revision, unless they already are. */
  add(projectId: number, kind: PolicyKind, files: readonly StoredFile[]): Revision {
    const digest = digestOf(files)
    const add = this.database.transaction(() => {
      const latest = this.latest(projectId)
      if (latest?.digest === digest) return latest
      const now = Date.now()
      const { lastInsertRowid } = this.database
        .prepare('INSERT INTO revisions (project_id, number, digest, kind, created_at) VALUES (?, ?, ?, ?, ?)')
        .run(projectId, (latest?.number ?? 0) + 1, digest, kind, now)
      const id = Number(lastInsertRowid)
      for (const [position, file] of files.entries()) this.addFile(id, position, file)
      this.database.prepare('UPDATE projects SET updated_at = ? WHERE id = ?').run(now, projectId)
      return this.get(id)
    })
    return add.immediate()
  }

  /** Deletes a revision that has neither runs nor notes, and the contents that only it held. */
  discardIfUnused(id: number): void {
    const hashes = this.database
      .prepare<[number], string>('SELECT hash FROM revision_files WHERE revision_id = ?')
      .pluck()
      .all(id)
    this.database
      .prepare(
        "DELETE FROM revisions WHERE id = @id AND notes = '' AND NOT EXISTS (SELECT 1 FROM runs WHERE revision_id = @id)",
      )
      .run({ id })
    const orphan =
      'DELETE FROM contents WHERE hash = @hash AND NOT EXISTS (SELECT 1 FROM revision_files WHERE hash = @hash)'
    for (const hash of hashes) this.database.prepare(orphan).run({ hash })
  }

  get(id: number): Revision {
    const row = this.database.prepare<[number], Row>(`${SELECT} WHERE id = ?`).get(id)
    if (!row) throw new InputError(`There is no revision ${id}.`)
    return this.withFiles(row)
  }

  latest(projectId: number): Revision | null {
    const query = `${SELECT} WHERE project_id = ? ORDER BY number DESC LIMIT 1`
    const row = this.database.prepare<[number], Row>(query).get(projectId)
    return row ? this.withFiles(row) : null
  }

  /** Newest first. */
  list(projectId: number): Revision[] {
    const query = `${SELECT} WHERE project_id = ? ORDER BY number DESC`
    const rows = this.database.prepare<[number], Row>(query).all(projectId)
    return rows.map((row) => this.withFiles(row))
  }

  files(id: number): StoredFile[] {
    return this.database.prepare<[number], StoredFile>(`SELECT name, bytes ${FILES}`).all(id)
  }

  private addFile(revisionId: number, position: number, { name, bytes }: StoredFile): void {
    const hash = sha256(bytes)
    this.database.prepare('INSERT INTO contents (hash, bytes) VALUES (?, ?) ON CONFLICT DO NOTHING').run(hash, bytes)
    this.database
      .prepare('INSERT INTO revision_files (revision_id, position, name, hash) VALUES (?, ?, ?, ?)')
      .run(revisionId, position, name, hash)
  }

  private withFiles(row: Row): Revision {
    const query = `SELECT name, length(bytes) AS size ${FILES}`
    return { ...row, files: this.database.prepare<[number], Revision['files'][number]>(query).all(row.id) }
  }
}
