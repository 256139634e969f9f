import type { Failure } from '../../../shared/api/bridge'
import type { Progress } from '../../../shared/api/result'
import type { QueryName } from './queries'

/** A worker gets its files as `workerData`, and then one request at a time. */
export interface WorkerRequest {
  name: QueryName
  input: unknown
}

export type WorkerMessage =
  | { type: 'progress'; progress: Progress }
  | { type: 'answer'; value: unknown }
  | { type: 'out-of-memory' }
  | { type: 'failure'; failure: Failure; whileOpening: boolean }
