import { z } from 'zod'
import { takes } from '../channel'
import type { Repair, Switch } from '../repair'
import { id } from '../schemas'
import { jobId } from './jobs'

export const repairChannels = {
  /** What the run's witness relies on. */
  'repair.switches': takes(z.object({ runId: id })).gives<Switch[]>(),
  /** Has the run's own budgets. Rules that the revision before lacks are cut first. */
  'repair.find': takes(z.object({ jobId, runId: id })).gives<Repair>(),
}
