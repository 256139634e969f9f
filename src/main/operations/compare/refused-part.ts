import type { CheckResult } from '../../../shared/api/question'
import type { DependencyGraph, GraphEdge } from '../../../shared/api/result'
import { replay } from '../../../shared/model/replay'
import type { Policy } from '../../families/policy'
import { identifier } from './side'

interface Answered {
  readonly policy: Policy
  readonly result: CheckResult
}

/** The index of the first step that the safe side refuses, or the witness's length where it only lacks the leak. */
function firstRefused(unsafe: Answered, safe: Answered): number {
  const { witness = [], leaked } = unsafe.result
  const { model, leak } = safe.policy.pose(safe.result.question)
  const [ours, theirs] = [identifier(unsafe.policy, safe.policy), identifier(safe.policy, unsafe.policy)]
  const names = new Map(model.commands.map(({ name }) => [theirs(name), name]))
  const inputs = witness.map(({ command, args }) => ({
    command: names.get(ours(command)) ?? '',
    args,
  }))
  const outcome = replay(model, leak, inputs, leaked)
  return !outcome.valid && outcome.failedStep ? outcome.failedStep - 1 : witness.length
}

/**
 * Marks the witness's edges from the step that the safe side refuses to the leak. A changed fact or
 * precondition can flip a verdict and leave the dependency graph itself as it was.
 */
export function markRefused(
  graph: DependencyGraph,
  unsafe: Answered,
  safe: Answered,
  change: GraphEdge['change'],
): DependencyGraph {
  const step = firstRefused(unsafe, safe)
  const first = graph.nodes.find(({ steps }) => steps.includes(step)) ?? graph.nodes.find(({ kind }) => kind === 'sink')
  const onWitness = graph.edges.filter((edge) => edge.onWitness)
  const after = new Set([first?.id])
  for (const id of after) for (const { from, to } of onWitness) if (from === id) after.add(to)
  const isMarked = ({ from, to }: GraphEdge): boolean => to === first?.id || after.has(from)
  return { ...graph, edges: graph.edges.map((edge) => (edge.onWitness && isMarked(edge) ? { ...edge, change } : edge)) }
}
