import { z } from 'zod'
import { takes } from '../channel'

/** The caller names a long call, in order to follow its `job-progress` events and to cancel it. */
export const jobId = z.string().min(1).max(64)

export const jobChannels = {
  /** Does nothing for a job that has ended. */
  'jobs.cancel': takes(z.object({ jobId })).gives<null>(),
}
