// strategy/ decides which method runs when, and with how much work.

import type { FDepSearch } from '../depsearch/fdepsearch'
import { followForwards } from '../depsearch/forwards'
import type { CDG } from '../graph/cdg'
import { connect, connectSideNeeds } from '../graph/connect'
import { livePart } from '../graph/part'
import { clearedSteps, METHOD as SEARCH_METHOD, SlicedSearch } from '../proofs/complete-search'
import type { Finding, Leak } from '../proofs/finding'
import { METHOD as FOCUS } from '../proofs/focus/focus'
import { METHOD as INDUCTION_METHOD } from '../proofs/induction/wording'
import { METHOD as ABSTRACTION_REFINEMENT } from '../proofs/refinement'
import { METHOD as SATURATION_METHOD, type SaturatingSearch } from '../proofs/saturated'
import { METHOD as SOLVING_METHOD } from '../proofs/solving'
import type { Symmetry } from '../search/symmetry'
import type { Step } from '../solve/world'
import type { Methods } from './methods'

/** Each method's allowance in the first round. It grows by `GROWTH` with every round, so no method starves another. */
const WORK = {
  smallGraph: 3000,
  graph: 40_000,
  connecting: 100_000,
  projection: 200_000,
  paths: 300_000,
  forwards: 600_000,
  liftedPaths: 500_000,
  briefSaturation: 30_000,
  refinement: 3_000_000,
  saturation: 1_000_000,
  induction: 300_000,
  guessing: 450_000,
  sharperSaturation: 500_000,
  search: 600_000,
  solving: 500_000,
}
/** Connecting and projection go through generated policies rule by rule, so they get this much more for each command. */
const WORK_PER_COMMAND = 100
export const DEPSEARCH = 'fDepSearch'
export const GROWTH = 4
const GLANCE = { vertices: 100, work: 6000 }
const PATHS_PER_ROUND = 2
/** After this many paths in a row with no new state, more of them are unlikely to help. */
const MOST_FRUITLESS_PATHS = 200

const foundByPath = (steps: Step[]): Leak => ({ method: DEPSEARCH, steps, shortest: false })

const scaled = (work: number, graph: CDG): number => work + WORK_PER_COMMAND * graph.commandCount

function grow({ graph, task: { budget } }: Methods, effort: number): void {
  budget.phase = 'Building the dependency graph'
  budget.within(WORK.graph * effort, () => graph.CDGAssembly())
  if (!graph.isComplete) budget.within(scaled(WORK.connecting, graph) * effort, () => connect(graph, graph.sink))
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

function tryPaths(methods: Methods, effort: number): PathsTried {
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
    const leak = methods.isLarge && (tryLiftedPaths(methods, 2 * effort) ?? tryForwards(methods, effort))
    if (leak) return leak
    grow(methods, effort)
    const outcome = tryPaths(methods, effort)
    if (Array.isArray(outcome)) return foundByPath(outcome)
    const isSpent = methods.depSearch.fruitless >= MOST_FRUITLESS_PATHS
    if (methods.graph.isComplete && (outcome === 'blocked' || isSpent)) return undefined
    if (!methods.graph.isComplete) methods.depSearch.fruitless = 0
  }
}

/** Where nothing has to be absent, saturation or a long path mostly just works, and examining its vertices first would be wasted. */
function isPlainlyLong({ graph }: Methods): boolean {
  return (
    graph.isComplete && graph.vertices.length > GLANCE.vertices && graph.needs.all.every(({ positive }) => positive)
  )
}

function searchBreadthFirst(methods: Methods): Finding {
  const search = new SlicedSearch(livePart(methods.graph), methods.symmetry())
  try {
    return search.decide('breadth first')
  } finally {
    methods.clearance.note({ steps: clearedSteps(search.space) })
  }
}

/** A brief search, which settles a tiny model sooner than any path could, and with a shortest witness. */
function glance(methods: Methods): Finding | undefined {
  const { graph, task } = methods
  if (!graph.isComplete || graph.vertices.length > GLANCE.vertices) return undefined
  methods.tried.add(SEARCH.method)
  return task.budget.within(GLANCE.work, () => searchBreadthFirst(methods))
}

function saturate(searches: readonly SaturatingSearch[]): Finding | undefined {
  for (const search of searches) {
    const finding = search.isSpent ? undefined : search.decide()
    if (finding) return finding
  }
  return undefined
}

export function induce({ inductions: [induction], known }: Methods): Finding | undefined {
  return induction.proveAsWritten(known.given) ?? induction.decide(known.given)
}

function induceWithGuesses({ inductions: [, guessing], known }: Methods): Finding | undefined {
  guessing.restart()
  return guessing.decide(known.given)
}

/** Only a proof is of use, since the steps of a leak would be in the other task's atoms. */
export function induceOnCounts({ counting }: Methods): Finding | undefined {
  const finding = counting && induce(counting)
  return finding && 'proof' in finding ? finding : undefined
}

function solve({ solving, clearance }: Methods, effort: number): Finding | undefined {
  try {
    return solving.decide(effort)
  } finally {
    clearance.note(solving.cleared)
  }
}

