import { closeSync, existsSync, mkdirSync, openSync, renameSync, rmSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { InputError } from '../../shared/api/input-error'
import { MIGRATIONS } from './migrations'
import { connect, type Database } from './sqlite'
import { explainStoreError } from './store-error'

/** "LkPt", in the file's header. */
const APPLICATION_ID = 0x4c6b5074
const BUSY_TIMEOUT_MS = 10_000

/** Opens the database in the newest format, creating it where there is none. */
export function openDatabase(path: string, migrations: readonly string[] = MIGRATIONS): Database {
  let database: Database | undefined
  try {
    if (existsSync(path)) inspect(path, migrations.length)
    else createPrivately(path)
    database = connect(path, { timeout: BUSY_TIMEOUT_MS })
    switchToWriteAheadLog(database)
    database.pragma('synchronous = FULL')
    database.pragma('foreign_keys = ON')
    migrate(database, migrations)
    return database
  } catch (error) {
    database?.close()
    throw explainStoreError(error, path)
  }
}

/** Policies and their leaks are sensitive, so only their owner may read them. */
function createPrivately(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
  closeSync(openSync(path, 'a', 0o600))
}

/** Looks through a read-only connection, so that a file we refuse is not changed by so much as a checkpoint. */
function inspect(path: string, newestFormat: number): void {
  if (statSync(path).isDirectory()) throw new InputError(`${path} is a folder. Name a database file.`)
  const database = connect(path, { readonly: true, timeout: BUSY_TIMEOUT_MS })
  try {
    database.transaction(() => {
      const isBlank = database.prepare('SELECT count(*) FROM sqlite_schema').pluck().get() === 0
      if (!isBlank && database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
        throw new InputError(`${path} is another program's database. It has been left as it is.`)
      }
      refuseNewer(database, newestFormat)
      if (database.pragma('quick_check(1)', { simple: true }) !== 'ok') {
        throw Object.assign(new Error('The integrity check failed'), { code: 'SQLITE_CORRUPT' })
      }
    })()
  } finally {
    database.close()
  }
}

/** SQLite does not wait for the lock that this takes, and two processes may be creating the file at once. */
function switchToWriteAheadLog(database: Database): void {
  const deadline = Date.now() + BUSY_TIMEOUT_MS
  for (;;) {
    try {
      database.pragma('journal_mode = WAL')
      return
    } catch (error) {
      if ((error as { code?: string }).code !== 'SQLITE_BUSY' || Date.now() > deadline) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)
    }
  }
}

function formatOf(database: Database): number {
  return database.pragma('user_version', { simple: true }) as number
}

function refuseNewer(database: Database, newestFormat: number): void {
  const format = formatOf(database)
  if (format <= newestFormat) return
  throw new InputError(
    `${database.name} was written by a newer Leakpath (format ${format}; this one reads up to ${newestFormat}). ` +
      'It has been left as it is: update Leakpath, or name another file with --db.',
  )
}

function migrate(database: Database, migrations: readonly string[]): void {
  const found = formatOf(database)
  if (found === migrations.length) return
  if (found > 0) backUp(database, `${database.name}.format-${found}.bak`)
  const upgrade = database.transaction(() => {
    // Look again under the lock: another process may have got here first.
    refuseNewer(database, migrations.length)
    for (const migration of migrations.slice(formatOf(database))) database.exec(migration)
    database.pragma(`application_id = ${APPLICATION_ID}`)
    database.pragma(`user_version = ${migrations.length}`)
  })
  upgrade.immediate()
}

function backUp(database: Database, path: string): void {
  const partial = `${path}.${process.pid}`
  try {
    createPrivately(partial)
    database.prepare('VACUUM INTO ?').run(partial)
    renameSync(partial, path)
  } finally {
    rmSync(partial, { force: true })
  }
}
