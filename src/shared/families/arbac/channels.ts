import type { ChannelKit } from '../../api/channels/kit'

export const LISTED_SECTIONS = ['CA', 'CR', 'UA'] as const
export type ListedSection = (typeof LISTED_SECTIONS)[number]

const MOST_PER_PAGE = 500

export interface ArbacEntry {
  /** With its section, as `--cut-rule` takes it. */
  text: string
  /** The administrative role of a rule, or the user of an assignment. */
  first: string
  /** What the user must hold and must not, for a rule that gives a role. */
  holds: string[]
  lacks: string[]
  role: string
}

export interface ArbacEntries {
  entries: ArbacEntry[]
  total: number
  /** Why entries cannot be changed in the policy's own text, where they cannot. */
  whyFixed?: string
}

export function arbacChannels({ z, takes, ofRevision }: ChannelKit) {
  return {
    'arbac.names': takes(ofRevision).gives<{ users: string[]; roles: string[] }>(),
    /** Those that have every word of `search`, in the order of the file. */
    'arbac.entries': takes(
      ofRevision.extend({
        section: z.enum(LISTED_SECTIONS),
        search: z.string(),
        offset: z.int().nonnegative(),
        limit: z.int().positive().max(MOST_PER_PAGE),
      }),
    ).gives<ArbacEntries>(),
  }
}
