import { z } from 'zod'
import { takes } from '../channel'
import { MAX_SLACK, type Routes } from '../route-graph'
import { id, question } from '../schemas'
import { jobId } from './jobs'

export const routeChannels = {
  /** Those of the run's answer, or of another `question` on its revision. Without `slack`, only the witness. */
  'routes.find': takes(
    z.object({ jobId, runId: id, question: question.optional(), slack: z.int().min(0).max(MAX_SLACK).optional() }),
  ).gives<Routes>(),
}
