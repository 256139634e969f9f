import type { ZodType } from 'zod'
import type { ChannelKit } from '../../api/channels/kit'
import {
  MAX_RULES_PER_PAGE,
  type RulePage,
  type RuleQuery,
  SELINUX_RULE_KINDS,
  type SelinuxNames,
  type SelinuxTypeDetails,
  type SnapshotContents,
} from './queries'

export function selinuxChannels({ z, takes, ofRevision, switches }: ChannelKit) {
  const ruleQuery = z.strictObject({
    kinds: z.array(z.enum(SELINUX_RULE_KINDS)).optional(),
    source: z.string().optional(),
    target: z.string().optional(),
    direct: z.boolean().optional(),
    class: z.string().optional(),
    permissions: z.array(z.string()).optional(),
    boolean: z.string().optional(),
    bools: switches.optional(),
    offset: z.int().nonnegative().optional(),
    limit: z.int().positive().max(MAX_RULES_PER_PAGE).optional(),
  } satisfies Record<keyof RuleQuery, ZodType>)
  return {
    'selinux.names': takes(ofRevision).gives<SelinuxNames>(),
    /** A valid context for each user, role and type that go together. */
    'selinux.contexts': takes(ofRevision).gives<string[]>(),
    'selinux.type': takes(ofRevision.extend({ name: z.string() })).gives<SelinuxTypeDetails>(),
    'selinux.rules': takes(ofRevision.extend({ query: ruleQuery })).gives<RulePage>(),
    'selinux.snapshot': takes(ofRevision.extend({ text: z.string() })).gives<SnapshotContents>(),
  }
}
