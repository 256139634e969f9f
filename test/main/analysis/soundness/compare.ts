import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { Budget } from '../../../../src/main/analysis/core/budget'
import { createEngine } from '../../../../src/main/analysis/engine'
import { Methods } from '../../../../src/main/analysis/strategy/methods'
import { Task } from '../../../../src/main/analysis/task/task'
import { confirm } from '../../../../src/main/analysis/witness/confirm'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { findCommand } from '../../../../src/shared/model/interpreter'
import { replay } from '../../../../src/shared/model/replay'
import { breadthFirst } from '../../../support/breadth-first'
import { METHODS, WORK } from './methods'
import { randomModel } from './random-model'

export const PLAIN_LIMITS = { maxStates: 100, maxCreated: 6 }
export const OPTIONS = { ...DEFAULT_OPTIONS, timeoutSeconds: 100, maxMemoryMb: 16_000 }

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
  const { model, leak, planted } = generate(seed)
  const plain = planted ? { verdict: 'unknown' } : breadthFirst(model, leak, PLAIN_LIMITS)
  const faults: string[] = []
  const task = new Task(model, new Budget(OPTIONS))
  const goal = task.goal(leak)
  const findings = Object.entries(methodsToTry).flatMap(([name, method]) => {
    const finding = task.budget.within(name === 'depsearch' && !plain.inputs ? WORK / 10 : WORK, () =>
      method(new Methods(task, goal, seed), leak),
    )
    // This throws where the reference interpreter refuses the steps.
    if (finding?.steps) confirm(task, leak, goal, finding.steps)
    if (!finding?.inputs) return finding ? { name, ...finding } : []
    if (!replay(model, leak, finding.inputs).valid) faults.push(`${name} gives steps that do not replay`)
    return { name, ...finding, steps: finding.inputs.map(({ command }) => ({ command: findCommand(model, command) })) }
  })
  // Where plain search gave up, a replayed witness from any method still tells the truth.
  const runs = [
    ...[plain.inputs, planted].map((inputs) => inputs?.map(({ command }) => findCommand(model, command))),
    ...findings.map(({ steps }) => steps?.map(({ command }) => command)),
  ].filter(Boolean)
  const fewest = Math.min(...runs.map(({ length }) => length))
  for (const { name, proof, steps, shortest, leastSteps, cleared = [] } of findings) {
    if (cleared.some((each) => runs.some((run) => isAmong(run, each)))) faults.push(`${name} clears a leak`)
    if (proof && runs.length > 0) faults.push(`${name} says safe`)
    if (steps && shortest && steps.length > fewest) faults.push(`${name} calls ${steps.length} steps shortest`)
    if (leastSteps > fewest) faults.push(`${name} asks for at least ${leastSteps} steps`)
  }
  // What takes `auto` longer than the allowance shows in the tally as undecided.
  if (plain.verdict !== 'unknown' && findings.some(({ name }) => name === 'auto'))
    faults.push(...compareEngine(model, leak, plain, seed))
  const decidedBy = findings.filter(({ proof, steps }) => proof || steps).map(({ name }) => name)
  return { verdict: runs.length > 0 ? 'unsafe' : plain.verdict, decidedBy, faults, steps: plain.inputs?.length }
}

/** Whether a run of these commands is one of those that are said to hold no leak. */
function isAmong(commands, { steps, created = Infinity }) {
  const creations = commands.filter(({ parameters }) => parameters.some(({ isNew }) => isNew))
  const isWithin = (command) => creations.filter((each) => each === command).length <= created
  return commands.length > 0 && commands.length <= steps && creations.every(isWithin)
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

function collectGarbage() {
  setFlagsFromString('--expose-gc')
  runInNewContext('gc')()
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
    // A model that has filled the heap must not leave the next ones without memory.
    if (comparison.faults.length > 0) collectGarbage()
    const { verdict, decidedBy } = comparison
    note(verdict)
    for (const name of decidedBy) note(`${verdict}: ${name}`)
    if (comparison.steps >= 4) note('unsafe in four steps or more')
    if (verdict !== 'unsafe' && decidedBy.length > 0 && !decidedBy.includes('saturation')) note('subtly safe')
    for (const fault of comparison.faults) {
      faults.push(`seed ${seed}: ${fault}`)
      onFault(faults.at(-1))
    }
  }
  return { tally, faults }
}
