import { holds } from '../../src/shared/model/evaluate'
import { rowKey } from '../../src/shared/model/facts'
import { step } from '../../src/shared/model/interpreter'
import { tableName, tableOf } from '../../src/shared/model/lookup'
import type { Command, Input, Model, NamedFormula } from '../../src/shared/model/model'
import { State } from '../../src/shared/model/state'
import { type Random, seeded, times } from './generators/random'

export interface WalkSettings {
  walks: number
  /** How many inputs each walk offers. Most are refused. */
  tries: number
  /** With few entities, steps often meet on the same ones. */
  mostCreated: number
  seed: number
}

function randomInput({ name, parameters }: Command, state: State, random: Random): Input | undefined {
  const args = parameters.map(({ name: parameter, set, isNew }, at) => {
    const value = isNew ? `made ${state.created.size} ${at}` : random.pick(state.match(tableOf(set), [undefined]))?.[0]
    return [parameter, value]
  })
  return args.every(([, value]) => value) ? { command: name, args: Object.fromEntries(args) } : undefined
}

/** Notes the pairs of changes that the state has. Whether no earlier state had one of them. */
function isNovel(state: State, seen: Set<string>) {
  const changes = state.differences().map(({ table, row }) => `${tableName(table)} ${rowKey(row)}`)
  const known = seen.size
  for (const first of changes) for (const second of changes) if (first <= second) seen.add(`${first} ${second}`)
  return seen.size > known
}

/**
 * Looks for a leak by random walks over the reference interpreter, and shares no code with the engine. It gets far
 * deeper than breadth-first search, as a coverage-guided fuzzer does: a walk begins where an earlier one saw
 * something new. Each walk weighs the commands anew and leaves some out (swarm testing).
 */
export function randomWalks(model: Model, leak: NamedFormula, { walks, tries, mostCreated, seed }: WalkSettings) {
  const random = seeded(seed)
  const seen = new Set<string>()
  const novel = [{ state: State.start(model), inputs: [] as Input[] }]
  for (let walk = 1; walk <= walks; walk++) {
    const commands = model.commands.flatMap((each) => (each.internal ? [] : times(random.below(3) ** 2, () => each)))
    let { state, inputs } = novel[random.below(8) === 0 ? 0 : random.below(novel.length)]
    for (let left = commands.length > 0 ? tries : 0; left > 0; left--) {
      const input = randomInput(random.pick(commands), state, random)
      const outcome = input && step(state, input)
      if (!outcome?.allowed || outcome.state.created.size > mostCreated) continue
      state = outcome.state
      inputs = [...inputs, input]
      if (holds(leak.formula, state)) return { inputs, walk }
      if (isNovel(state, seen)) novel.push({ state, inputs })
    }
  }
  return undefined
}
