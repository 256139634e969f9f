import type { ReachQuestion, ReachResult, RunOptions } from '../../../shared/api/question'
import type { ReachedType, ReachGraph } from '../../../shared/api/reach-graph'
import type { Progress } from '../../../shared/api/result'
import type { Policy } from '../../families/policy'
import { answerReach } from '../answer'

function packed({
  reached,
  paths = {},
  edges = [],
  unknown,
  gaps,
  assumed,
  assumptions,
  warnings = [],
}: ReachResult): ReachGraph {
  const steps = new Map(Object.entries(reached))
  const types = Object.entries(paths)
    .map(([name, path]): ReachedType => ({ name, steps: steps.get(name) ?? 0, path, next: [] }))
    .sort((a, b) => a.steps - b.steps || (a.name < b.name ? -1 : 1))
  const indexes = new Map(types.map(({ name }, index) => [name, index]))
  for (const { from, to } of edges) types[indexes.get(from) as number]?.next.push(indexes.get(to) as number)
  return { types, unknown, gaps, assumed, assumptions, warnings }
}

/** All that can be reached, packed for the Reach screen. */
export function reachGraph(
  policy: Policy,
  { question, options }: { question: ReachQuestion; options: RunOptions },
  onProgress: (progress: Progress) => void,
): ReachGraph {
  return packed(answerReach(policy, question, options, { onProgress, graph: true }))
}
