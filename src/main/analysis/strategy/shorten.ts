import { mentionsOf } from '../compile/mentions'
import { livePart } from '../graph/part'
import { SlicedSearch } from '../proofs/complete-search'
import type { PlanLimits } from '../relaxation/options'
import { changedAtoms, type Node } from '../search/state-space'
import type { Step } from '../solve/world'
import { trim } from '../witness/trim'
import type { Methods } from './methods'

const BOUND_WORK = 200_000
const REPLANNING_WORK = 150_000
const PLAIN_SEARCH_WORK = 200_000

/**
 * In a large state, the first witness to be found may make detours that leaving out steps cannot remove. So fDepSearch
 * plans again: among the entities that the witness names, which are few enough to weigh every choice, and then among
 * all for as long as that gives fewer steps. `onShorter` hears of every gain.
 */
export function replan(methods: Methods, witness: readonly Step[], onShorter: (steps: Step[]) => void): void {
  const { task, goal } = methods
  let { length } = witness
  const keep = (steps: Step[]): void => {
    if (steps.length >= length) return
    length = steps.length
    onShorter(steps)
  }
  const tryWithin = (limits: PlanLimits): void => {
    const steps =
      length > 1 && task.budget.within(REPLANNING_WORK, () => methods.depSearchWithin(limits).tryPath(() => undefined))
    if (!Array.isArray(steps)) return
    keep(steps)
    trim(task, goal, steps, keep)
  }
  const named = [...witness.flatMap(({ args }) => args), ...mentionsOf([goal]).constants, ...task.labels()]
  if (length > 2) tryWithin({ focus: new Set(named), mostSteps: length - 1 })
  for (let before = Number.POSITIVE_INFINITY; length < before; ) {
    before = length
    tryWithin({ mostSteps: length - 1 })
  }
}

/** No leak takes fewer steps. It is h^max, raised by what projection shows about each plan. The graph must be complete. */
export function lowerBound(methods: Methods, effort: number): number {
  for (;;) {
    const plan = methods.maxHeuristic().fromStart()
    if (!plan) return Number.POSITIVE_INFINITY
    if (!methods.projector.examinePlan(plan, effort)) return plan.cost
  }
}

/** A witness of least length: the one given, once no shorter one is possible, or the shortest that there is. */
export function shortestWitness(methods: Methods, known: readonly Step[], effort: number): readonly Step[] {
  const { graph, task } = methods
  if (known.length <= 1) return known
  graph.CDGAssembly()
  // The bound only spares a search, which in a small model can be much the cheaper of the two.
  const bound = task.budget.within(BOUND_WORK * effort, () => lowerBound(methods, effort))
  if (bound !== undefined && bound >= known.length) return known

  const searchBelow = (leastSteps: (node: Node, search: SlicedSearch) => number): readonly Step[] => {
    const search = new SlicedSearch(livePart(graph), methods.symmetry())
    const isHopeless = (node: Node): boolean =>
      node.depth + 1 >= known.length || node.depth + leastSteps(node, search) >= known.length
    const found = search.run({ prune: isHopeless })
    return found === 'exhausted' ? known : found
  }
  const heuristic = methods.maxHeuristic()
  const byHeuristic = (node: Node, { space }: SlicedSearch): number => {
    space.enter(node)
    return heuristic.leastSteps(changedAtoms(node))
  }
  // Estimating costs far more than a state does, so it is kept for spaces that are not small.
  return task.budget.within(PLAIN_SEARCH_WORK * effort, () => searchBelow(() => 1)) ?? searchBelow(byHeuristic)
}
