import { createHash } from 'node:crypto'
import type { RevisionRecord } from '../../shared/api/history'
import { InputError } from '../../shared/api/input-error'
import type { Revision } from '../../shared/api/records'
import type { PolicyKind } from '../../shared/families/family'
import type { Database } from './sqlite'
import { damage } from './store-error'

export interface StoredFile {
  readonly name: string
  readonly bytes: Uint8Array
  /** For a file whose secrets were taken out: its SHA-256 before and after. */
  readonly blanked?: { readonly from: string; readonly to: string }
}

type Row = Omit<Revision, 'files'>

const COLUMNS = 'id, project_id AS projectId, number, digest, kind, created_at AS createdAt'
const SELECT = `SELECT ${COLUMNS} FROM revisions`
const FILES = 'FROM revision_files JOIN contents USING (hash) WHERE revision_id = ? ORDER BY position'

export function sha256(data: Uint8Array | string): string {
  return createHash('sha256').update(data).digest('hex')
}

export function digestOfHashes(files: readonly { name: string; hash: string }[]): string {
  return sha256(JSON.stringify(files.map(({ name, hash }) => [name, hash])))
}

export function digestOf(files: readonly StoredFile[]): string {
  return digestOfHashes(files.map(({ name, bytes }) => ({ name, hash: sha256(bytes) })))
}

export class Revisions {
  constructor(private readonly database: Database) {}

  /** Makes the files the project's latest revision, unless they already are. */
  add(projectId: number, kind: PolicyKind, files: readonly StoredFile[]): Revision {
    const digest = digestOf(files)
    const add = this.database.transaction(() => {
      const latest = this.latest(projectId)
      if (latest?.digest === digest) {
        this.keepGivenHashes(latest.id, files)
        return latest
      }
      const now = Date.now()
      const { lastInsertRowid } = this.database
        .prepare('INSERT INTO revisions (project_id, number, digest, kind, created_at) VALUES (?, ?, ?, ?, ?)')
        .run(projectId, (latest?.number ?? 0) + 1, digest, kind, now)
      const id = Number(lastInsertRowid)
      for (const [position, file] of files.entries()) this.addFile(id, position, file)
      this.keepGivenHashes(id, files)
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

  /** Newest first, with their notes. */
  page(projectId: number, offset: number, limit: number): RevisionRecord[] {
    const query = `
      SELECT ${COLUMNS}, notes, (SELECT count(*) FROM runs WHERE revision_id = revisions.id) AS runCount
      FROM revisions WHERE project_id = ? ORDER BY number DESC LIMIT ? OFFSET ?`
    const rows = this.database.prepare<number[], Omit<RevisionRecord, 'files'>>(query).all(projectId, limit, offset)
    return rows.map((row) => this.withFiles(row))
  }

  count(projectId: number): number {
    return this.database.prepare('SELECT count(*) FROM revisions WHERE project_id = ?').pluck().get(projectId) as number
  }

  annotate(id: number, notes: string): void {
    this.database.prepare('UPDATE revisions SET notes = ? WHERE id = ?').run(notes, this.get(id).id)
  }

  /** SQLite does not notice a changed byte in a blob, and a damaged policy must never be analysed. */
  files(id: number): StoredFile[] {
    const rows = this.database.prepare<[number], StoredFile & { hash: string; given: string | null }>(
      `SELECT name, bytes, hash, given_hash AS given ${FILES}`,
    )
    return rows.all(id).map(({ name, bytes, hash, given }) => {
      if (sha256(bytes) !== hash) throw damage()
      return { name, bytes, ...(given !== null && { blanked: { from: given, to: hash } }) }
    })
  }

  /** Files that differ only in their secrets are one revision, which names the last given. An edited file has none. */
  private keepGivenHashes(revisionId: number, files: readonly StoredFile[]): void {
    const update = 'UPDATE revision_files SET given_hash = ? WHERE revision_id = ? AND position = ? AND hash = ?'
    for (const [position, { blanked }] of files.entries())
      if (blanked) this.database.prepare(update).run(blanked.from, revisionId, position, blanked.to)
  }

  private addFile(revisionId: number, position: number, { name, bytes }: StoredFile): void {
    const hash = sha256(bytes)
    this.database.prepare('INSERT INTO contents (hash, bytes) VALUES (?, ?) ON CONFLICT DO NOTHING').run(hash, bytes)
    this.database
      .prepare('INSERT INTO revision_files (revision_id, position, name, hash) VALUES (?, ?, ?, ?)')
      .run(revisionId, position, name, hash)
  }

  private withFiles<Found extends Row>(row: Found): Found & Revision {
    const query = `SELECT name, length(bytes) AS size ${FILES}`
    return { ...row, files: this.database.prepare<[number], Revision['files'][number]>(query).all(row.id) }
  }
}
