import { z } from 'zod'
import { takes } from '../channel'
import type { ReachGraph } from '../reach-graph'
import { id, question, runOptions, uploads } from '../schemas'
import {
  MAX_RULES_PER_PAGE,
  type RulePage,
  type RuleQuery,
  SELINUX_RULE_KINDS,
  type SelinuxNames,
  type SelinuxTypeDetails,
  type SnapshotContents,
} from '../selinux'
import { jobId } from './jobs'

const ofRevision = z.object({ revisionId: id })

const ruleQuery = z.strictObject({
  kinds: z.array(z.enum(SELINUX_RULE_KINDS)).optional(),
  source: z.string().optional(),
  target: z.string().optional(),
  direct: z.boolean().optional(),
  class: z.string().optional(),
  permissions: z.array(z.string()).optional(),
  boolean: z.string().optional(),
  bools: question.shape.bools,
  offset: z.int().nonnegative().optional(),
  limit: z.int().positive().max(MAX_RULES_PER_PAGE).optional(),
} satisfies Record<keyof RuleQuery, z.ZodType>)

const reachQuestion = question.omit({ leak: true, reach: true, access: true }).extend({ to: z.string().optional() })

export const selinuxChannels = {
  'selinux.names': takes(ofRevision).gives<SelinuxNames>(),
  /** A valid context for each user, role and type that go together. */
  'selinux.contexts': takes(ofRevision).gives<string[]>(),
  'selinux.type': takes(ofRevision.extend({ name: z.string() })).gives<SelinuxTypeDetails>(),
  'selinux.rules': takes(ofRevision.extend({ query: ruleQuery })).gives<RulePage>(),
  'selinux.snapshot': takes(ofRevision.extend({ text: z.string() })).gives<SnapshotContents>(),
  /** The text of saved listings, in whatever encoding they are, one after the other. */
  'selinux.readListings': takes(z.object({ files: uploads })).gives<string>(),
  /** A job. One that is cancelled or over budget gives a graph that says it is incomplete. */
  'selinux.reach': takes(
    ofRevision.extend({ jobId, question: reachQuestion, options: runOptions }),
  ).gives<ReachGraph>(),
}
