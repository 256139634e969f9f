import { z } from 'zod'
import { takes } from '../channel'
import type { ReachGraph } from '../reach-graph'
import { id, reachQuestion, runOptions } from '../schemas'
import { jobId } from './jobs'

export const reachChannels = {
  /** A job. One that is cancelled or over budget gives a graph that says it is incomplete. */
  'reach.explore': takes(
    z.object({ revisionId: id, jobId, question: reachQuestion, options: runOptions }),
  ).gives<ReachGraph>(),
}
