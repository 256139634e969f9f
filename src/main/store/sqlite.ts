import { createRequire } from 'node:module'
import type BetterSqlite3 from 'better-sqlite3'
import { InputError } from '../../shared/api/input-error'

export type Database = BetterSqlite3.Database

let Driver: typeof BetterSqlite3 | undefined

/** better-sqlite3 13 needs Node-API 10, which Electron and Node 22.14 have. It crashes Node 20, which gets 12. */
function loadDriver(): typeof BetterSqlite3 {
  const isPrebuilt = Number(process.versions.napi) >= 10
  try {
    const driver: typeof BetterSqlite3 = createRequire(__filename)(
      isPrebuilt ? 'better-sqlite3' : 'better-sqlite3-node20',
    )
    // The native part is loaded at first use. It may never have been compiled, or for another Node.
    new driver(':memory:').close()
    return driver
  } catch (cause) {
    const advice = isPrebuilt
      ? 'Install Leakpath again.'
      : 'Use Node 22.14 or later, or install Leakpath again under this Node, with a C++ compiler and install scripts allowed.'
    const reason = String((cause as Error).message)
      .split('\n', 1)[0]
      ?.replace(/\. Tried:$/, '')
    throw new InputError(`The SQLite driver does not load on Node ${process.versions.node} (${reason}). ${advice}`, {
      cause,
    })
  }
}

export function connect(path: string, options?: BetterSqlite3.Options): Database {
  Driver ??= loadDriver()
  return new Driver(path, options)
}

/** Closes the connection when the work ends, however it ends. */
export function using<Result>(database: Database, work: (database: Database) => Result): Result {
  try {
    return work(database)
  } finally {
    database.close()
  }
}
