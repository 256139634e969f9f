import { InputError } from '../../shared/api/input-error'
import { MAX_NAME_LENGTH } from '../../shared/api/limits'
import type { DeletedProject, Project } from '../../shared/api/records'
import type { Revisions } from './revisions'
import type { Database } from './sqlite'

type Row = Omit<Project, 'revision'>

const SELECT = `
  SELECT id, name, notes, created_at AS createdAt, updated_at AS updatedAt
  FROM projects WHERE deleted_at IS NULL`
const NEWEST_FIRST = 'ORDER BY updated_at DESC, id DESC'

export class Projects {
  constructor(
    private readonly database: Database,
    private readonly revisions: Revisions,
  ) {}

  create(name: string): Project {
    const now = Date.now()
    const insert = this.database.prepare('INSERT INTO projects (name, created_at, updated_at) VALUES (?, ?, ?)')
    return this.get(Number(insert.run(name, now, now).lastInsertRowid))
  }

  get(id: number): Project {
    const [project] = this.select('AND id = ?', id)
    if (!project) throw new InputError(`There is no project ${id}.`)
    return project
  }

  list(): Project[] {
    return this.select(NEWEST_FIRST)
  }

  /** The oldest of that name, so that the answer stays the same as projects are added. */
  findByName(name: string): Project | undefined {
    return this.select('AND name = ? ORDER BY id LIMIT 1', name)[0]
  }

  /** A project whose latest revision has this digest. */
  findByDigest(digest: string): Project | undefined {
    const latest = 'SELECT digest FROM revisions WHERE project_id = projects.id ORDER BY number DESC LIMIT 1'
    return this.select(`AND (${latest}) = ? ${NEWEST_FIRST} LIMIT 1`, digest)[0]
  }

  /** The name, with a number after it where a project has it already. */
  freeName(name: string): string {
    for (let count = 1; ; count++) {
      const suffix = count === 1 ? '' : ` (${count})`
      const candidate = `${name.slice(0, MAX_NAME_LENGTH - suffix.length)}${suffix}`
      if (!this.findByName(candidate)) return candidate
    }
  }

  update(id: number, { name, notes }: Pick<Project, 'name' | 'notes'>): Project {
    this.database.prepare('UPDATE projects SET name = ?, notes = ? WHERE id = ?').run(name, notes, this.get(id).id)
    return this.get(id)
  }

  delete(id: number): void {
    this.database.prepare('UPDATE projects SET deleted_at = ? WHERE id = ?').run(Date.now(), this.get(id).id)
  }

  restore(id: number): Project {
    this.database.prepare('UPDATE projects SET deleted_at = NULL WHERE id = ?').run(id)
    return this.get(id)
  }

  /** Last deleted first. */
  listDeleted(): DeletedProject[] {
    const query = 'SELECT id, name, deleted_at AS deletedAt FROM projects WHERE deleted_at IS NOT NULL ORDER BY 3 DESC'
    return this.database.prepare<[], DeletedProject>(query).all()
  }

  /** Removes a deleted project, and the contents that no other holds. */
  erase(id: number): void {
    const erase = this.database.transaction(() => {
      const { changes } = this.database.prepare('DELETE FROM projects WHERE id = ? AND deleted_at IS NOT NULL').run(id)
      if (changes === 0) throw new InputError(`There is no deleted project ${id}.`)
      this.database.exec('DELETE FROM contents WHERE hash NOT IN (SELECT hash FROM revision_files)')
    })
    erase.immediate()
  }

  private select(clauses: string, ...parameters: unknown[]): Project[] {
    const rows = this.database.prepare<unknown[], Row>(`${SELECT} ${clauses}`).all(...parameters)
    return rows.map((row) => ({ ...row, revision: this.revisions.latest(row.id) }))
  }
}
