// `--trust`: a model in which some actors never act. What others do to them or for them still happens.

import { InputError } from '../api/input-error'
import { suggest } from '../language/suggest'
import { withCommands } from './command-index'
import { startRows, supersets, tableOf } from './lookup'
import type { Component, Definition, Formula, Model, Term } from './model'

/**
 * The model with each step refused whose performer (`by`) is one of these. A command without `by` is nobody's, and
 * stays. Throws an `InputError` for a name that can perform no command.
 */
export function withTrusted(model: Model, names: readonly string[] = []): Model {
  if (names.length === 0) return model
  refuseUnknown(model, names)
  const trusted = new Set(names)
  const definitions = new Map<Component, Definition>()
  const taken = new Set([...model.components, ...model.definitions].map(({ name }) => name))
  const isTrusted = (performer: Term): Formula => {
    if (performer.kind === 'element') return { kind: 'truth', value: trusted.has(performer.name) }
    const set = widestSetOf(performer)
    let definition = definitions.get(set)
    if (!definition) {
      let name = 'trusted'
      for (let number = 2; taken.has(name); number++) name = `trusted${number}`
      taken.add(name)
      const possible = set.dynamic ? [...trusted] : membersOf(model, set).filter((member) => trusted.has(member))
      definition = isOneOf(name, set, possible)
      definitions.set(set, definition)
    }
    return { kind: 'call', definition, args: [performer] }
  }
  // A command that another calls with `do` is part of the caller's step, so the caller keeps the original.
  const commands = model.commands.map((command) => {
    const { by, pre } = command
    if (!by || (by.kind === 'element' && !trusted.has(by.name))) return command
    return { ...command, pre: [...pre, { kind: 'not', body: isTrusted(by) } as const] }
  })
  return { ...withCommands(model, commands), definitions: [...model.definitions, ...definitions.values()] }
}

/** Everyone in the start state who could perform a command. */
export function performersOf(model: Model): Set<string> {
  const terms = [...new Set(model.commands.flatMap(({ by }) => by ?? []))]
  const sets = new Set(terms.flatMap((term) => (term.kind === 'element' ? [] : widestSetOf(term))))
  return new Set([
    ...terms.flatMap((term) => (term.kind === 'element' ? term.name : [])),
    ...[...sets].flatMap((set) => membersOf(model, set)),
  ])
}

/** What an answer takes for granted, as a sentence for each name. */
export function trustAssumptions(names: readonly string[] = []): string[] {
  return [...new Set(names)].map((name) => `${name} is trusted, and never acts.`)
}

function refuseUnknown(model: Model, names: readonly string[]): void {
  if (!model.commands.some(({ by }) => by)) {
    throw new InputError(
      `--trust needs to know who performs each command, and no command of ${model.name} says so. Add a clause such as \`by admin\` to each.`,
    )
  }
  const performers = performersOf(model)
  const unknown = names.find((name) => !performers.has(name))
  if (unknown === undefined) return
  const [close] = suggest(unknown, performers)
  const hint = close ? ` Did you mean ${close}?` : ''
  throw new InputError(`${model.name} has nobody named ${unknown} who could perform a command.${hint}`)
}

/** A step may move a member of a wider set into the performer's own. */
function widestSetOf(term: Exclude<Term, { kind: 'element' }>): Component {
  const set = term.kind === 'variable' ? term.variable.set : (term.table.columns.at(-1) as Component)
  return supersets(set).at(-1) as Component
}

function membersOf(model: Model, set: Component): string[] {
  return [...startRows(model, tableOf(set))].map(([name]) => name as string)
}

function isOneOf(name: string, set: Component, members: readonly string[]): Definition {
  const variable = { name: 'actor', set }
  const parts = members.map(
    (member): Formula => ({
      kind: 'equal',
      left: [{ kind: 'variable', variable }],
      right: [{ kind: 'element', name: member }],
      negated: false,
    }),
  )
  const body: Formula = parts.length > 1 ? { kind: 'or', parts } : (parts[0] ?? { kind: 'truth', value: false })
  return { name, parameters: [variable], body }
}
