import { derive } from '../../../../src/main/analysis/derive'
import { CDG } from '../../../../src/main/analysis/graph/cdg'
import { connect } from '../../../../src/main/analysis/graph/connect'
import { livePart } from '../../../../src/main/analysis/graph/part'
import { Writers } from '../../../../src/main/analysis/graph/writers'
import { SlicedSearch } from '../../../../src/main/analysis/proofs/complete-search'
import { RefiningSearch } from '../../../../src/main/analysis/proofs/refinement'
import { SaturatingSearch, type Treatment } from '../../../../src/main/analysis/proofs/saturated'
import { proveBySlicing } from '../../../../src/main/analysis/proofs/slicing'
import { WholeSearch } from '../../../../src/main/analysis/proofs/whole-search'
import { Symmetry } from '../../../../src/main/analysis/search/symmetry'
import type { Methods } from '../../../../src/main/analysis/strategy/methods'
import { depSearchStrategy, tryForwards, tryLiftedPaths } from '../../../../src/main/analysis/strategy/paths'
import { lowerBound } from '../../../../src/main/analysis/strategy/shorten'
import { autoStrategy, induceOnCounts } from '../../../../src/main/analysis/strategy/strategies'

export const WORK = 30_000
const EFFORT = 16

const proved = (proof) => proof && { proof }

function whole(methods: Methods) {
  methods.graph.CDGAssembly()
  return methods
}

const saturation = (treatment: Treatment) => (methods: Methods) =>
  new SaturatingSearch(methods.slice, treatment).decide()

const refinements = new WeakMap<Methods, RefiningSearch>()

/** The random models are small, so even two entities are merged. */
function refinementOf(methods: Methods) {
  if (!refinements.has(methods)) refinements.set(methods, new RefiningSearch(methods.slice, 2))
  return refinements.get(methods)
}

/** Stops the method at ever later points before it gets its full turn, as the rounds of `auto` do. */
const afterCuts = (method: (methods: Methods) => object | undefined) => (methods: Methods) => {
  for (let work = 7; work < WORK / 20; work *= 1.7) {
    const finding = methods.task.budget.within(work, () => method(methods))
    if (finding) return finding
  }
  return method(methods)
}

/** What a method has cleared counts also where it runs out of work. */
function clearing(methods: Methods, run: () => object | undefined, cleared: () => unknown[]) {
  return { ...methods.task.budget.within(WORK * 0.9, run), cleared: cleared().filter(Boolean) }
}

const induction = ({ inductions: [induction], known }: Methods) => induction.decide(known.given)

/** Each method on its own. It gives a proof, or steps, or a least number of steps, or what it has cleared, or nothing. */
export const METHODS: Record<string, (methods: Methods, leak?) => object | undefined> = {
  slicing: (methods) => proved(proveBySlicing(whole(methods).graph)),
  'slicing after sifting': ({ task, graph }) => {
    const sifted = new CDG(task, graph.goal, new Writers(task.model, true))
    connect(sifted, sifted.sink)
    return proved(proveBySlicing(sifted))
  },
  'h^max': (methods) => ({ leastSteps: whole(methods).maxHeuristic().fromStart()?.cost ?? Infinity }),
  projection: (methods) => {
    for (const vertex of whole(methods).graph.vertices.toReversed()) methods.projector.survives(vertex, EFFORT)
    return proved(proveBySlicing(methods.graph))
  },
  'projection on a partial graph': (methods) => {
    let needs = 0
    methods.graph.CDGAssembly(() => needs++ >= 2)
    return proved(methods.projector.prove(EFFORT))
  },
  'h^max with projection': (methods) => ({ leastSteps: lowerBound(whole(methods), EFFORT) }),
  saturation: saturation('nothing'),
  'saturation by creator': saturation('first creator'),
  'saturation by all arguments': saturation('all arguments'),
  'saturation after being cut off': afterCuts(({ saturations }) => (saturations[1] ?? saturations[0]).decide()),
  'saturation with costs': ({ task: { model, budget } }, leak) => {
    const { found, unknown } = derive({ model, leak }, {}, budget)
    const derivation = found.get('')
    return derivation ? { inputs: derivation.trace().steps, shortest: derivation.isShortest } : proved(!unknown)
  },
  'abstraction refinement': (methods) => refinementOf(methods).decide(),
  'abstraction refinement after being cut off': afterCuts((methods) => refinementOf(methods).decide()),
  'abstraction refinement by the cone': ({ slice }) => new RefiningSearch(slice, 2, 0).decide(),
  chase: saturation('chase'),
  satisfiability: (methods) =>
    clearing(
      methods,
      () => methods.solving.decide(0.5),
      () => [methods.solving.cleared],
    ),
  'satisfiability about a plan': (methods) => {
    methods.saturations[0].decide()
    return methods.focusedSolving?.decide(0.5)
  },
  'induction as written': ({ inductions: [induction], known }) => induction.proveAsWritten(known.given),
  induction,
  'induction on counts': (methods) => {
    // Compiling the slice shows whether anything counts.
    return methods.slice && induceOnCounts(methods)
  },
  'induction with guesses': afterCuts(({ inductions: [, guessing], known }) => guessing.decide(known.given)),
  'induction after being cut off': afterCuts(induction),
  'search with slicing and symmetry': (methods) =>
    new SlicedSearch(livePart(whole(methods).graph), methods.symmetry()).decide('breadth first'),
  'search of the slice': ({ slice }) => new SlicedSearch(slice, new Symmetry(slice)).decide('breadth first'),
  'focused search': ({ focus }) => focus.decide(),
  'focused search after being cut off': afterCuts(({ focus }) => focus.decide()),
  'search of the whole model': ({ task, graph }) => new WholeSearch(task, graph.goal).decide(),
  depsearch: depSearchStrategy,
  'depsearch on the lifted graph': (methods) => methods.task.budget.within(WORK / 4, () => tryLiftedPaths(methods, 1)),
  'depsearch forwards': (methods) => methods.task.budget.within(WORK / 4, () => tryForwards(methods, 1)),
  auto: (methods) =>
    clearing(
      methods,
      () => autoStrategy(methods),
      () => [methods.clearance.unlimited, methods.clearance.limited],
    ),
  'auto after being cut off': afterCuts(autoStrategy),
}

/** These never say "safe". */
export const FINDERS = [
  'depsearch',
  'depsearch on the lifted graph',
  'depsearch forwards',
  'chase',
  'satisfiability about a plan',
]
