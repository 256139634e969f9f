import { z } from 'zod'
import { takes } from '../channel'
import { MAX_NOTES_LENGTH } from '../limits'
import type { Run } from '../records'
import { id } from '../schemas'

export const gapChannels = {
  /**
   * For every audit and question of the project, or no longer. The saved questions that this may change are asked again,
   * and so is that of `runId`, whose new run it gives.
   */
  'gaps.assume': takes(
    z.object({
      projectId: id,
      gapIds: z.array(z.string().min(1).max(MAX_NOTES_LENGTH)).min(1),
      isAssumed: z.boolean(),
      runId: id.optional(),
    }),
  ).gives<Run | null>(),
}
