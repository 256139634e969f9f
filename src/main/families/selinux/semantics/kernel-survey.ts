import type { Engine } from '../../../../shared/model/engine'
import { type Context, keyOf } from '../kernel/context-space'
import type { Executions } from '../kernel/execve'
import type { Kernel, Scope } from '../kernel/kernel'
import { pair } from '../kernel/permission'
import { carriesAfter, setconTargets } from '../kernel/setcon'
import type { Survey, SurveySettings } from '../questions/survey'
import { processRow } from './carrying'

interface State {
  readonly process: Context
  readonly index: number
  readonly steps: number
  readonly next: number[]
}

/**
 * All that some processes can become, breadth first. Most steps lead to a context that is known already, and leaving
 * those out before their checks are made is what makes this quicker than exploring the model. With `wantsEdges`,
 * one step is still listed for each pair of types.
 */
export function surveyKernel(
  kernel: Kernel,
  executions: Executions,
  starts: readonly Context[],
  engine: Engine,
  { mostTypes = Number.POSITIVE_INFINITY, wantsEdges = false }: SurveySettings,
): Omit<Survey, 'machine'> {
  const { db, contexts } = kernel
  const states: State[] = []
  const byKey = new Map<number, State>()
  const edges = new Set<number>()
  const types = new Set<number>()
  /** The steps to the type that was found last. */
  let furthest = 0
  /** By type, the contexts that are still worth asking for: for processes that pass no request on, and those that may. */
  const pending = [new Map<number, readonly Context[]>(), new Map<number, readonly Context[]>()] as const
  const stateKey = (process: Context, carries = process.carries): number => keyOf(process, db) * 2 + (carries ? 1 : 0)

  const stateOf = (process: Context, steps: number): State => {
    const known = byKey.get(stateKey(process))
    if (known) return known
    const state = { process, index: states.length, steps, next: [] }
    states.push(state)
    byKey.set(stateKey(process), state)
    const { user, role, type, range } = process
    if (!types.has(type)) furthest = steps
    types.add(type)
    const isOpen = (other: Context): boolean =>
      other.user !== user || other.role !== role || (other.range !== range && !contexts.ranges.isSampled)
    const gainsNothing = process.carries || !carriesAfter(kernel, { ...process, carries: true }, process)
    for (const lists of gainsNothing ? pending : [pending[0]])
      lists.set(type, (lists.get(type) ?? kernel.running(type)).filter(isOpen))
    return state
  }

  const successors = ({ process: from }: State): Context[] => {
    const lacksEdge = (type: number): boolean => wantsEdges && type !== from.type && !edges.has(pair(from.type, type))
    const scope = (mayCarry: boolean): Scope => ({
      candidates: (type) => (!lacksEdge(type) && pending[mayCarry ? 1 : 0].get(type)) || kernel.running(type),
      wants: (to) => lacksEdge(to.type) || !byKey.has(stateKey(to)),
    })
    const { excludedCommands } = kernel.scenario
    const mayCarry = from.carries === true || kernel.asking(from) !== undefined
    const executed = excludedCommands.includes('execve') ? [] : executions.from(from, scope(false))
    const switched = excludedCommands.includes('setcon') ? [] : setconTargets(kernel, from, scope(mayCarry))
    return [
      ...executed.map(({ to }) => to),
      ...switched.map((to) => (mayCarry && carriesAfter(kernel, from, to) ? { ...to, carries: true } : to)),
    ]
  }

  for (const start of starts) stateOf(start, 0)
  const unknown = engine.visitEach(states, (state) => {
    if (types.size >= mostTypes && state.steps >= furthest) return true
    for (const to of successors(state)) {
      state.next.push(stateOf(to, state.steps + 1).index)
      if (wantsEdges) edges.add(pair(state.process.type, to.type))
    }
    return false
  })
  return {
    states: states.map(({ process, steps, next }) => ({ label: processRow(contexts, process), steps, next })),
    unknown,
  }
}
