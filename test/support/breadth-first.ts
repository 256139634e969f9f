import { findValues, holds } from '../../src/shared/model/evaluate'
import { rowKey } from '../../src/shared/model/facts'
import { step } from '../../src/shared/model/interpreter'
import { tableName } from '../../src/shared/model/lookup'
import type { Input, Model, NamedFormula } from '../../src/shared/model/model'
import { State } from '../../src/shared/model/state'

export interface PlainResult {
  verdict: 'safe' | 'unsafe' | 'unknown'
  /** A shortest witness. */
  inputs?: Input[]
  states: number
  /** No witness is this short or shorter. */
  clearedDepth: number
}

/** From the state's own account of what has changed: which tables are dynamic is an inference under test. */
export function keyOf(state: State) {
  const changes = state.differences().map(({ table, row }) => `${tableName(table)} ${rowKey(row)}`)
  return `${state.created.size} ${changes.sort().join('\n')}`
}

/** Offers every input in turn until `visit` returns true. */
export function eachInput(state: State, visit: (input: Input) => boolean) {
  return state.model.commands.some(({ name, internal, parameters }) => {
    if (internal) return false
    const fresh = parameters.filter(({ isNew }) => isNew)
    const given = new Map(fresh.map((parameter, index) => [parameter, `made ${state.created.size + index}`]))
    const old = parameters.filter(({ isNew }) => !isNew)
    return findValues({ variables: old, body: { kind: 'truth', value: true } }, true, state, given, (values) =>
      visit({
        command: name,
        args: Object.fromEntries([...values].map(([parameter, value]) => [parameter.name, value])),
      }),
    )
  })
}

/** Plain breadth-first search over the reference interpreter: the yardstick for the engine. */
export function breadthFirst(
  model: Model,
  leak: NamedFormula,
  { maxStates = 2000, maxCreated = Infinity, deadline = Infinity } = {},
): PlainResult {
  const start = State.start(model)
  if (holds(leak.formula, start)) return { verdict: 'unsafe', inputs: [], states: 1, clearedDepth: -1 }
  const seen = new Set([keyOf(start)])
  const queue = [{ state: start, inputs: [] as Input[] }]
  for (const { state, inputs } of queue) {
    let witness: Input[] | undefined
    const stopped = eachInput(state, (input) => {
      if (seen.size > maxStates || state.created.size > maxCreated || Date.now() > deadline) return true
      const outcome = step(state, input)
      if (!outcome.allowed) return false
      const key = keyOf(outcome.state)
      if (seen.has(key)) return false
      seen.add(key)
      queue.push({ state: outcome.state, inputs: [...inputs, input] })
      if (holds(leak.formula, outcome.state)) witness = [...inputs, input]
      return witness !== undefined
    })
    if (stopped) {
      return {
        verdict: witness ? 'unsafe' : 'unknown',
        inputs: witness,
        states: seen.size,
        clearedDepth: inputs.length,
      }
    }
  }
  return { verdict: 'safe', states: seen.size, clearedDepth: Infinity }
}
