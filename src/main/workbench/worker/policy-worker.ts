import { Worker } from 'node:worker_threads'
import { InputError } from '../../../shared/api/input-error'
import type { Progress, StopReason } from '../../../shared/api/result'
import type { InputFile } from '../../input/file'
import { heapLimitMb } from '../../operations/memory'
import { fromFailure } from '../failure'
import { type Gauge, gaugeOf } from './gauge'
import type { WorkerMessage, WorkerRequest } from './messages'

/** The engine keeps to its time itself, and says more when it does. This margin lets it get there first. */
const GRACE_MS = 700
const MS_BETWEEN_READINGS = 15
const STACK_MB = 16

type Limit = Exclude<StopReason, 'inconclusive' | 'incomplete'>

const CUT_OFF: Record<Limit, string> = {
  time: 'This took too long and was stopped.',
  memory: 'This needed too much memory and was stopped.',
  cancelled: 'This was cancelled.',
}

/** The worker was stopped from outside before it answered. */
export class CutOff extends InputError {
  /** `roomMb` is given where the budget was not the limit: there is no more memory to be had. */
  constructor(
    readonly reason: Limit,
    readonly roomMb?: number,
  ) {
    super(CUT_OFF[reason])
  }
}

export interface Supervision {
  timeoutSeconds: number
  signal?: AbortSignal
  onProgress?(progress: Progress): void
}

interface Pending {
  resolve(value: unknown): void
  reject(error: Error): void
  onProgress?(progress: Progress): void
}

/** A thread that holds one opened policy, and answers one request at a time. */
export class PolicyWorker {
  private readonly thread: Worker
  private readonly gauge: Gauge
  private reading?: Promise<void>
  private pending?: Pending
  private stopped = false
  /** Its heap and buffers, at the last reading. */
  usedMb = 0

  constructor(
    script: string,
    files: readonly InputFile[],
    readonly digest: string,
    /** The largest budget that it can be given. */
    readonly mostMb: number,
    private readonly onReading: () => void,
  ) {
    this.thread = new Worker(script, {
      workerData: files,
      resourceLimits: { maxOldGenerationSizeMb: heapLimitMb(mostMb), stackSizeMb: STACK_MB },
    })
    this.gauge = gaugeOf(this.thread)
    this.thread.on('message', (message: WorkerMessage) => this.receive(message))
    this.thread.on('error', (error: NodeJS.ErrnoException) => {
      const outOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY'
      this.stop(outOfMemory ? new CutOff('memory') : new Error(`The worker thread died: ${error.message}`))
    })
    this.thread.on('exit', (code) => this.stop(new Error(`The worker thread died with exit code ${code}.`)))
  }

  get isAlive(): boolean {
    return !this.stopped
  }

  async ask(request: WorkerRequest, { timeoutSeconds, signal, onProgress }: Supervision): Promise<unknown> {
    // The engine never yields, so the only way to interrupt it is to end its thread.
    const cancel = () => this.stop()
    const timer = setTimeout(() => this.stop(new CutOff('time')), timeoutSeconds * 1000 + GRACE_MS)
    const readings = setInterval(() => this.read(), MS_BETWEEN_READINGS)
    signal?.addEventListener('abort', cancel)
    try {
      return await new Promise((resolve, reject) => {
        this.pending = { resolve, reject, onProgress }
        this.thread.postMessage(request)
      })
    } finally {
      this.pending = undefined
      clearTimeout(timer)
      clearInterval(readings)
      signal?.removeEventListener('abort', cancel)
    }
  }

  stop(reason: Error = new CutOff('cancelled')): void {
    this.stopped = true
    this.pending?.reject(reason)
    void Promise.resolve(this.reading).then(() => this.thread.terminate())
  }

  private read(): void {
    if (this.stopped) return
    this.reading ??= this.gauge().then((megabytes) => {
      this.reading = undefined
      this.usedMb = megabytes
      this.onReading()
    })
  }

  private receive(message: WorkerMessage): void {
    if (message.type === 'progress') this.pending?.onProgress?.(message.progress)
    else if (message.type === 'answer') this.pending?.resolve(message.value)
    else if (message.type === 'out-of-memory') this.stop(new CutOff('memory'))
    else if (message.whileOpening || message.failure.kind === 'internal') this.stop(fromFailure(message.failure))
    else this.pending?.reject(fromFailure(message.failure))
  }
}
