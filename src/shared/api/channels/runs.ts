import { z } from 'zod'
import { takes } from '../channel'
import type { Agreement } from '../history'
import type { CheckResult } from '../question'
import type { Run } from '../records'
import { id, notes, nothing, pageSize, question, runFilter, runOptions } from '../schemas'

export const runChannels = {
  /** Returns once the run is queued. A question that does not fit the policy is refused, and leaves no run. */
  'runs.start': takes(z.object({ revisionId: id, question, options: runOptions })).gives<Run>(),
  /** The same revision, question, options and seed. */
  'runs.repeat': takes(z.object({ runId: id })).gives<Run>(),
  /** For a finished run that repeats another. */
  'runs.agreement': takes(z.object({ runId: id })).gives<Agreement>(),
  'runs.annotate': takes(z.object({ runId: id, notes })).gives<null>(),
  /** Those of the project that this process has queued or is running. */
  'runs.cancelAll': takes(z.object({ projectId: id })).gives<null>(),
  /** The first of the project's unfinished runs, in the order of their turns. */
  'runs.queue': takes(z.object({ projectId: id, limit: pageSize })).gives<Run[]>(),
  'runs.cancel': takes(z.object({ runId: id })).gives<Run>(),
  /** In megabytes: a larger budget gets no more than this. */
  'runs.mostMemory': takes(nothing).gives<number>(),
  'runs.get': takes(z.object({ runId: id })).gives<Run>(),
  'runs.result': takes(z.object({ runId: id })).gives<CheckResult>(),
  /** Newest first. */
  'runs.list': takes(
    z.object({
      projectId: id,
      limit: pageSize,
      offset: z.int().nonnegative().optional(),
      filter: runFilter.optional(),
    }),
  ).gives<{ runs: Run[]; total: number }>(),
}
