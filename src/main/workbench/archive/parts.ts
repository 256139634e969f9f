// The shapes that runs and audits have in common in a project file.

import { z } from 'zod'

/** Up to the last that a `Date` can hold. */
export const time = z.int().min(0).max(8.64e15)
export const count = z.int().nonnegative()
export const texts = z.array(z.string())
export const textByName = z.record(z.string(), z.string())

export const stop = z.object({
  reason: z.enum(['time', 'memory', 'cancelled', 'inconclusive']),
  covered: texts,
  advice: z.string(),
})
