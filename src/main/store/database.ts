import { existsSync } from 'node:fs'
import { InputError } from '../../shared/api/input-error'
import { BUSY_TIMEOUT_MS, inspect } from './inspect'
import { migrate } from './migrate'
import { MIGRATIONS } from './migrations'
import { createPrivateFile } from './private-file'
import { connect, type Database, using } from './sqlite'
import { codeOf, explainStoreError } from './store-error'

/** Opens the database in the newest format, creating it where there is none. */
export function openDatabase(path: string, migrations: readonly string[] = MIGRATIONS): Database {
  let database: Database | undefined
  try {
    if (!existsSync(path)) createPrivateFile(path)
    prepare(path, migrations)
    database = connect(path, { timeout: BUSY_TIMEOUT_MS })
    database.pragma('synchronous = FULL')
    database.pragma('foreign_keys = ON')
    database.pragma('secure_delete = ON')
    return database
  } catch (error) {
    database?.close()
    throw explainStoreError(error, path)
  }
}

/** Several processes may start at once. One gets the file to itself, and the others find its work done. */
function prepare(path: string, migrations: readonly string[]): void {
  const deadline = Date.now() + BUSY_TIMEOUT_MS
  for (;;) {
    const { format, hasLog } = inspect(path, migrations)
    if (format === migrations.length && hasLog) return
    try {
      using(connect(path, { timeout: 0 }), (database) => prepareAlone(database, migrations))
      return
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_BUSY')) throw error
      if (Date.now() > deadline) {
        throw new InputError(`${path} must be upgraded, but another program has it open. Close any older Leakpath.`)
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20 + Math.random() * 100)
    }
  }
}

/** The lock lasts until the connection closes, so no older Leakpath writes after the backup or into the new format. */
function prepareAlone(database: Database, migrations: readonly string[]): void {
  database.pragma('locking_mode = EXCLUSIVE')
  database.exec('BEGIN EXCLUSIVE; COMMIT')
  database.pragma('synchronous = FULL')
  migrate(database, migrations)
  database.pragma('journal_mode = WAL')
}
