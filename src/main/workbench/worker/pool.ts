import { once } from 'node:events'
import type { InputFile } from '../../input/file'
import { ceilingMb, roomMb } from '../../operations/memory'
import type { WorkerRequest } from './messages'
import { CutOff, PolicyWorker, type Supervision } from './policy-worker'
import type { QueryInput, QueryName, QueryOutput } from './queries'

const MAX_IDLE_WORKERS = 4
const IDLE_MS = 10 * 60_000
const QUERY_TIMEOUT_SECONDS = 120
/** For work that has no budget of its own, such as importing. */
const UNBUDGETED_MB = 4096
/** A thread takes about this much to start, so a smaller budget is left to the engine. */
const LEAST_CEILING_MB = 64
/** A warm worker that holds more of a budget than this, garbage included, would leave the work too little. */
const WARM_SHARE = 0.7

/** Files to open. They are read only when no worker has them open already. */
export interface Openable {
  readonly digest: string
  files(): readonly InputFile[]
}

export interface Budget extends Supervision {
  maxMemoryMb?: number
}

export interface PoolLimits {
  /** For all workers together. */
  roomMb?: number
  /** How long a worker is kept warm. */
  idleMs?: number
}

interface Assignment {
  readonly budgetMb: number
  readonly answer: Promise<unknown>
}

/** Work was stopped to leave the memory to older work, and starts again when that has ended. */
class Displaced extends Error {
  constructor(readonly by: Promise<unknown>) {
    super('Stopped to make room.')
  }

  /** Or when the signal gives up on it. */
  async turn(signal?: AbortSignal): Promise<void> {
    await Promise.race([this.by.catch(() => {}), ...(signal && !signal.aborted ? [once(signal, 'abort')] : [])])
  }
}

/** Worker threads, kept warm with the policies that they have opened, and kept within the memory that there is. */
export class WorkerPool {
  /** Least recently used first. */
  private readonly idle = new Map<PolicyWorker, NodeJS.Timeout>()
  /** Oldest first. */
  private readonly busy = new Map<PolicyWorker, Assignment>()
  private readonly lastQuery = new Map<string, Promise<unknown>>()
  private closed = false

  readonly roomMb: number
  private readonly idleMs: number

  constructor(
    private readonly script: string,
    limits: PoolLimits = {},
  ) {
    this.roomMb = limits.roomMb ?? roomMb()
    this.idleMs = limits.idleMs ?? IDLE_MS
  }

  /** For quick work. Queries on one policy wait for each other, to share a worker, but never for a `run`. */
  query<Name extends QueryName>(policy: Openable, name: Name, input: QueryInput<Name>): Promise<QueryOutput<Name>> {
    const earlier = this.lastQuery.get(policy.digest) ?? Promise.resolve()
    const answer = earlier.then(() => this.run(policy, name, input, { timeoutSeconds: QUERY_TIMEOUT_SECONDS }))
    const forget = () => {
      if (this.lastQuery.get(policy.digest) === settled) this.lastQuery.delete(policy.digest)
    }
    const settled = answer.then(forget, forget)
    this.lastQuery.set(policy.digest, settled)
    return answer as Promise<QueryOutput<Name>>
  }

  /** For long work, on a worker of its own. Throws a `CutOff` when it is cancelled or over budget. */
  async run<Name extends QueryName>(
    policy: Openable,
    name: Name,
    input: QueryInput<Name>,
    budget: Budget,
  ): Promise<QueryOutput<Name>> {
    for (;;) {
      if (this.closed || budget.signal?.aborted) throw new CutOff('cancelled')
      try {
        return (await this.assign(policy, { name, input }, budget)) as QueryOutput<Name>
      } catch (error) {
        if (!(error instanceof Displaced)) throw error
        budget.onProgress?.({ phase: 'Waiting for other work to free its memory', milliseconds: 0, covered: [] })
        await error.turn(budget.signal)
      }
    }
  }

  close(): void {
    this.closed = true
    for (const worker of [...this.idle.keys(), ...this.busy.keys()]) this.retire(worker)
  }

  private async assign(policy: Openable, request: WorkerRequest, budget: Budget): Promise<unknown> {
    const budgetMb = Math.min(budget.maxMemoryMb ?? UNBUDGETED_MB, this.roomMb)
    const worker = this.take(policy, budgetMb)
    const answer = worker.ask(request, budget)
    this.busy.set(worker, { budgetMb, answer })
    try {
      return await answer
    } finally {
      this.busy.delete(worker)
      if (worker.isAlive) this.idle.set(worker, setTimeout(() => this.retire(worker), this.idleMs).unref())
      for (const surplus of [...this.idle.keys()].slice(0, -MAX_IDLE_WORKERS)) this.retire(surplus)
    }
  }

  private take(policy: Openable, budgetMb: number): PolicyWorker {
    const warm = [...this.idle.keys()].findLast(
      ({ isAlive, digest, mostMb, usedMb }) =>
        isAlive && digest === policy.digest && mostMb >= budgetMb && usedMb <= budgetMb * WARM_SHARE,
    )
    if (!warm) return new PolicyWorker(this.script, policy.files(), policy.digest, budgetMb, () => this.enforce())
    clearTimeout(this.idle.get(warm))
    this.idle.delete(warm)
    return warm
  }

  private retire(worker: PolicyWorker): void {
    clearTimeout(this.idle.get(worker))
    this.idle.delete(worker)
    worker.stop()
  }

  /** Stops work that is over its budget. Where all together take too much, idle workers go, and then the largest but the oldest. */
  private enforce(): void {
    for (const [worker, { budgetMb }] of this.busy) {
      const ceiling = Math.min(Math.max(ceilingMb(budgetMb), LEAST_CEILING_MB), this.roomMb)
      if (worker.usedMb > ceiling) worker.stop(new CutOff('memory', budgetMb === this.roomMb ? budgetMb : undefined))
    }
    const [oldest, ...younger] = [...this.busy].filter(([worker]) => worker.isAlive)
    const isCrowded = (): boolean =>
      [...this.idle.keys(), ...this.busy.keys()].reduce((sum, each) => sum + (each.isAlive ? each.usedMb : 0), 0) >
      this.roomMb
    for (const worker of this.idle.keys()) if (isCrowded()) this.retire(worker)
    for (const [worker] of younger.sort(([a], [b]) => b.usedMb - a.usedMb))
      if (oldest && isCrowded()) worker.stop(new Displaced(oldest[1].answer))
  }
}
