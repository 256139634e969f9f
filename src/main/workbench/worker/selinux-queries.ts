import { InputError } from '../../../shared/api/input-error'
import type { ReachQuestion, ReachResult, RunOptions } from '../../../shared/api/question'
import type { ReachedType, ReachGraph } from '../../../shared/api/reach-graph'
import type { Progress } from '../../../shared/api/result'
import type { RuleQuery, SelinuxQueries } from '../../../shared/api/selinux'
import type { Policy } from '../../families/policy'
import { answerReach } from '../../operations/answer'

function selinux(policy: Policy): SelinuxQueries {
  if (policy.kind !== 'selinux') throw new InputError('Only an SELinux policy can be asked this.')
  return policy as Policy & SelinuxQueries
}

function packed({ reached, paths = {}, edges = [], unknown, assumptions, warnings = [] }: ReachResult): ReachGraph {
  const steps = new Map(Object.entries(reached))
  const types = Object.entries(paths)
    .map(([name, path]): ReachedType => ({ name, steps: steps.get(name) ?? 0, path, next: [] }))
    .sort((a, b) => a.steps - b.steps || (a.name < b.name ? -1 : 1))
  const indexes = new Map(types.map(({ name }, index) => [name, index]))
  for (const { from, to } of edges) types[indexes.get(from) as number]?.next.push(indexes.get(to) as number)
  return { types, unknown, assumptions, warnings }
}

export const selinuxQueries = {
  selinuxNames: (policy: Policy, _input: null) => selinux(policy).names(),
  selinuxContexts: (policy: Policy, _input: null) => selinux(policy).contexts(),
  selinuxType: (policy: Policy, name: string) => selinux(policy).describeType(name),
  selinuxRules: (policy: Policy, query: RuleQuery) => selinux(policy).searchRules(query),
  selinuxSnapshot: (policy: Policy, text: string) => selinux(policy).readSnapshot(text),
  reachGraph: (
    policy: Policy,
    { question, options }: { question: ReachQuestion; options: RunOptions },
    onProgress: (progress: Progress) => void,
  ) => packed(answerReach(policy, question, options, { onProgress, graph: true })),
}
