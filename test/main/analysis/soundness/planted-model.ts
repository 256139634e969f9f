import { compileModel } from '../../../../src/shared/language/compile'
import { holds } from '../../../../src/shared/model/evaluate'
import { step } from '../../../../src/shared/model/interpreter'
import { allTables } from '../../../../src/shared/model/lookup'
import type { Input, Model } from '../../../../src/shared/model/model'
import { State } from '../../../../src/shared/model/state'
import { numbered, type Random, seeded } from '../../../support/generators/random'
import { randomModel } from './random-model'

const TRIES = 400
const MOST_STEPS = 40
/** The reference interpreter may try every combination of their values. */
const MOST_VARIABLES = 4

/** Later steps mostly reuse the entities of earlier ones, so that they build on each other. */
function walk(model: Model, random: Random) {
  const inputs: Input[] = []
  let state = State.start(model)
  for (let tries = 0; tries < TRIES && inputs.length < MOST_STEPS; tries++) {
    const { name, parameters } = random.pick(model.commands)
    const recent = inputs.slice(-3).flatMap(({ args }) => Object.values(args))
    const valueFor = ({ set, isNew }) => {
      const members = state.members(set)
      const known = members.filter((member) => recent.includes(member))
      return isNew ? `made ${tries}` : (random.pick(known.length > 0 && random.below(3) > 0 ? known : members) ?? '')
    }
    const input = { command: name, args: Object.fromEntries(parameters.map((each) => [each.name, valueFor(each)])) }
    const outcome = step(state, input)
    if (!outcome.allowed || outcome.changes().length === 0) continue
    inputs.push(input)
    state = outcome.state
  }
  return { inputs, state }
}

/** Some ways in which the state differs from the start. Created entities, and some others, become variables. */
function describe(state: State, random: Random) {
  const start = State.start(state.model)
  const only = (table, here: State, there: State, negated: boolean) => {
    const others = new Set(there.rows(table).map(String))
    return here.rows(table).flatMap((row) => (others.has(String(row)) ? [] : { table, row, negated }))
  }
  const differences = allTables(state.model)
    .filter(({ component }) => component.dynamic)
    .flatMap((table) => [...only(table, state, start, false), ...only(table, start, state, true)])
  const terms = new Map()
  const termFor = (name: string, set) => {
    const isOpen = state.created.has(name) || (state.members(set).includes(name) && random.below(4) === 0)
    if (!terms.has(name))
      terms.set(
        name,
        isOpen ? { kind: 'variable', variable: { name: `x${terms.size}`, set } } : { kind: 'element', name },
      )
    return terms.get(name)
  }
  const parts = random
    .shuffled(differences)
    .slice(0, 3 + random.below(5))
    .map(({ table, row, negated }) => {
      const args = row.map((name, at) => termFor(name, table.columns[at] ?? table.component))
      return { kind: 'member', table, args, negated }
    })
  const variables = [...terms.values()].flatMap(({ variable }) => variable ?? [])
  const body = { kind: 'and', parts }
  return variables.length > 0 ? { kind: 'exists', variables, body } : body
}

/** A random model with too many entities for plain search, whose leak describes where a random walk has ended. */
export function plantedModel(seed: number) {
  const random = seeded(seed)
  for (;;) {
    const more = (_: string, opening: string, set: string) =>
      `${opening} ${numbered(`more${set}`, 4 + random.below(8))},`
    const text = randomModel(random.below(2 ** 30)).text.replace(/^(set ([UO]) = \{)/gm, more)
    const { model } = compileModel([{ name: 'planted.acm', text }])
    if (!model) continue
    const { inputs, state } = walk(model, random)
    const leak = { name: 'planted', formula: describe(state, random) }
    if (leak.formula.variables?.length > MOST_VARIABLES) continue
    if (inputs.length >= 8 && holds(leak.formula, state) && !holds(leak.formula, State.start(model)))
      return { text, model, leak, planted: inputs }
  }
}
