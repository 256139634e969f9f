import type { Offer, Position, StateView } from '../../shared/api/channels/stepping'
import { InputError } from '../../shared/api/input-error'
import type { WitnessStep } from '../../shared/api/result'
import { printName } from '../../shared/language/print'
import { holds } from '../../shared/model/evaluate'
import { type Row, rowKey } from '../../shared/model/facts'
import { findCommand, step } from '../../shared/model/interpreter'
import type { Command, Component, Input, NamedFormula, Table } from '../../shared/model/model'
import { State } from '../../shared/model/state'
import { enabledInputs } from '../analysis/enabled'
import type { Policy } from '../importers/policy'

const MOST_OFFERED = 100
const MOST_FACTS = 200

/** Runs the inputs with the reference interpreter. */
function walk(
  policy: Policy,
  { question, inputs }: Position,
): { state: State; steps: WitnessStep[]; leaks: readonly NamedFormula[] } {
  const problem = question && policy.pose(question)
  const model = problem?.model ?? policy.model()
  let state = State.start(model)
  const steps = inputs.map((input, position) => {
    const outcome = step(state, input)
    if (!outcome.allowed)
      throw new InputError(`Step ${position + 1} (${input.command}) is refused: ${outcome.reason()}.`)
    state = outcome.state
    return { ...input, changes: outcome.changes(), because: outcome.because() }
  })
  return { state, steps, leaks: problem ? [problem.leak] : model.leaks }
}

export function viewState(policy: Policy, position: Position & { filter: string }): StateView {
  const { state, steps, leaks } = walk(policy, position)
  const wanted = position.filter.trim().toLowerCase()
  const facts = state.model.components
    .filter(({ dynamic }) => dynamic)
    .map((component) => {
      const rows = factsOf(component, state).filter(({ text }) =>
        `${component.name} ${text}`.toLowerCase().includes(wanted),
      )
      rows.sort((a, b) => Number(b.isNew) - Number(a.isNew))
      return { component: component.name, total: rows.length, rows: rows.slice(0, MOST_FACTS) }
    })
  return {
    steps: (position.question && policy.explain?.(position.question, steps)) ?? steps,
    leaks: leaks.filter(({ formula }) => holds(formula, state)).map(({ name }) => name),
    commands: state.model.commands.filter(({ internal }) => !internal).map(({ name }) => name),
    facts,
  }
}

/** As a `state` block would give them: a map has one line for each key. */
function factsOf({ name, shape, tables }: Component, state: State): { text: string; isNew: boolean }[] {
  const list = (row: Row): string => row.map(printName).join(', ')
  const isNew = (table: Table, row: Row): boolean => !state.initial.has(table, row)
  const entries = new Map<string, { key: Row; values: string[]; isNew: boolean }>()
  for (const table of tables) {
    for (const row of state.rows(table)) {
      const key = shape === 'set' || shape === 'relation' ? row : row.slice(0, -1)
      const entry = entries.get(rowKey(key)) ?? { key, values: [], isNew: false }
      entries.set(rowKey(key), entry)
      entry.values.push(`${table.field === undefined ? '' : `${table.field}: `}${list(row.slice(-1))}`)
      entry.isNew ||= isNew(table, row)
    }
  }
  return [...entries.values()].map(({ key, values, isNew }) => {
    if (shape === 'set' || shape === 'relation') return { text: key.length > 1 ? `(${list(key)})` : list(key), isNew }
    const joined = [...new Set(values)].join(', ')
    const value = shape === 'setMap' ? `{ ${joined} }` : tables[0]?.field === undefined ? joined : `(${joined})`
    return { text: `${printName(name)}(${list(key)}) = ${value}`, isNew }
  })
}

export function offerSteps(
  policy: Policy,
  request: Position & { command?: string; fixed: Record<string, string> },
): Offer {
  const { state } = walk(policy, request)
  const { model } = state
  const command = request.command === undefined ? undefined : findCommand(model, request.command)
  if (request.command !== undefined && !command) throw new InputError(`There is no command ${request.command}.`)
  const parameters = (command?.parameters ?? [])
    .filter(({ isNew }) => !isNew)
    .map(({ name, set }) => ({ name, members: [...state.members(set)] }))
  const { inputs, more } = enabledInputs(model, request.inputs, {
    command: request.command,
    fixed: request.fixed,
    limit: MOST_OFFERED,
  })
  const tried = command && inputs.length === 0 ? example(command, request.fixed, state) : undefined
  if (typeof tried === 'string') return { enabled: [], more, parameters, refused: { reason: tried } }
  const offer: Offer = { enabled: [], more, parameters }
  for (const input of tried ? [tried] : inputs) {
    const outcome = step(state, input)
    if (outcome.allowed) offer.enabled.push({ ...input, changes: outcome.changes() })
    else offer.refused ??= { input, reason: outcome.reason() }
  }
  return offer
}

/** An input with the first member of its set for each argument that is left open, or why there is none. */
function example(command: Command, fixed: Record<string, string>, state: State): Input | string {
  const args = new Map<string, string>()
  for (const { name, set, isNew } of command.parameters) {
    let value = Object.hasOwn(fixed, name) ? fixed[name] : state.members(set)[0]
    for (let count = 1; isNew && (count === 1 || state.isUsed(value as string)); count++) value = `${name}_${count}`
    if (value === undefined) return `${printName(set.name)} has no members`
    args.set(name, value)
  }
  return { command: command.name, args: Object.fromEntries(args) }
}
