// strategy/ decides which method runs when, and with how much work.

import type { Proof } from '../../../shared/api/result'
import { connect, connectSideNeeds } from '../graph/connect'
import { type Finding, SlicedSearch } from '../proofs/complete-search'
import type { Step } from '../solve/world'
import type { Methods } from './methods'

/** Each method's allowance in the first round. It grows by `GROWTH` with every round, so no method starves another. */
const WORK = {
  graph: 40_000,
  connecting: 3_000_000,
  projection: 20_000_000,
  plainPath: 300_000,
  paths: 3_000_000,
  relaxation: 1_000_000,
  search: 300_000,
  induction: 300_000,
}
const GROWTH = 4
const GLANCE = { vertices: 100, work: 6000 }
const PATHS_PER_ROUND = 2
/** After this many paths in a row with no new state, more of them are unlikely to help. */
const MOST_FRUITLESS_PATHS = 200

function grow({ graph, task: { budget } }: Methods, effort: number): void {
  budget.phase = 'Building the dependency graph'
  // Squared, because a graph is finite and nothing can be ruled out for entities until it is whole.
  budget.within(WORK.graph * effort * effort, () => graph.CDGAssembly())
  if (!graph.isComplete) budget.within(WORK.connecting * effort, () => connect(graph, graph.sink))
}

function tryPaths(methods: Methods, effort: number): Step[] | 'failed' | 'blocked' {
  const { budget } = methods.task
  budget.phase = 'Following paths to the leak'
  const tryAll = (): Step[] | 'failed' | 'blocked' => {
    if (!methods.graph.isComplete) connectSideNeeds(methods.graph)
    for (
      let count = 0;
      count < PATHS_PER_ROUND * effort && methods.depSearch.fruitless < MOST_FRUITLESS_PATHS;
      count++
    ) {
      const outcome = methods.depSearch.tryPath(() => methods.symmetry())
      if (outcome !== 'failed') return outcome
    }
    return 'failed'
  }
  return budget.within(WORK.paths * effort, tryAll) ?? 'failed'
}

/** fDepSearch alone: a leak, or nothing once it has run out of paths. */
export function depSearchStrategy(methods: Methods): Finding | undefined {
  for (let effort = 1; ; effort *= GROWTH) {
    grow(methods, effort)
    const outcome = tryPaths(methods, effort)
    if (Array.isArray(outcome)) return { steps: outcome, shortest: false }
    const isSpent = methods.depSearch.fruitless >= MOST_FRUITLESS_PATHS
    if (methods.graph.isComplete && (outcome === 'blocked' || isSpent)) return undefined
    if (!methods.graph.isComplete) methods.depSearch.fruitless = 0
  }
}

/** Relaxed reachability, with projection brought to bear on each way to the leak that it leaves open. */
export function proveByRelaxation(methods: Methods, effort: number): { proof: Proof } | { leastSteps: number } {
  for (;;) {
    const outcome = methods.relaxation().fromStart()
    if ('proof' in outcome) return outcome
    if (!methods.projector.examineWay(outcome.way, effort)) return { leastSteps: outcome.way.cost }
  }
}

/** Each way of widening has its own allowance, since any of them may go on for ever. */
function proveByInduction({ inductions, task: { budget } }: Methods, effort: number): Proof | undefined {
  budget.phase = 'Working backwards from the leak'
  for (const induction of inductions) {
    const proof = budget.within(WORK.induction * effort, () => induction.prove())
    if (proof) return proof
  }
  return undefined
}

/** Where nothing has to be absent, a long path mostly just works, and examining its vertices first would be wasted. */
function tryPlainPath(methods: Methods): Step[] | undefined {
  const { graph, task } = methods
  const isPlain =
    graph.isComplete && graph.vertices.length > GLANCE.vertices && graph.needs.all.every(({ positive }) => positive)
  const outcome =
    isPlain && task.budget.within(WORK.plainPath, () => methods.depSearch.tryPath(() => methods.symmetry()))
  return Array.isArray(outcome) ? outcome : undefined
}

/** A brief search, which settles a tiny model sooner than any path could, and with a shortest witness. */
function glance(methods: Methods): Finding | undefined {
  const { graph, task } = methods
  if (!graph.isComplete || graph.vertices.length > GLANCE.vertices) return undefined
  return task.budget.within(GLANCE.work, () => new SlicedSearch(graph, methods.symmetry()).decide('breadth first'))
}

/** All methods in turn, the cheapest first, until one of them decides or the budget ends the run. */
export function autoStrategy(methods: Methods): Finding {
  const { graph, task } = methods
  const { budget } = task
  for (let effort = 1; ; effort *= GROWTH) {
    grow(methods, effort)
    const steps = effort === 1 ? tryPlainPath(methods) : undefined
    if (steps) return { steps, shortest: false }
    budget.phase = 'Ruling out commands by projection'
    const proof = budget.within(WORK.projection * effort, () => methods.projector.prove(effort))
    if (proof) return { proof }
    const glimpse = effort === 1 ? glance(methods) : undefined
    if (glimpse && 'steps' in glimpse) return glimpse
    const outcome = glimpse ? 'blocked' : tryPaths(methods, effort)
    if (Array.isArray(outcome)) return { steps: outcome, shortest: false }
    if (!graph.isComplete) continue
    budget.phase = 'Checking relaxed reachability'
    const relaxed = budget.within(WORK.relaxation * effort, () => proveByRelaxation(methods, effort))
    if (relaxed && 'proof' in relaxed) return relaxed
    // Held back until now, since the other methods give the better reason.
    if (glimpse) return glimpse
    budget.phase = 'Searching all states'
    const finding = budget.within(WORK.search * effort * 2, () =>
      new SlicedSearch(graph, methods.symmetry()).decide('best first'),
    )
    if (finding) return finding
    const invariant = proveByInduction(methods, effort)
    if (invariant) return { proof: invariant }
  }
}
