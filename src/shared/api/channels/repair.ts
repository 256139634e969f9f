import { z } from 'zod'
import { takes } from '../channel'
import { MAX_SAVED_QUESTIONS } from '../limits'
import type { Run } from '../records'
import type { FixForms, Repair, Switch } from '../repair'
import { id, question } from '../schemas'
import { jobId } from './jobs'

const keep = z.array(z.object({ name: z.string(), question })).max(MAX_SAVED_QUESTIONS)

export const repairChannels = {
  /** What the run's witness relies on. */
  'repair.switches': takes(z.object({ runId: id })).gives<Switch[]>(),
  /** The last that was found for the run. */
  'repair.stored': takes(z.object({ runId: id })).gives<Repair | null>(),
  /** Has the run's own budgets, and is stored. Rules that the revision before lacks are cut first. */
  'repair.find': takes(z.object({ jobId, runId: id, keep: keep.optional() })).gives<Repair>(),
  /** The cuts of `question` as files, for the run's revision. */
  'repair.forms': takes(z.object({ jobId, runId: id, question })).gives<FixForms>(),
  /** Makes those cuts in the policy's text, as a new revision, and gives the run that asks it the question without them. */
  'repair.apply': takes(z.object({ runId: id, question })).gives<Run>(),
}
