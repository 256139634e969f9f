// The shapes that runs and audits have in common in a project file.

import { z } from 'zod'

/** Up to the last that a `Date` can hold. */
export const time = z.int().min(0).max(8.64e15)
export const count = z.int().nonnegative()
export const texts = z.array(z.string())
export const textByName = z.record(z.string(), z.string())

export const stop = z.object({
  reason: z.enum(['time', 'memory', 'cancelled', 'inconclusive', 'incomplete']),
  covered: texts,
  advice: z.string(),
})

const gap = z.object({
  id: z.string(),
  what: z.string(),
  remedy: z.string(),
  digest: z.string().optional(),
  isAside: z.boolean().optional(),
  sources: texts.optional(),
  targets: texts.optional(),
})

export const gapLists = { gaps: z.array(gap).min(1).optional(), assumed: z.array(gap).min(1).optional() }
