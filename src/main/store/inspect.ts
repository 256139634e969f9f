import { statSync } from 'node:fs'
import { InputError } from '../../shared/api/input-error'
import { connect, type Database, using } from './sqlite'
import { codeOf, damage } from './store-error'

/** "LkPt", in the file's header. */
export const APPLICATION_ID = 0x4c6b5074
export const BUSY_TIMEOUT_MS = 10_000

export interface Findings {
  /** 0 for a blank file. */
  format: number
  /** Whether it uses a write-ahead log. A backup does not. */
  hasLog: boolean
}

/** Refuses a file that is not ours, newer or damaged. Read-only, so that not even a checkpoint changes such a file. */
export function inspect(path: string, migrations: readonly string[]): Findings {
  const stats = statSync(path)
  if (!stats.isFile()) {
    throw new InputError(`${path} is ${stats.isDirectory() ? 'a folder' : 'not a regular file'}. Name a database file.`)
  }
  // SQLite would take a file of one byte for an empty one, and write over it.
  if (stats.size === 1) throw damage()
  const look = (readonly: boolean) =>
    using(connect(path, { readonly, timeout: BUSY_TIMEOUT_MS }), (database) =>
      database.transaction(() => examine(database, migrations))(),
    )
  try {
    return look(true)
  } catch (error) {
    // A crash has left half a transaction, and nothing can be read until a writer has rolled it back.
    if (codeOf(error) === 'SQLITE_READONLY_ROLLBACK') return look(false)
    throw error
  }
}

function examine(database: Database, migrations: readonly string[]): Findings {
  const format = readFormat(database, migrations.length)
  if (database.pragma('quick_check(1)', { simple: true }) !== 'ok') throw damage()
  const expected = using(connect(':memory:'), (model) => columnsOf(model.exec(migrations.slice(0, format).join(';\n'))))
  const present = new Set(columnsOf(database))
  if (!expected.every((column) => present.has(column))) throw damage()
  return { format, hasLog: database.pragma('journal_mode', { simple: true }) === 'wal' }
}

function columnsOf(database: Database): string[] {
  const query = `SELECT t.name || '.' || c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'`
  return database.prepare<[], string>(query).pluck().all()
}

/** The format of a blank file or one of ours. Any other is refused. */
export function readFormat(database: Database, newest: number): number {
  const format = database.pragma('user_version', { simple: true }) as number
  const owner = database.pragma('application_id', { simple: true })
  const isEmpty = database.prepare('SELECT count(*) FROM sqlite_schema').pluck().get() === 0
  if (isEmpty && format === 0 && owner === 0) return 0
  if (owner !== APPLICATION_ID) {
    throw new InputError(`${database.name} is another program's database. It has been left as it is.`)
  }
  if (format < 1) throw damage()
  if (format <= newest) return format
  throw new InputError(
    `${database.name} was written by a newer Leakpath (format ${format}; this one reads up to ${newest}). ` +
      'It has been left as it is: update Leakpath, or name another file with --db.',
  )
}
