import type { WorkbenchEvent } from '../../../shared/api/bridge'
import { assuming } from '../../../shared/api/gaps'
import { InputError } from '../../../shared/api/input-error'
import type { CheckResult, Question, RunOptions } from '../../../shared/api/question'
import { isActive, type Run } from '../../../shared/api/records'
import type { Progress } from '../../../shared/api/result'
import { countingOptions, hasReachableTypes } from '../../operations/reach/count-budget'
import type { RunRequest } from '../../store/runs'
import type { Store } from '../../store/store'
import { explainStoreError } from '../../store/store-error'
import { toFailure } from '../failure'
import type { Policies } from '../policies'
import { CutOff } from '../worker/policy-worker'
import { cutOffResult } from './cut-off-result'

/** A result is worth waiting for the database much longer than a click is. */
const LOCK_WAIT_MS = 30 * 60_000

/** This process's runs, from the queue to the store. */
export class Runner {
  /** In the order of their turns. */
  private readonly queue = new Map<number, Run>()
  private readonly running = new Map<number, { run: Run; controller: AbortController; ended: Promise<void> }>()
  private closed = false

  constructor(
    private readonly store: Store,
    private readonly policies: Policies,
    private readonly emit: (event: WorkbenchEvent) => void,
    private readonly concurrency: number,
  ) {}

  async start(revisionId: number, question: Question, options: RunOptions): Promise<Run> {
    await this.policies.query(revisionId, 'vet', question)
    // The caller may have just saved the revision, which it must not do twice.
    return this.store.whenFree(() => this.enqueue(revisionId, [{ question, options }])[0] as Run)
  }

  /** Queues runs without vetting them: a question that does not fit the revision fails, with the reason. */
  enqueue(revisionId: number, requests: readonly Omit<RunRequest, 'origin'>[]): Run[] {
    const { store } = this
    const runs = store.transaction(() => {
      const revision = store.revisions.get(revisionId)
      store.projects.get(revision.projectId)
      return requests.map((request) => store.runs.create(revision, { ...request, origin: 'workbench' }))
    })
    for (const run of runs) this.queue.set(run.id, run)
    this.advance()
    return runs.map(({ id }) => store.runs.get(id))
  }

  async cancelAll(projectId: number): Promise<void> {
    await this.store.whenFree(() => this.dequeue([...this.queue.values()].filter((run) => run.projectId === projectId)))
    const running = [...this.running.values()].filter(({ run }) => run.projectId === projectId)
    await Promise.all(running.map(({ run }) => this.cancel(run.id)))
  }

  /** A run that has just ended stays as it ended. */
  async cancel(runId: number): Promise<Run> {
    const running = this.running.get(runId)
    const waiting = this.queue.get(runId)
    if (running) {
      running.controller.abort()
      // The run itself would wait long for a lock, and the caller should not.
      await this.store.whenFree(() => this.store.transaction(() => {}))
      await running.ended
    } else if (waiting) {
      this.dequeue([waiting])
    } else if (isActive(this.store.runs.get(runId))) {
      throw new InputError('This run belongs to another Leakpath process. Cancel it there.')
    }
    return this.store.runs.get(runId)
  }

  owns(runId: number): boolean {
    return this.running.has(runId) || this.queue.has(runId)
  }

  close(): void {
    this.closed = true
    const unfinished = [...this.running.keys(), ...this.queue.keys()]
    this.queue.clear()
    for (const id of unfinished) void this.abandon(id, 'interrupted')
  }

  private dequeue(runs: readonly Run[]): void {
    this.store.transaction(() => {
      for (const run of runs) this.store.runs.finish(run.id, cutOffResult(run, { reason: 'cancelled' }, 0, undefined))
    })
    for (const { id } of runs) this.queue.delete(id)
    this.emit({ type: 'changed' })
  }

  private advance(): void {
    for (const run of this.queue.values()) {
      if (this.running.size >= this.concurrency) break
      this.queue.delete(run.id)
      const controller = new AbortController()
      const ended = this.execute(run, controller.signal).then(() => {
        this.running.delete(run.id)
        this.advance()
      })
      this.running.set(run.id, { run, controller, ended })
    }
    this.emit({ type: 'changed' })
  }

  private async execute(run: Run, signal: AbortSignal): Promise<void> {
    try {
      await this.store.whenFree(() => this.store.runs.markRunning(run.id), LOCK_WAIT_MS)
      const result = await this.analyse(run, signal)
      if (this.closed) return
      await this.store.whenFree(() => this.store.runs.finish(run.id, result), LOCK_WAIT_MS)
      if (hasReachableTypes(result)) await this.count(run, result.question.assume, signal)
    } catch (error) {
      if (!this.closed)
        await this.abandon(run.id, 'failed', toFailure(explainStoreError(error, this.store.path)).message)
    }
  }

  /** After the verdict is stored, which a count that fails or is cut off cannot then take away. */
  private async count(
    { id, revisionId, question, options: allowed }: Run,
    assume: string[] | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    this.emit({ type: 'changed' })
    const options = countingOptions(allowed)
    const count = await this.policies.run(
      revisionId,
      'countReachable',
      { question: assuming(question, assume), options },
      { ...options, signal },
    )
    if (!this.closed) await this.store.whenFree(() => this.store.runs.setReachableTypes(id, count))
  }

  private async analyse(run: Run, signal: AbortSignal): Promise<CheckResult> {
    const { options, projectId } = run
    const question = assuming(run.question, this.store.audits.settings(projectId).assume)
    const started = Date.now()
    let latest: Progress | undefined
    const onProgress = (progress: Progress) => {
      latest = progress
      this.emit({ type: 'progress', runId: run.id, progress })
    }
    try {
      return await this.policies.run(run.revisionId, 'check', { question, options }, { ...options, signal, onProgress })
    } catch (error) {
      if (error instanceof CutOff) return cutOffResult(run, error, Date.now() - started, latest)
      throw error
    }
  }

  private async abandon(runId: number, status: 'failed' | 'interrupted', reason?: string): Promise<void> {
    try {
      await this.store.whenFree(() => this.store.runs.abandon(runId, status, reason))
    } catch (error) {
      // With the disk full even this fails. Nobody vouches for the run now, so a later sweep ends it.
      console.error(toFailure(explainStoreError(error, this.store.path)).message)
    }
  }
}
