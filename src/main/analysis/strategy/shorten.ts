import { livePart } from '../graph/part'
import { SlicedSearch } from '../proofs/complete-search'
import { changedAtoms, type Node } from '../search/state-space'
import type { Step } from '../solve/world'
import type { Methods } from './methods'
import { proveByRelaxation } from './strategies'

const BOUND_WORK = 200_000
const PLAIN_SEARCH_WORK = 200_000

/** A witness of least length: the one given, once no shorter one is possible, or the shortest that there is. */
export function shortestWitness(methods: Methods, known: readonly Step[], effort: number): readonly Step[] {
  const { graph, task } = methods
  if (known.length <= 1) return known
  graph.CDGAssembly()
  // The bound only spares a search, which in a small model can be much the cheaper of the two.
  const bound = task.budget.within(BOUND_WORK * effort, () => proveByRelaxation(methods, effort))
  if (bound && 'leastSteps' in bound && bound.leastSteps >= known.length) return known

  const searchBelow = (leastSteps: (node: Node, search: SlicedSearch) => number): readonly Step[] => {
    const search = new SlicedSearch(livePart(graph), methods.symmetry())
    const isHopeless = (node: Node): boolean =>
      node.depth + 1 >= known.length || node.depth + leastSteps(node, search) >= known.length
    const found = search.run({ prune: isHopeless })
    return found === 'exhausted' ? known : found
  }
  const relaxation = methods.relaxation()
  const byRelaxation = (node: Node, { space }: SlicedSearch): number => {
    space.enter(node)
    return relaxation.leastSteps(changedAtoms(node))
  }
  // Estimating costs far more than a state does, so it is kept for spaces that are not small.
  return task.budget.within(PLAIN_SEARCH_WORK * effort, () => searchBelow(() => 1)) ?? searchBelow(byRelaxation)
}
