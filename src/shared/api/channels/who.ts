import { z } from 'zod'
import { takes } from '../channel'
import { id, question, runOptions } from '../schemas'
import type { TenantMatrix } from '../tenants'
import type { Cast, WhoMatrix, WhoResult } from '../who'
import { jobId } from './jobs'

const asking = z.object({ jobId, revisionId: id, question, options: runOptions })

export const whoChannels = {
  'who.cast': takes(z.object({ revisionId: id })).gives<Cast>(),
  'who.list': takes(asking).gives<WhoResult>(),
  'who.matrix': takes(asking).gives<WhoMatrix>(),
  'who.tenants': takes(asking).gives<TenantMatrix>(),
}
