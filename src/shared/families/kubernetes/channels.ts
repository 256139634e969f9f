import type { ChannelKit } from '../../api/channels/kit'

const MOST_PER_PAGE = 500

export interface ClusterNames {
  /** As `--from` takes them. Those that the user's own objects name come first. */
  subjects: { name: string; note: string }[]
  verbs: string[]
  resources: string[]
  namespaces: string[]
}

export interface ListingFilter {
  /** Where it is not empty, only what this one holds is listed. */
  subject: string
  /** Words that a row must all have. */
  search: string
  withDefaults: boolean
  offset: number
  limit: number
}

export interface Listing<Row> {
  rows: Row[]
  total: number
}

export interface ListedRule {
  role: string
  verbs: string[]
  resources: string[]
  names: string[]
  /** Where the filter's subject holds it. */
  scope?: string
  /** File and line. The defaults that Leakpath adds have none. */
  place?: string
}

export interface ListedBinding {
  binding: string
  role: string
  /** The role is not in the input. */
  isMissing?: true
  subjects: string[]
  place?: string
}

export function kubernetesChannels({ z, takes, ofRevision }: ChannelKit) {
  const filter = ofRevision.extend({
    subject: z.string(),
    search: z.string(),
    withDefaults: z.boolean(),
    offset: z.int().nonnegative(),
    limit: z.int().positive().max(MOST_PER_PAGE),
  })
  return {
    'kubernetes.names': takes(ofRevision.extend({ namespace: z.string().optional() })).gives<ClusterNames>(),
    'kubernetes.rules': takes(filter).gives<Listing<ListedRule>>(),
    'kubernetes.bindings': takes(filter).gives<Listing<ListedBinding>>(),
  }
}
