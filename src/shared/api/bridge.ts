import type { Progress } from './result'

export type WorkbenchEvent =
  /** Stored data has changed, by this process or another. */
  | { type: 'changed' }
  | { type: 'progress'; runId: number; progress: Progress }
  | { type: 'job-progress'; jobId: string; progress: Progress }
  /** The host wants a route shown: it has opened a file. */
  | { type: 'navigate'; route: string }
  | { type: 'connection'; connected: boolean }

/** An `input` failure is the user's to mend, and its message is shown as it is. */
export interface Failure {
  kind: 'input' | 'internal'
  message: string
}

export type Reply = { ok: true; value: unknown } | { ok: false; failure: Failure }

/** What each host carries between the renderer and the workbench. */
export interface Bridge {
  call(channel: string, input: unknown): Promise<Reply>
  /** Returns the function that unsubscribes. */
  subscribe(listener: (event: WorkbenchEvent) => void): () => void
}
