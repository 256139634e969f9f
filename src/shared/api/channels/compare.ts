import { z } from 'zod'
import { takes } from '../channel'
import type { Comparison } from '../comparison'
import { id, question } from '../schemas'
import { jobId } from './jobs'

export const compareChannels = {
  'compare.runs': takes(z.object({ jobId, olderId: id, newerId: id })).gives<Comparison>(),
  /** An empty question compares the exposures, and every leak or transition. The project's saved questions are always compared. */
  'compare.revisions': takes(z.object({ jobId, olderId: id, newerId: id, question })).gives<Comparison>(),
}
