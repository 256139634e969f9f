import { Worker } from 'node:worker_threads'
import { InputError } from '../../../shared/api/input-error'
import type { Progress, StopReason } from '../../../shared/api/result'
import type { InputFile } from '../../input/file'
import { fromFailure } from '../failure'
import type { WorkerMessage, WorkerRequest } from './messages'

/** The engine keeps to its budgets itself, and says more when it does. These margins let it get there first. */
const GRACE_MS = 700
const HEAP_MARGIN = 1.25
const BASE_HEAP_MB = 128
const STACK_MB = 16

type Limit = Exclude<StopReason, 'inconclusive'>

const CUT_OFF: Record<Limit, string> = {
  time: 'This took too long and was stopped.',
  memory: 'This needed too much memory and was stopped.',
  cancelled: 'This was cancelled.',
}

/** The worker was stopped from outside before it answered. */
export class CutOff extends InputError {
  constructor(readonly reason: Limit) {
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
  private pending?: Pending
  private stopped = false

  constructor(
    script: string,
    files: readonly InputFile[],
    readonly digest: string,
    readonly maxMemoryMb: number,
  ) {
    const maxOldGenerationSizeMb = Math.ceil(maxMemoryMb * HEAP_MARGIN) + BASE_HEAP_MB
    this.thread = new Worker(script, {
      workerData: files,
      resourceLimits: { maxOldGenerationSizeMb, stackSizeMb: STACK_MB },
    })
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
    signal?.addEventListener('abort', cancel)
    try {
      return await new Promise((resolve, reject) => {
        this.pending = { resolve, reject, onProgress }
        this.thread.postMessage(request)
      })
    } finally {
      this.pending = undefined
      clearTimeout(timer)
      signal?.removeEventListener('abort', cancel)
    }
  }

  stop(reason: Error = new CutOff('cancelled')): void {
    this.stopped = true
    this.pending?.reject(reason)
    void this.thread.terminate()
  }

  private receive(message: WorkerMessage): void {
    if (message.type === 'progress') this.pending?.onProgress?.(message.progress)
    else if (message.type === 'answer') this.pending?.resolve(message.value)
    else if (message.whileOpening || message.failure.kind === 'internal') this.stop(fromFailure(message.failure))
    else this.pending?.reject(fromFailure(message.failure))
  }
}
