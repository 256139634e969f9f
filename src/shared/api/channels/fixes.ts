import { z } from 'zod'
import type { FindingRepair } from '../audit'
import { takes } from '../channel'
import type { Revision } from '../records'
import type { FixForms } from '../repair'
import { id, question } from '../schemas'
import { jobId } from './jobs'

/** `question` has the cuts. `isPartial` is for a change that is not meant to make it safe. */
const fix = { revisionId: id, question, isPartial: z.boolean().optional() }

/** Fixes for the findings of a revision's stored audit. */
export const fixChannels = {
  /** A job, whose progress carries the fixes so far. */
  'fixes.find': takes(z.object({ jobId, revisionId: id, findingId: z.string().min(1).max(64) })).gives<FindingRepair>(),
  'fixes.forms': takes(z.object({ jobId, ...fix })).gives<FixForms>(),
  /** Makes the cuts, as a new revision. */
  'fixes.apply': takes(z.object(fix)).gives<Revision>(),
}
