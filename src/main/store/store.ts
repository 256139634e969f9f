import { join, resolve } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import envPaths from 'env-paths'
import { Acceptances } from './acceptances'
import { Answers } from './answers'
import { CachedCounts } from './audit-counts'
import { Audits } from './audits'
import { Copies } from './copies'
import { openDatabase } from './database'
import { BUSY_TIMEOUT_MS } from './inspect'
import { Projects } from './projects'
import { Questions } from './questions'
import { Revisions } from './revisions'
import { RunOwners } from './run-owners'
import { Runs } from './runs'
import { Settings } from './settings'
import type { Database } from './sqlite'
import { codeOf, explainStoreError } from './store-error'

const MS_BETWEEN_TRIES = 40

/** In the platform's folder for user data, and the same for every host. */
function defaultPath(): string {
  return join(envPaths('leakpath', { suffix: '' }).data, 'leakpath.db')
}

/** One connection to the database. Other processes may have it open at the same time. */
export class Store {
  readonly path: string
  readonly projects: Projects
  readonly revisions: Revisions
  readonly runs: Runs
  readonly questions: Questions
  readonly answers: Answers
  readonly audits: Audits
  readonly auditCounts: CachedCounts
  readonly acceptances: Acceptances
  readonly copies: Copies
  readonly runOwners: RunOwners
  readonly settings: Settings
  private readonly database: Database

  constructor(path: string = defaultPath()) {
    this.path = resolve(path)
    this.database = openDatabase(this.path)
    this.revisions = new Revisions(this.database)
    this.projects = new Projects(this.database, this.revisions)
    this.runs = new Runs(this.database)
    this.questions = new Questions(this.database)
    this.answers = new Answers(this.database)
    this.audits = new Audits(this.database)
    this.auditCounts = new CachedCounts(this.database)
    this.acceptances = new Acceptances(this.database)
    this.copies = new Copies(this.database)
    this.runOwners = new RunOwners(this.database, this.runs)
    this.settings = new Settings(this.database)
  }

  /** All or nothing. It takes the write lock first, so what it reads stays true until it ends. */
  transaction<Result>(work: () => Result): Result {
    return this.database.transaction(work).immediate()
  }

  /** SQLite waits for a lock by blocking the thread. After this it fails at once, and `whenFree` does the waiting. */
  neverBlock(): void {
    this.database.pragma('busy_timeout = 0')
  }

  /** Runs the work, and again from its start if it met another program's lock. What it wrote before must bear repeating. */
  async whenFree<Result>(work: () => Result | Promise<Result>, mostMs = BUSY_TIMEOUT_MS): Promise<Result> {
    let deadline: number | undefined
    for (;;) {
      try {
        // Work may be long, so it is not begun again while the lock is still there.
        if (deadline) this.transaction(() => {})
        return await work()
      } catch (error) {
        if (!codeOf(error).startsWith('SQLITE_BUSY')) throw error
        deadline ??= Date.now() + mostMs
        await setTimeout(MS_BETWEEN_TRIES * (0.5 + Math.random()))
        // Once explained, the error is final for an outer `whenFree` too.
        if (Date.now() > deadline || !this.database.open) throw explainStoreError(error, this.path)
      }
    }
  }

  /** All that it reads is from one moment. */
  reading<Result>(work: () => Result): Result {
    return this.database.transaction(work).deferred()
  }

  /** Removes for good what was deleted before this time. */
  eraseDeleted(before: number): void {
    const expired = this.projects.listDeleted().filter(({ deletedAt }) => deletedAt < before)
    for (const { id } of expired) this.projects.erase(id)
    this.questions.eraseDeleted(before)
  }

  /** Differs from its last value when another connection has written. */
  outsideVersion(): number {
    return this.database.pragma('data_version', { simple: true }) as number
  }

  close(): void {
    this.database.close()
  }
}
