// The running app: services over the store, the pool of workers that run operations, the queue of runs, and archives.

import { availableParallelism } from 'node:os'
import { z } from 'zod'
import type { Bridge, Reply, WorkbenchEvent } from '../../shared/api/bridge'
import { channels, findChannel } from '../../shared/api/channels'
import { InputError } from '../../shared/api/input-error'
import { DAYS_KEPT_DELETED } from '../../shared/api/limits'
import { routes } from '../../shared/api/routes'
import { Store } from '../store/store'
import { explainStoreError } from '../store/store-error'
import { toFailure } from './failure'
import { importPaths } from './import-project'
import { Jobs } from './jobs'
import { locations } from './locations'
import { Policies } from './policies'
import { Runner } from './runs/runner'
import { handlers } from './services'
import type { Context } from './services/service'
import { type PoolLimits, WorkerPool } from './worker/pool'

const WATCH_MS = 1000
const DAY_MS = 86_400_000

export interface WorkbenchOptions extends PoolLimits {
  db?: string
  workerScript?: string
  /** How many analyses run at once. */
  concurrency?: number
}

/** The services, as every host sees them. */
export class Workbench implements Bridge {
  private readonly listeners = new Set<(event: WorkbenchEvent) => void>()
  private readonly pool: WorkerPool
  private readonly context: Context
  private readonly watcher: NodeJS.Timeout
  private outsideVersion?: number
  private erasedAt = 0

  constructor(options: WorkbenchOptions = {}) {
    const { db, workerScript = locations.worker, concurrency = Math.max(2, availableParallelism() - 1) } = options
    const emit = (event: WorkbenchEvent) => {
      for (const listener of this.listeners) listener(event)
    }
    const store = new Store(db)
    store.neverBlock()
    this.pool = new WorkerPool(workerScript, options)
    const policies = new Policies(store, this.pool)
    this.context = {
      store,
      policies,
      emit,
      jobs: new Jobs(emit),
      runner: new Runner(store, policies, emit, concurrency),
    }
    this.watchOtherProcesses()
    this.watcher = setInterval(() => this.watchOtherProcesses(), WATCH_MS).unref()
  }

  /** Never rejects. Nothing about the arguments is trusted. */
  async call(channel: unknown, input: unknown): Promise<Reply> {
    try {
      const name = findChannel(channel)
      if (!name) throw new InputError(`There is no channel ${JSON.stringify(channel)}.`)
      const parsed = channels[name].input.safeParse(input)
      if (!parsed.success) throw new InputError(z.prettifyError(parsed.error))
      const handle = (): unknown => handlers[name](parsed.data as never, this.context)
      return { ok: true, value: await this.context.store.whenFree(handle) }
    } catch (error) {
      return { ok: false, failure: toFailure(explainStoreError(error, this.context.store.path)) }
    }
  }

  subscribe(listener: (event: WorkbenchEvent) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** For paths that the host got from the user, and so not a channel. Returns the route that shows them. */
  async openFiles(paths: readonly string[]): Promise<string> {
    if (paths.length === 0) return routes.home
    try {
      return routes.project((await this.context.store.whenFree(() => importPaths(this.context, paths))).id)
    } catch (error) {
      throw explainStoreError(error, this.context.store.path)
    }
  }

  close(): void {
    clearInterval(this.watcher)
    this.listeners.clear()
    this.context.runner.close()
    this.pool.close()
    this.context.store.close()
  }

  private watchOtherProcesses(): void {
    const { store, runner, emit } = this.context
    try {
      const foundOrphans = store.runOwners.sweep((runId) => runner.owns(runId))
      const version = store.outsideVersion()
      if (foundOrphans || version !== this.outsideVersion) emit({ type: 'changed' })
      this.outsideVersion = version
      if (Date.now() - this.erasedAt < DAY_MS) return
      store.eraseDeleted(Date.now() - DAYS_KEPT_DELETED * DAY_MS)
      this.erasedAt = Date.now()
    } catch (error) {
      // A locked or full database is reported by the next call that needs it, and the next tick tries again.
      if (!(explainStoreError(error, store.path) instanceof InputError)) throw error
    }
  }
}
