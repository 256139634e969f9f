import { createRequire } from 'node:module'
import { getHeapStatistics } from 'node:v8'
import type { Worker } from 'node:worker_threads'
import { collectGarbage } from '../../../input/heap'
import { ceilingMb, MEGABYTE, roomMb } from '../../../operations/memory'
import { locations } from '../../../workbench/locations'
import { CELL, STATE } from './watch-state'

/** Node and Leakpath take half of this to start, so a smaller budget is left to the engine. */
const LEAST_CEILING_MB = 128
/** At its heap's limit, V8 would abort the process. */
const HEAP_SHARE = 0.95
/** More than any reader needs for each byte of its files. */
const GREATEST_EXPANSION = 400
/** How long the watchdog's blow may take to arrive. */
const BLOW_MS = 10_000

export class OverCeiling extends Error {}

const cells = new Int32Array(new SharedArrayBuffer(8))
let watchdog: Worker | undefined
let onFired: (() => void) | undefined
let collectedToMb = 0

function usedMb(): number {
  return process.memoryUsage.rss() / MEGABYTE
}

/** The blow unwinds the whole stack and empties the queue of microtasks, so the work must be alone in both. */
function alone(work: () => void): void {
  setImmediate(() => queueMicrotask(work))
}

/** Holds the process to a memory budget, also in code that never looks at one, such as a parser. */
export class MemoryWatch {
  readonly ceilingMb: number
  /** Whether the machine or the heap sets the ceiling, and not the budget. */
  readonly isAllThereIs: boolean

  constructor(budgetMb: number) {
    const wanted = Math.max(ceilingMb(budgetMb), LEAST_CEILING_MB)
    const room = roomMb()
    this.ceilingMb = Math.floor(Math.min(wanted, room, (getHeapStatistics().heap_size_limit / MEGABYTE) * HEAP_SHARE))
    this.isAllThereIs = this.ceilingMb === room
  }

  /** The watchdog's thread would slow a short run by a tenth, so it is started only for large files or a long run. */
  expect(inputBytes: number): void {
    if (usedMb() + (inputBytes / MEGABYTE) * GREATEST_EXPANSION > this.ceilingMb) this.start()
  }

  start(): void {
    if (watchdog || !process.features.inspector) return
    const threads: typeof import('node:worker_threads') = createRequire(__filename)('node:worker_threads')
    watchdog = new threads.Worker(locations.watchdog, { workerData: cells })
    watchdog.on('message', () => onFired?.())
    // Only while it watches does it keep the process alive, to report its blow.
    if (Atomics.load(cells, CELL.state) === STATE.idle) watchdog.unref()
  }

  /** Rejects with `OverCeiling` where the work was ended. Nothing more of it runs then, not even a `finally`. */
  run<Result>(work: () => Result): Promise<Awaited<Result>> {
    return new Promise((resolve, reject) => {
      onFired = () => {
        Atomics.store(cells, CELL.state, STATE.idle)
        watchdog?.unref()
        reject(new OverCeiling())
      }
      alone(() => {
        watchdog?.ref()
        Atomics.store(cells, CELL.ceilingMb, this.ceilingMb)
        Atomics.store(cells, CELL.state, STATE.watched)
        let settle: () => void
        try {
          const result = work()
          settle = () => resolve(result as Awaited<Result>)
        } catch (error) {
          settle = () => reject(error)
        }
        if (Atomics.compareExchange(cells, CELL.state, STATE.watched, STATE.idle) === STATE.fired) {
          // It must land here, and not in whatever would run next.
          Atomics.wait(cells, CELL.state, STATE.fired, BLOW_MS)
          return
        }
        watchdog?.unref()
        settle()
      })
    })
  }

  /** What one question of a suite left behind must not count against the next. */
  collectGarbage(): void {
    if (usedMb() < Math.max(this.ceilingMb / 2, collectedToMb + this.ceilingMb / 10)) return
    collectGarbage()
    collectedToMb = usedMb()
  }
}
