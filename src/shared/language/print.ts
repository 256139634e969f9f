import { InputError } from '../api/input-error'
import { NO_FACTS, type Row, rowKey } from '../model/facts'
import { tableOf } from '../model/lookup'
import type { Command, Component, Definition, Effect, Model, Table, Term } from '../model/model'
import {
  declare,
  type Naming,
  NO_NAMES,
  printBinder,
  printBinders,
  printCall,
  printFormula,
  printMembership,
  printName,
  printTerm,
  printTerms,
} from './print-formula'

export { printFormula, printName } from './print-formula'

const LINE_WIDTH = 110

/** The model as `.acm` text that reads back as the same model. */
export function printModel(model: Model): string {
  const sections = [
    `model ${printName(model.name)}`,
    model.components.map(printComponent).join('\n'),
    model.definitions.map(printDefinition).join('\n'),
    ...withCallees(model.commands).map(printCommand),
    ...model.constraints.map(({ name, formula }) =>
      block(`@MC constraint ${printName(name)}`, [printFormula(formula)]),
    ),
    printState(model),
    ...(model.invariants ?? []).map(({ name, formula }) =>
      block(`invariant ${printName(name)}`, [printFormula(formula)]),
    ),
    ...model.leaks.map(({ name, formula }) => block(`leak ${printName(name)}`, [printFormula(formula)])),
  ]
  return `${sections.filter(Boolean).join('\n\n')}\n`
}

/** A `do` may call a command as it was before a question changed it. That one is added, as an internal command. */
function withCallees(commands: readonly Command[]): Command[] {
  const listed = new Set(commands)
  const names = new Set(commands.map(({ name }) => name))
  const added = new Map<Command, Command>()
  const callee = (command: Command): Command => {
    if (listed.has(command)) return command
    if (!added.has(command)) {
      let { name } = command
      while (names.has(name)) name += '_called'
      names.add(name)
      added.set(command, { ...relinked(command), name, internal: true, by: undefined, takes: undefined })
    }
    return added.get(command) as Command
  }
  const relinked = (command: Command): Command => ({
    ...command,
    stages: command.stages.map((stage) => (stage.kind === 'do' ? { ...stage, command: callee(stage.command) } : stage)),
  })
  return [...commands.map(relinked), ...added.values()]
}

/** The start state as a `state` block, or nothing where it is empty. */
export function printState(model: Model): string {
  const state = model.components.flatMap((component) => printContents(model, component))
  return state.length > 0 ? block('state', state) : ''
}

function block(head: string, lines: readonly string[]): string {
  return `${head} {\n${lines.map((line) => `  ${line.replaceAll('\n', '\n  ')}\n`).join('')}}`
}

export function printComponent(component: Component): string {
  const { category, declared, shape, within, numbers, tables } = component
  const modifiers = `${category ? `@${category} ` : ''}${declared ? `${declared} ` : ''}`
  const name = printName(component.name)
  const setNames = (table: Table): string[] => table.columns.map((set) => printName(set.name))
  const columns = setNames(tableOf(component))
  const range = numbers ? ` = ${numbers.low}..${numbers.high}` : ''
  if (shape === 'set') return `${modifiers}set ${name}${within ? ` within ${printName(within.name)}` : ''}${range}`
  if (shape === 'relation') return `${modifiers}relation ${name}(${columns.join(', ')})`
  const fields = tables.flatMap((table) =>
    table.field === undefined ? [] : `${printName(table.field)}: ${setNames(table).at(-1)}`,
  )
  const result = fields.length > 0 ? `(${fields.join(', ')})` : `${shape === 'setMap' ? 'set ' : ''}${columns.at(-1)}`
  return `${modifiers}map ${name}(${columns.slice(0, -1).join(', ')}) -> ${result}`
}

function printDefinition({ name, parameters, body }: Definition): string {
  const naming = declare(parameters, NO_NAMES)
  const binders = parameters.map((parameter) => printBinder(parameter, naming))
  return `define ${printName(name)}(${binders.join(', ')}) = ${printFormula(body, naming)}`
}

export function printCommand({ name, internal, parameters, pre, stages, by, takes = [] }: Command): string {
  const naming = declare(parameters, NO_NAMES)
  const binders = parameters.map((parameter) => `${parameter.isNew ? 'new ' : ''}${printBinder(parameter, naming)}`)
  const body = stages.flatMap((stage) =>
    stage.kind === 'do'
      ? `do ${printCall(stage.command.name, stage.args, naming)}`
      : printEffects(stage.effects, naming).map((effect) => `post ${effect}`),
  )
  return block(`${internal ? 'internal ' : ''}command ${printName(name)}(${binders.join(', ')})`, [
    ...(by ? [`by   ${printTerm(by, naming)}`] : []),
    ...takes.map(({ what, when }) =>
      when.kind === 'truth' && when.value ? `takes ${what}` : `takes ${what} if ${printFormula(when, naming)}`,
    ),
    ...pre.map((clause) => `pre  ${printFormula(clause, naming)}`),
    ...body,
  ])
}

