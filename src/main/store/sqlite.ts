import { createRequire } from 'node:module'
import type BetterSqlite3 from 'better-sqlite3'
import { InputError } from '../../shared/api/input-error'

export type Database = BetterSqlite3.Database

/** better-sqlite3 13 needs Node-API 10, which Electron and Node 22 have. It crashes Node 20, which gets 12. */
export function connect(path: string, options?: BetterSqlite3.Options): Database {
  const driver = Number(process.versions.napi) >= 10 ? 'better-sqlite3' : 'better-sqlite3-node20'
  let Driver: typeof BetterSqlite3
  try {
    Driver = createRequire(__filename)(driver)
  } catch (cause) {
    throw new InputError(
      `The SQLite driver ${driver} is not installed. Use Node 22 or later, or install again with a C++ compiler at hand.`,
      { cause },
    )
  }
  return new Driver(path, options)
}
