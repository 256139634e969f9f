import { InputError } from '../../shared/api/input-error'
import type { Project } from '../../shared/api/records'
import type { Revisions } from './revisions'
import type { Database } from './sqlite'

type Row = Omit<Project, 'revision'>

const SELECT = `
  SELECT id, name, created_at AS createdAt, updated_at AS updatedAt FROM projects WHERE deleted_at IS NULL`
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

  private select(clauses: string, ...parameters: unknown[]): Project[] {
    const rows = this.database.prepare<unknown[], Row>(`${SELECT} ${clauses}`).all(...parameters)
    return rows.map((row) => ({ ...row, revision: this.revisions.latest(row.id) }))
  }
}
