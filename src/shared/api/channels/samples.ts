import { z } from 'zod'
import { takes } from '../channel'
import type { Sample } from '../records'
import { nothing } from '../schemas'

export const sampleChannels = {
  'samples.list': takes(nothing).gives<Sample[]>(),
  /** Makes the sample's project, or finds it, and asks its question where it has one. */
  'samples.open': takes(z.object({ sampleId: z.string() })).gives<{ projectId: number; runId: number | null }>(),
}
