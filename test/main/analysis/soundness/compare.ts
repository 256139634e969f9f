import { Budget } from '../../../../src/main/analysis/core/budget'
import { createEngine } from '../../../../src/main/analysis/engine'
import { CDG } from '../../../../src/main/analysis/graph/cdg'
import { connect } from '../../../../src/main/analysis/graph/connect'
import { Writers } from '../../../../src/main/analysis/graph/writers'
import { SlicedSearch } from '../../../../src/main/analysis/proofs/complete-search'
import { proveBySlicing } from '../../../../src/main/analysis/proofs/slicing'
import { WholeSearch } from '../../../../src/main/analysis/proofs/whole-search'
import { Methods } from '../../../../src/main/analysis/strategy/methods'
import { autoStrategy, depSearchStrategy, proveByRelaxation } from '../../../../src/main/analysis/strategy/strategies'
import { Task } from '../../../../src/main/analysis/task/task'
import { confirm } from '../../../../src/main/analysis/witness/confirm'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { replay } from '../../../../src/shared/model/replay'
import { breadthFirst } from '../../../support/breadth-first'
import { randomModel } from './random-model'

const MOST_STATES = 100
const MOST_CREATED = 6
const WORK = 30_000
const EFFORT = 16
const OPTIONS = { ...DEFAULT_OPTIONS, timeoutSeconds: 100, maxMemoryMb: 16_000 }

const proved = (proof) => proof && { proof }

function whole(methods: Methods) {
  methods.graph.CDGAssembly()
  return methods
}

/** Each method on its own. It gives a proof, or steps, or a least number of steps, or nothing. */
export const METHODS: Record<string, (methods: Methods) => object | undefined> = {
  slicing: (methods) => proved(proveBySlicing(whole(methods).graph)),
  'slicing after sifting': ({ task, graph }) => {
    const sifted = new CDG(task, graph.goal, new Writers(task.model, true))
    connect(sifted, sifted.sink)
    return proved(proveBySlicing(sifted))
  },
  'relaxed reachability': (methods) => {
    const outcome = whole(methods).relaxation().fromStart()
    return 'proof' in outcome ? outcome : { leastSteps: outcome.way.cost }
  },
  projection: (methods) => {
    for (const vertex of whole(methods).graph.vertices.toReversed()) methods.projector.survives(vertex, EFFORT)
    return proved(proveBySlicing(methods.graph))
  },
  'projection on a partial graph': (methods) => {
    let needs = 0
    methods.graph.CDGAssembly(() => needs++ >= 2)
    return proved(methods.projector.prove(EFFORT))
  },
  'relaxation with projection': (methods) => proveByRelaxation(whole(methods), EFFORT),
  'induction on parts': (methods) => proved(whole(methods).inductions[0].prove()),
  'induction, widened': (methods) => proved(whole(methods).inductions[1].prove()),
  'induction without memberships': (methods) => proved(whole(methods).inductions[2].prove()),
  'induction, exact': (methods) => proved(whole(methods).inductions[3].prove()),
  'induction after being cut off': (methods) => {
    const [, induction] = whole(methods).inductions
    for (let work = 7; work < WORK / 20; work *= 1.7) methods.task.budget.within(work, () => induction.prove())
    return proved(induction.prove())
  },
  'search with slicing and symmetry': (methods) =>
    new SlicedSearch(whole(methods).graph, methods.symmetry()).decide('breadth first'),
  'search of the whole model': ({ task, graph }) => new WholeSearch(task, graph.goal).decide(),
  depsearch: depSearchStrategy,
  auto: autoStrategy,
  'auto after being cut off': (methods) => {
    for (let work = 7; work < WORK / 20; work *= 1.7) methods.task.budget.within(work, () => autoStrategy(methods))
    return autoStrategy(methods)
  },
}

export interface Comparison {
  verdict: string
  /** The methods that proved safety, or found a leak. */
  decidedBy: string[]
  faults: string[]
  /** The length of a shortest witness, as plain search found it. */
  steps?: number
}

