import { DEFAULT_OPTIONS, type Question } from '../../../shared/api/question'
import type { DependencyGraph } from '../../../shared/api/result'
import { mergeAlike } from '../../../shared/tailoring/simplify-graph'
import { previewGraph } from '../../analysis/preview'
import type { Policy } from '../../families/policy'
import { answer } from '../answer'

const BRIEF_SEARCH = { ...DEFAULT_OPTIONS, timeoutSeconds: 10 }

/** The dependency graph before a run. Where an importer's rules can only be listed forwards, a brief search draws it. */
export function previewQuestion(policy: Policy, question: Question): DependencyGraph {
  const { model, leak } = policy.pose(question)
  const graph = previewGraph(model, leak)
  const isStuck = graph.truncated && graph.nodes.every(({ kind }) => kind !== 'command')
  const { nodes, edges, truncated } =
    (isStuck && answer(policy, question, BRIEF_SEARCH, { graph: true }).graph) || graph
  return mergeAlike({
    nodes: nodes.map((node) => ({ ...node, steps: [] })),
    edges: edges.map((edge) => ({ ...edge, onWitness: false })),
    truncated,
  })
}