interface Turn {
  readonly method: string
  readonly phase: string
  readonly work: number
  isFor?(methods: Methods): boolean
  run(methods: Methods, effort: number): Finding | undefined
}

const SATURATION = { method: SATURATION_METHOD, phase: 'Deriving all that could ever hold' }
const INDUCTION = { method: INDUCTION_METHOD, phase: 'Working backwards from the leak', work: WORK.induction }
const SEARCH = { method: SEARCH_METHOD, phase: 'Searching all states' }
const SOLVING = { method: SOLVING_METHOD, phase: 'Asking the SAT solver', work: WORK.solving }

const COARSE_SATURATION: Turn = {
  ...SATURATION,
  work: WORK.saturation,
  run: ({ saturations }) => saturate(saturations.slice(0, 1)),
}

const REFINEMENT: Turn = {
  method: ABSTRACTION_REFINEMENT,
  phase: 'Merging entities that are alike',
  work: WORK.refinement,
  run: ({ refinement }) => refinement.decide(),
}

/** What follows where paths have not decided. Those that are sure to end come first. */
const LATER_TURNS: readonly Turn[] = [
  COARSE_SATURATION,
  // A large model has had this turn already.
  { ...REFINEMENT, work: WORK.saturation, isFor: ({ hasManyEntities, isLarge }) => hasManyEntities && !isLarge },
  { ...INDUCTION, run: induce },
  { ...INDUCTION, run: induceOnCounts },
  {
    method: FOCUS,
    phase: 'Following a few created entities',
    work: WORK.search,
    isFor: ({ slice }) => slice.creates,
    run: ({ focus }) => focus.decide(),
  },
  { ...SATURATION, work: WORK.sharperSaturation, run: ({ saturations }) => saturate(saturations.slice(1, -1)) },
  { ...SATURATION, work: WORK.sharperSaturation, run: ({ saturations }) => saturate(saturations.slice(-1)) },
  { ...INDUCTION, work: WORK.guessing, run: induceWithGuesses },
  { ...SOLVING, run: solve },
  {
    ...SEARCH,
    work: WORK.search,
    run: (methods) => methods.search().decide('best first'),
  },
  {
    ...SOLVING,
    run: (methods, effort) => (methods.solving.isInReach ? undefined : methods.focusedSolving?.decide(effort)),
  },
]

function take(turn: Turn, methods: Methods, effort: number): Finding | undefined {
  const { budget } = methods.task
  return budget.within(turn.work * effort, () => {
    if (turn.isFor?.(methods) === false) return undefined
    budget.phase = turn.phase
    methods.tried.add(turn.method)
    return turn.run(methods, effort)
  })
}

function isAssembled(graph: CDG): boolean {
  graph.CDGAssembly()
  return graph.isComplete
}

/** These three do not go through whole sets of entities, or stop soon if they do. */
function turnsForLargeState(methods: Methods, effort: number): Finding | undefined {
  return (
    take({ ...COARSE_SATURATION, work: WORK.briefSaturation }, methods, effort) ??
    take(REFINEMENT, methods, effort) ??
    tryLiftedPaths(methods, effort)
  )
}

/** Gives each method one turn, the cheapest first, until one of them decides. */
export function autoRound(methods: Methods, effort: number): Finding | undefined {
  const { budget } = methods.task
  // A graph that is quickly built gives the better reasons. One that is not would only keep the others waiting.
  const isGraphLarge = methods.isLarge && !budget.within(WORK.smallGraph, () => isAssembled(methods.graph))
  const first = isGraphLarge && turnsForLargeState(methods, effort)
  if (first) return first
  grow(methods, effort)
  const isLong = effort === 1 && isPlainlyLong(methods)
  const derived = isLong && take({ ...COARSE_SATURATION, isFor: ({ slice }) => !slice.creates }, methods, effort)
  if (derived) return derived
  const early = isLong ? tryPaths(methods, effort) : undefined
  if (Array.isArray(early)) return foundByPath(early)
  budget.phase = 'Ruling out commands by projection'
  methods.tried.add('projection')
  const proof = budget.within(scaled(WORK.projection, methods.graph) * effort, () => methods.projector.prove(effort))
  if (proof) return { proof }
  const glimpse = effort === 1 ? glance(methods) : undefined
  if (glimpse) return glimpse
  const large = methods.isLarge && !isGraphLarge && turnsForLargeState(methods, effort)
  if (large) return large
  const outcome = early ? 'blocked' : tryPaths(methods, effort)
  if (Array.isArray(outcome)) return foundByPath(outcome)
  let finding: Finding | undefined
  for (const turn of LATER_TURNS) finding ??= take(turn, methods, effort)
  return finding ?? (methods.isLarge ? tryForwards(methods, effort) : undefined)
}

/** The author's invariants, which get their turns too, since a proved one may be what a proof lacks. */
interface SideQuestions {
  upholdTogether(effort: number): void
  examine(effort: number): void
}

/** Round after round, until a method decides or the budget ends the run. */
export function autoStrategy(methods: Methods, invariants?: SideQuestions): Finding {
  for (let effort = 1; ; effort *= GROWTH) {
    invariants?.upholdTogether(effort)
    const finding = autoRound(methods, effort)
    if (finding) return finding
    invariants?.examine(effort)
  }
}