/** Compares every method with plain breadth-first search over the reference interpreter, on one random model. */
export function compare(seed: number, methodsToTry = METHODS, generate = randomModel): Comparison {
  const { model, leak } = generate(seed)
  const plain = breadthFirst(model, leak, { maxStates: MOST_STATES, maxCreated: MOST_CREATED })
  const faults: string[] = []
  const task = new Task(model, new Budget(OPTIONS))
  const goal = task.goal(leak)
  const findings = Object.entries(methodsToTry).flatMap(([name, method]) => {
    const finding = task.budget.within(name === 'depsearch' && !plain.inputs ? WORK / 10 : WORK, () =>
      method(new Methods(task, goal, seed)),
    )
    // This throws where the reference interpreter refuses the steps.
    if (finding?.steps) confirm(task, leak, goal, finding.steps)
    return finding ? { name, ...finding } : []
  })
  // Where plain search gave up, a replayed witness from any method still tells the truth.
  const lengths = [plain.inputs, ...findings.map(({ steps }) => steps)].flatMap((steps) => steps?.length ?? [])
  const fewest = Math.min(...lengths)
  for (const { name, proof, steps, shortest, leastSteps } of findings) {
    if (proof && lengths.length > 0) faults.push(`${name} says safe`)
    if (steps && shortest && steps.length > fewest) faults.push(`${name} calls ${steps.length} steps shortest`)
    if (leastSteps > fewest) faults.push(`${name} asks for at least ${leastSteps} steps`)
  }
  // What takes `auto` longer than the allowance shows in the tally as undecided.
  if (plain.verdict !== 'unknown' && findings.some(({ name }) => name === 'auto'))
    faults.push(...compareEngine(model, leak, plain, seed))
  const decidedBy = findings.filter(({ proof, steps }) => proof || steps).map(({ name }) => name)
  return { verdict: lengths.length > 0 ? 'unsafe' : plain.verdict, decidedBy, faults, steps: plain.inputs?.length }
}

function compareEngine(model, leak, plain, seed: number) {
  const faults: string[] = []
  for (const shortest of plain.inputs ? [false, true] : [false]) {
    const engine = createEngine({ ...OPTIONS, seed, shortest }, { graph: !shortest })
    const { verdict, witness, shortest: isShortest, graph } = engine.analyse(model, leak)
    if (verdict !== plain.verdict) faults.push(`the engine says ${verdict}`)
    if (!witness || !plain.inputs) continue
    if (shortest && !isShortest) faults.push('the engine does not establish the shortest witness')
    if (isShortest && witness.length !== plain.inputs.length)
      faults.push(`the engine calls ${witness.length} steps shortest`)
    if (witness.some((_, at) => replay(model, leak, witness.toSpliced(at, 1)).valid)) faults.push('a step is needless')
    if (graph && graph.nodes.flatMap(({ steps }) => steps).length !== witness.length)
      faults.push('a step is not in the graph')
  }
  const creates = model.commands.some(({ parameters }) => parameters.some(({ isNew }) => isNew))
  if (plain.verdict === 'safe' && !creates && createEngine(OPTIONS).explore(model).states.length !== plain.states) {
    faults.push('the engine reaches other states than the interpreter')
  }
  return faults
}

/** Sums up the comparisons for a range of seeds. */
export function survey(first: number, count: number, onFault = (_line: string) => {}, generate = randomModel) {
  const tally = new Map<string, number>()
  const note = (key: string) => tally.set(key, (tally.get(key) ?? 0) + 1)
  const faults: string[] = []
  for (let seed = first; seed < first + count; seed++) {
    let comparison: Comparison
    try {
      comparison = compare(seed, METHODS, generate)
    } catch (error) {
      comparison = { verdict: 'crashed', decidedBy: [], faults: [String(error)] }
    }
    const { verdict, decidedBy } = comparison
    note(verdict)
    for (const name of decidedBy) note(`${verdict}: ${name}`)
    if (comparison.steps >= 4) note('unsafe in four steps or more')
    if (verdict !== 'unsafe' && decidedBy.length > 0 && !decidedBy.includes('relaxed reachability')) note('subtly safe')
    for (const fault of comparison.faults) {
      faults.push(`seed ${seed}: ${fault}`)
      onFault(faults.at(-1))
    }
  }
  return { tally, faults }
}
