// The turns of fDepSearch, which `auto` gives it among the other methods and `depsearch` gives it alone.

import type { FDepSearch } from '../depsearch/fdepsearch'
import { followForwards } from '../depsearch/forwards'
import { connect, connectSideNeeds } from '../graph/connect'
import type { Finding, Leak } from '../proofs/finding'
import type { Symmetry } from '../search/symmetry'
import type { Step } from '../solve/world'
import type { Methods } from './methods'

import { GROWTH, scaled, WORK } from './work'

const DEPSEARCH = 'fDepSearch'
const PATHS_PER_ROUND = 2
/** After this many paths in a row with no new state, more of them are unlikely to help. */
const MOST_FRUITLESS_PATHS = 200

export const foundByPath = (steps: Step[]): Leak => ({ method: DEPSEARCH, steps, shortest: false })

export function grow({ graph, task: { budget } }: Methods, effort: number): void {
  budget.phase = 'Building the dependency graph'
  budget.within(WORK.graph * effort, () => graph.CDGAssembly())
  if (!graph.isComplete) budget.within(scaled(WORK.connecting, graph) * effort, () => connect(graph, graph.sink))
}

/** Whether it is complete after a little more work. */
export function isGraphSmall({ graph, task: { budget } }: Methods): boolean {
  budget.within(WORK.smallGraph, () => graph.CDGAssembly())
  return graph.isComplete
}

type PathsTried = Step[] | 'failed' | 'blocked'

function followPaths(search: FDepSearch, effort: number, symmetry: () => Symmetry | undefined): PathsTried {
  for (let count = 0; count < PATHS_PER_ROUND * effort && search.fruitless < MOST_FRUITLESS_PATHS; count++) {
    const tried = search.tryPath(symmetry)
    if (tried !== 'failed') return tried
  }
  return 'failed'
}

function pathsTurn({ task: { budget }, tried }: Methods, work: number, run: () => PathsTried): PathsTried {
  budget.phase = 'Following paths to the leak'
  tried.add(DEPSEARCH)
  return budget.within(work, run) ?? 'failed'
}

export function tryPaths(methods: Methods, effort: number): PathsTried {
  return pathsTurn(methods, WORK.paths * effort, () => {
    if (!methods.graph.isComplete) connectSideNeeds(methods.graph)
    return followPaths(methods.depSearch, effort, () => methods.symmetry())
  })
}

/** Broadening looks at few members of any long list, so symmetry would cost more than it saves. */
export function tryLiftedPaths(methods: Methods, effort: number): Leak | undefined {
  const tried = pathsTurn(methods, WORK.liftedPaths * effort, () =>
    followPaths(methods.liftedDepSearch, effort, () => undefined),
  )
  return Array.isArray(tried) ? foundByPath(tried) : undefined
}

/** For a model in which far more could lead to the leak than can be done at the start. */
export function tryForwards(methods: Methods, effort: number): Leak | undefined {
  const { world } = methods.task
  const tried = pathsTurn(
    methods,
    WORK.forwards * effort,
    () => world.tentatively(() => followForwards(methods.liftedGraph)) ?? 'failed',
  )
  return Array.isArray(tried) ? foundByPath(tried) : undefined
}

/** fDepSearch alone: a leak, or nothing once it has run out of paths. */
export function depSearchStrategy(methods: Methods): Finding | undefined {
  for (let effort = 1; ; effort *= GROWTH) {
    // Few commands can still have very many labels, such as verbs, resources and names, and then the graph is never done.
    const isLifted = methods.isLarge || (methods.hasFewCommands && !isGraphSmall(methods))
    const leak = isLifted && (tryLiftedPaths(methods, 2 * effort) ?? tryForwards(methods, effort))
    if (leak) return leak
    grow(methods, effort)
    const outcome = tryPaths(methods, effort)
    if (Array.isArray(outcome)) return foundByPath(outcome)
    const isSpent = methods.depSearch.fruitless >= MOST_FRUITLESS_PATHS
    if (methods.graph.isComplete && (outcome === 'blocked' || isSpent)) return undefined
    if (!methods.graph.isComplete) methods.depSearch.fruitless = 0
  }
}
