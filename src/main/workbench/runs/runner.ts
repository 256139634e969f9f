import type { WorkbenchEvent } from '../../../shared/api/bridge'
import { InputError } from '../../../shared/api/input-error'
import type { CheckResult, Question, RunOptions } from '../../../shared/api/question'
import { isActive, type Run } from '../../../shared/api/records'
import type { Progress } from '../../../shared/api/result'
import type { Store } from '../../store/store'
import { explainStoreError } from '../../store/store-error'
import { toFailure } from '../failure'
import type { Policies } from '../policies'
import { CutOff } from '../worker/policy-worker'
import { cutOffResult } from './cut-off-result'

/** This process's runs, from the queue to the store. */
export class Runner {
  private readonly queue: Run[] = []
  private readonly running = new Map<number, { controller: AbortController; ended: Promise<void> }>()
  private closed = false

  constructor(
    private readonly store: Store,
    private readonly policies: Policies,
    private readonly emit: (event: WorkbenchEvent) => void,
    private readonly concurrency: number,
  ) {}

  async start(revisionId: number, question: Question, options: RunOptions): Promise<Run> {
    await this.policies.query(revisionId, 'vet', question)
    const revision = this.store.revisions.get(revisionId)
    const run = this.store.runs.create(revision, { question, options, origin: 'workbench' })
    this.queue.push(run)
    this.advance()
    return this.store.runs.get(run.id)
  }

  /** A run that has just ended stays as it ended. */
  async cancel(runId: number): Promise<Run> {
    const running = this.running.get(runId)
    const waiting = this.queue.find(({ id }) => id === runId)
    if (running) {
      running.controller.abort()
      await running.ended
    } else if (waiting) {
      this.store.runs.finish(runId, cutOffResult(waiting, 'cancelled', 0, undefined))
      this.queue.splice(this.queue.indexOf(waiting), 1)
      this.emit({ type: 'changed' })
    } else if (isActive(this.store.runs.get(runId))) {
      throw new InputError('This run belongs to another Leakpath process. Cancel it there.')
    }
    return this.store.runs.get(runId)
  }

  owns(runId: number): boolean {
    return this.running.has(runId) || this.queue.some(({ id }) => id === runId)
  }

  close(): void {
    this.closed = true
    const unfinished = [...this.running.keys(), ...this.queue.splice(0).map(({ id }) => id)]
    for (const id of unfinished) this.abandon(id, 'interrupted')
  }

  private advance(): void {
    while (this.queue.length > 0 && this.running.size < this.concurrency) {
      const run = this.queue.shift() as Run
      const controller = new AbortController()
      const ended = this.execute(run, controller.signal).then(() => {
        this.running.delete(run.id)
        this.advance()
      })
      this.running.set(run.id, { controller, ended })
    }
    this.emit({ type: 'changed' })
  }

  private async execute(run: Run, signal: AbortSignal): Promise<void> {
    try {
      this.store.runs.markRunning(run.id)
      const result = await this.analyse(run, signal)
      if (!this.closed) this.store.runs.finish(run.id, result)
    } catch (error) {
      if (!this.closed) this.abandon(run.id, 'failed', toFailure(explainStoreError(error, this.store.path)).message)
    }
  }

  private async analyse(run: Run, signal: AbortSignal): Promise<CheckResult> {
    const { question, options } = run
    const started = Date.now()
    let latest: Progress | undefined
    const onProgress = (progress: Progress) => {
      latest = progress
      this.emit({ type: 'progress', runId: run.id, progress })
    }
    try {
      return await this.policies.run(run.revisionId, 'check', { question, options }, { ...options, signal, onProgress })
    } catch (error) {
      if (error instanceof CutOff) return cutOffResult(run, error.reason, Date.now() - started, latest)
      throw error
    }
  }

  private abandon(runId: number, status: 'failed' | 'interrupted', reason?: string): void {
    try {
      this.store.runs.abandon(runId, status, reason)
    } catch (error) {
      // With the disk full even this fails. Nobody vouches for the run now, so a later sweep ends it.
      console.error(toFailure(explainStoreError(error, this.store.path)).message)
    }
  }
}
