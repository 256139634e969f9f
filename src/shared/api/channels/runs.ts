import { z } from 'zod'
import { takes } from '../channel'
import type { CheckResult } from '../question'
import type { Run } from '../records'
import { id, question, runOptions } from '../schemas'

export const runChannels = {
  /** Returns once the run is queued. A question that does not fit the policy is refused, and leaves no run. */
  'runs.start': takes(z.object({ revisionId: id, question, options: runOptions })).gives<Run>(),
  'runs.cancel': takes(z.object({ runId: id })).gives<Run>(),
  'runs.get': takes(z.object({ runId: id })).gives<Run>(),
  'runs.result': takes(z.object({ runId: id })).gives<CheckResult>(),
  /** Newest first. */
  'runs.list': takes(z.object({ projectId: id, limit: z.int().positive() })).gives<{ runs: Run[]; total: number }>(),
}
