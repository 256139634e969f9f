import type BetterSqlite3 from 'better-sqlite3'
import { type Driver, loadDriver } from './driver'

export type Database = BetterSqlite3.Database

let Loaded: Driver | undefined

export function connect(path: string, options?: BetterSqlite3.Options): Database {
  Loaded ??= loadDriver()
  return new Loaded(path, options)
}

/** Closes the connection when the work ends, however it ends. */
export function using<Result>(database: Database, work: (database: Database) => Result): Result {
  try {
    return work(database)
  } finally {
    database.close()
  }
}
