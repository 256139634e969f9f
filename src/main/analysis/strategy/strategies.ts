// strategy/ decides which method runs when, and with how much work.

import { livePart } from '../graph/part'
import { clearedSteps, METHOD as SEARCH_METHOD, SlicedSearch } from '../proofs/complete-search'
import type { Finding } from '../proofs/finding'
import { METHOD as FOCUS } from '../proofs/focus/focus'
import { METHOD as INDUCTION_METHOD } from '../proofs/induction/wording'
import { METHOD as ABSTRACTION_REFINEMENT } from '../proofs/refinement'
import { METHOD as SATURATION_METHOD, type SaturatingSearch } from '../proofs/saturated'
import { METHOD as SOLVING_METHOD } from '../proofs/solving'
import type { Methods } from './methods'
import { foundByPath, grow, isGraphSmall, tryForwards, tryLiftedPaths, tryPaths } from './paths'
import { GROWTH, scaled, WORK } from './work'

const GLANCE = { vertices: 100, work: 6000 }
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
  const isGraphLarge = methods.isLarge && !isGraphSmall(methods)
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