export function printEffect(effect: Effect, naming: Naming = NO_NAMES): string {
  switch (effect.kind) {
    case 'add':
    case 'remove':
      return `${effect.kind} ${printMembership(effect.table, effect.args, naming).join(effect.kind === 'add' ? ' to ' : ' from ')}`
    case 'assign': {
      const target = effect.tables.map((table) => ({ kind: 'apply', table, args: effect.args }) as const)
      return `${printTerms(target, naming)} := ${printTerms(effect.values, naming)}`
    }
    case 'destroy':
      return `destroy ${printTerm(effect.entity, naming)}`
    case 'clear': {
      const [first] = effect.tables as [Table]
      const variable = { name: '_', set: first.component, isBlank: true }
      const row = effect.pattern.map((term): Term => term ?? { kind: 'variable', variable })
      const args = row.slice(0, -1)
      const inner = declare([variable], naming)
      if (first.component.shape !== 'function') return printEffect({ kind: 'remove', table: first, args: row }, inner)
      const target = effect.tables.map((table) => ({ kind: 'apply', table, args }) as const)
      return `unset ${printTerms(target, inner)}`
    }
    case 'for': {
      const [binders, inner] = printBinders(effect.variables, naming)
      const head = effect.variables.length > 0 ? `for ${binders} where` : 'if'
      return block(`${head} ${printFormula(effect.where, inner)}`, printEffects(effect.effects, inner))
    }
  }
}

/** A loop on the negation of the `if` before it is that one's `else`. */
function printEffects(effects: readonly Effect[], naming: Naming): string[] {
  const texts: string[] = []
  for (const [position, effect] of effects.entries()) {
    const before = effects[position - 1]
    const isElse =
      effect.kind === 'for' &&
      effect.where.kind === 'not' &&
      before?.kind === 'for' &&
      effect.where.body === before.where
    texts.push(
      isElse ? block(`${texts.pop()} else`, printEffects(effect.effects, naming)) : printEffect(effect, naming),
    )
  }
  return texts
}

function listRows(model: Model, table: Table): Row[] {
  const facts = model.start.get(table) ?? NO_FACTS
  const everything = table.columns.map(() => undefined)
  if (facts.estimate(everything) === Number.POSITIVE_INFINITY) {
    throw new InputError(
      `\`${table.component.name}\` is computed from the policy on demand, and is too large to write out`,
    )
  }
  return [...facts.match(everything)]
}

function printNames(row: Row): string {
  return row.map(printName).join(', ')
}

function printMembers(members: readonly string[]): string {
  const oneLine = members.join(', ')
  if (oneLine.length <= LINE_WIDTH) return `{ ${oneLine} }`
  const lines = ['']
  for (const member of members) {
    if (lines.at(-1) && `${lines.at(-1)} ${member},`.length > LINE_WIDTH) lines.push('')
    lines[lines.length - 1] += ` ${member},`
  }
  return `{\n${lines.map((line) => ` ${line}\n`).join('')}}`
}

function printContents(model: Model, component: Component): string[] {
  const name = printName(component.name)
  const { shape, numbers, tables } = component
  if (numbers) return []
  if (shape === 'set' || shape === 'relation') {
    const members = listRows(model, tableOf(component)).map((row) =>
      row.length > 1 ? `(${printNames(row)})` : printNames(row),
    )
    return members.length > 0 ? [`${name} = ${printMembers(members)}`] : []
  }
  const entries = new Map<string, { key: Row; values: { table: Table; value: string }[] }>()
  for (const table of tables) {
    for (const row of listRows(model, table)) {
      const key = row.slice(0, -1)
      const entry = entries.get(rowKey(key)) ?? { key, values: [] }
      entries.set(rowKey(key), entry)
      entry.values.push({ table, value: printName(row.at(-1) as string) })
    }
  }
  return [...entries.values()].flatMap(({ key, values }) => {
    const target = `${name}(${printNames(key)})`
    const texts = values.map(({ value }) => value)
    if (shape === 'setMap') return `${target} = ${printMembers(texts)}`
    if (values.length === tables.length) return `${target} = ${texts.length > 1 ? `(${texts.join(', ')})` : texts[0]}`
    return values.map(({ table, value }) => `${target}.${printName(table.field as string)} = ${value}`)
  })
}
