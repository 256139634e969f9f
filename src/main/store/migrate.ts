import { closeSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import { InputError } from '../../shared/api/input-error'
import { APPLICATION_ID, readFormat } from './inspect'
import { createPrivateFile } from './private-file'
import type { Database } from './sqlite'
import { explainStoreError } from './store-error'

/** Backs the database up, then takes it to the newest format in one transaction. The caller holds the only lock. */
export function migrate(database: Database, migrations: readonly string[]): void {
  const format = readFormat(database, migrations.length)
  if (format === migrations.length) return
  if (format > 0) backUp(database, `${database.name}.format-${format}.bak`)
  // A migration that rebuilds a table drops the old one, which would cascade to every row that refers to it.
  database.pragma('foreign_keys = OFF')
  database.transaction(() => {
    for (const migration of migrations.slice(format)) database.exec(migration)
    if (database.prepare('PRAGMA foreign_key_check').get()) {
      throw new InputError(`${database.name} cannot be upgraded: records would refer to others that are not there.`)
    }
    database.pragma(`application_id = ${APPLICATION_ID}`)
    database.pragma(`user_version = ${migrations.length}`)
  })()
}

/** The backup gets its name only once it is whole and on the disk. */
function backUp(database: Database, path: string): void {
  const partial = `${path}.partial`
  const removePartial = () => {
    for (const leftover of [partial, `${partial}-journal`]) rmSync(leftover, { force: true })
  }
  try {
    removePartial()
    createPrivateFile(partial)
    database.prepare('VACUUM INTO ?').run(partial)
    flush(partial, 'r+')
    renameSync(partial, path)
    if (process.platform !== 'win32') flush(dirname(path), 'r')
  } catch (cause) {
    removePartial()
    const reason = (explainStoreError(cause, path) as Error).message
    throw new InputError(`${database.name} is not upgraded without a backup, and has been left as it is. ${reason}`, {
      cause,
    })
  }
}

function flush(path: string, flags: string): void {
  const descriptor = openSync(path, flags)
  try {
    fsyncSync(descriptor)
  } finally {
    closeSync(descriptor)
  }
}
