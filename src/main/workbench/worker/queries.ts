import type { Question, RunOptions } from '../../../shared/api/question'
import type { Progress } from '../../../shared/api/result'
import type { Policy } from '../../families/policy'
import { answer } from '../../operations/answer'
import { countReachable } from '../../operations/reach/count'
import { changeQueries } from './change-queries'
import type { fileQueries } from './file-queries'
import { selinuxQueries } from './selinux-queries'
import { tailoringQueries } from './tailoring-queries'

type Report = (progress: Progress) => void

/** What a worker can be asked about its opened policy. Inputs and outputs are plain data. */
export const queries = {
  countReachable: (policy: Policy, { question, options }: { question: Question; options: RunOptions }) =>
    countReachable(policy, question, options),
  info: (policy: Policy, _input: null) => policy.info(),
  /** Throws for a question that does not fit the policy. */
  vet: (policy: Policy, question: Question) => void policy.pose(question),
  check: (policy: Policy, { question, options }: { question: Question; options: RunOptions }, onProgress: Report) =>
    answer(policy, question, options, { onProgress, graph: true }),
  ...changeQueries,
  ...selinuxQueries,
  ...tailoringQueries,
} satisfies Record<string, (policy: Policy, input: never, onProgress: Report) => unknown>

type Queries = typeof queries & typeof fileQueries

export type QueryName = keyof Queries
export type QueryInput<Name extends QueryName> = Parameters<Queries[Name]>[1]
export type QueryOutput<Name extends QueryName> = Awaited<ReturnType<Queries[Name]>>
