import { getHeapStatistics } from 'node:v8'
import type { Progress } from '../../../shared/api/result'

const WORK_BETWEEN_CHECKS = 2000
const MILLISECONDS_BETWEEN_MEMORY_CHECKS = 20
const MILLISECONDS_BETWEEN_REPORTS = 100
/** Past this share of its own limit, V8 would soon end the process. */
const USABLE_HEAP = 0.8
/** About what Node takes before any model is read. */
const RUNTIME_MEGABYTES = 40

export class BudgetExhausted extends Error {
  constructor(readonly resource: 'time' | 'memory') {
    super(`Out of ${resource}`)
  }
}

/** Unwinds to the `within` whose allowance is used up. */
const OUT_OF_WORK = Symbol('out of work')

/** Counts the heap rather than the process: a worker shares its process with others. */
function exceedsMemory(megabytes: number): boolean {
  const heap = getHeapStatistics()
  const used = (heap.total_heap_size + heap.external_memory) / 2 ** 20 + RUNTIME_MEGABYTES
  return used > megabytes || heap.used_heap_size > heap.heap_size_limit * USABLE_HEAP
}

/**
 * Time and memory end a run. Methods take turns by counted work, never by the clock, so that a seed
 * gives the same result on any machine.
 */
export class Budget {
  /** What is going on, and what has been covered, by topic. */
  phase = 'Preparing the model'
  covered = new Map<string, () => string>()
  private work = 0
  private ceiling = Number.POSITIVE_INFINITY
  private nextCheck = 0
  private isEnforced = true
  private readonly started = performance.now()
  private memoryCheckedAt = Number.NEGATIVE_INFINITY
  private reportedAt = Number.NEGATIVE_INFINITY

  constructor(
    private readonly limits: { timeoutSeconds: number; maxMemoryMb: number },
    private readonly onProgress?: (progress: Progress) => void,
  ) {}

  get milliseconds(): number {
    return performance.now() - this.started
  }

  get millisecondsLeft(): number {
    return this.limits.timeoutSeconds * 1000 - this.milliseconds
  }

  get workDone(): number {
    return this.work
  }

  get coverage(): string[] {
    return Array.from(this.covered.values(), (describe) => describe())
  }

  tick(work = 1): void {
    this.work += work
    if (this.work >= this.nextCheck) this.check()
  }

  /** After work that cannot be counted, such as a family's own. */
  checkTime(): void {
    if (this.isEnforced && this.millisecondsLeft <= 0) throw new BudgetExhausted('time')
  }

  /** The result of `run`, or `undefined` where it needs more than this much work. */
  within<Result>(work: number, run: () => Result): Result | undefined {
    const outer = this.ceiling
    this.ceiling = Math.min(outer, this.work + work)
    this.nextCheck = Math.min(this.nextCheck, this.ceiling)
    try {
      return run()
    } catch (error) {
      if (error !== OUT_OF_WORK || this.work >= outer) throw error
      return undefined
    } finally {
      this.ceiling = outer
    }
  }

  /** For work on another question, which is to leave no trace in what has been covered. */
  aside<Result>(run: () => Result): Result {
    const { covered } = this
    this.covered = new Map()
    try {
      return run()
    } finally {
      this.covered = covered
    }
  }

  /** For the bounded work of reporting a result, which must get done also once the budget has run out. */
  unlimited<Result>(run: () => Result): Result {
    this.isEnforced = false
    try {
      return run()
    } finally {
      this.isEnforced = true
      this.nextCheck = this.work
    }
  }

  private check(): void {
    const { milliseconds, isEnforced } = this
    this.checkTime()
    if (isEnforced && milliseconds - this.memoryCheckedAt >= MILLISECONDS_BETWEEN_MEMORY_CHECKS) {
      if (exceedsMemory(this.limits.maxMemoryMb)) throw new BudgetExhausted('memory')
      this.memoryCheckedAt = milliseconds
    }
    if (this.onProgress && milliseconds - this.reportedAt >= MILLISECONDS_BETWEEN_REPORTS) {
      this.reportedAt = milliseconds
      this.onProgress({ phase: this.phase, milliseconds: Math.round(milliseconds), covered: this.coverage })
    }
    if (this.work >= this.ceiling) throw OUT_OF_WORK
    this.nextCheck = Math.min(this.work + WORK_BETWEEN_CHECKS, this.ceiling)
  }
}
