import type { WorkbenchEvent } from '../../shared/api/bridge'
import { InputError } from '../../shared/api/input-error'
import type { Progress } from '../../shared/api/result'

export interface JobHooks {
  readonly signal: AbortSignal
  onProgress(progress: Progress): void
}

/** Long calls that, unlike runs, are not stored. */
export class Jobs {
  private readonly running = new Map<string, AbortController>()

  constructor(private readonly emit: (event: WorkbenchEvent) => void) {}

  async run<Value>(jobId: string, work: (hooks: JobHooks) => Promise<Value>): Promise<Value> {
    if (this.running.has(jobId)) throw new InputError(`The job ${JSON.stringify(jobId)} is already running.`)
    const controller = new AbortController()
    this.running.set(jobId, controller)
    try {
      return await work({
        signal: controller.signal,
        onProgress: (progress) => this.emit({ type: 'job-progress', jobId, progress }),
      })
    } finally {
      this.running.delete(jobId)
    }
  }

  cancel(jobId: string): void {
    this.running.get(jobId)?.abort()
  }
}
