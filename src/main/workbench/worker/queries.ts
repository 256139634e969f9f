import { InputError } from '../../../shared/api/input-error'
import type { Question, RunOptions } from '../../../shared/api/question'
import type { Progress } from '../../../shared/api/result'
import { familyOf } from '../../../shared/families'
import type { FamilyChannels, PolicyKind } from '../../../shared/families/family'
import type { Policy } from '../../families/policy'
import { answer } from '../../operations/answer'
import { countReachable } from '../../operations/reach/count'
import { reachGraph } from '../../operations/reach/graph'
import { findRoutes } from '../../operations/routes/routes'
import { vetOnly } from '../../operations/who/only'
import { auditQueries } from './audit-queries'
import { changeQueries } from './change-queries'
import type { fileQueries } from './file-queries'
import { tailoringQueries } from './tailoring-queries'

type Report = (progress: Progress) => void

function familyQuery(policy: Policy, { channel, input }: { channel: keyof FamilyChannels; input: unknown }): unknown {
  const query = policy.queries?.[channel]
  if (query) return query(input as never)
  throw new InputError(`Only ${familyOf(channel.split('.')[0] as PolicyKind).words.one} can be asked this.`)
}

/** What a worker can be asked about its opened policy. Inputs and outputs are plain data. */
export const queries = {
  countReachable: (policy: Policy, { question, options }: { question: Question; options: RunOptions }) =>
    countReachable(policy, question, options),
  info: (policy: Policy, _input: null) => policy.info(),
  /** Throws for a question that does not fit the policy. */
  vet: (policy: Policy, question: Question) => void (question.only ? vetOnly(policy, question) : policy.pose(question)),
  check: (policy: Policy, { question, options }: { question: Question; options: RunOptions }, onProgress: Report) =>
    answer(policy, question, options, { onProgress, graph: true }),
  ...changeQueries,
  ...auditQueries,
  reachGraph,
  routes: findRoutes,
  familyQuery,
  ...tailoringQueries,
} satisfies Record<string, (policy: Policy, input: never, onProgress: Report) => unknown>

type Queries = typeof queries & typeof fileQueries

export type QueryName = keyof Queries
export type QueryInput<Name extends QueryName> = Parameters<Queries[Name]>[1]
export type QueryOutput<Name extends QueryName> = Awaited<ReturnType<Queries[Name]>>
