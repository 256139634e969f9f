import { printName } from '../../language/print-formula'
import { supersets, tableName, tableOf } from '../../model/lookup'
import type { Command, Component, Table, Term } from '../../model/model'
import type { Categories } from '../classify/categories'
import type { Pattern, Relevance } from '../tailoring'
import { isFresh, type Write } from '../usage/inline'
import { isSameName } from '../usage/substitute'
import { startsEmpty, type Usage, type Writer } from '../usage/usage'
import { code, namesOf, subjectOf } from '../words'

export interface Evidence {
  readonly usage: Usage
  readonly categories: Categories
  /** Commands that run in no state. */
  readonly unrunnable: ReadonlyMap<Command, string>
  /** Commands that never run from this start state. They still count, since the state is soon edited. */
  readonly starved: ReadonlyMap<Command, string>
}

function commandsOf(writers: readonly Writer[]): Command[] {
  return writers.map(({ command }) => command)
}

/**
 * Whether the write only puts back what is there. The arguments must be plain names: a function's
 * value could have changed between a `do` and the write.
 */
function changesNothing({ kind, table, row }: Write, usage: Usage): boolean {
  const value = row.at(-1) as Term
  if (kind === 'assign') {
    return value.kind === 'apply' && value.table === table && value.args.every((arg, at) => isSameName(arg, row[at]))
  }
  if (table.component.shape !== 'set' || isFresh(value)) return false
  if (value.kind === 'element') return usage.model.start.get(table)?.has([value.name]) ?? false
  return value.kind === 'variable' && !value.variable.range && supersets(value.variable.set).includes(table.component)
}

/** What the definition needs a part of the start state from, although the start state has none of it. */
export function emptyAtStart(
  table: Table,
  { change, simple, variables }: Pattern,
  { usage: { model } }: Evidence,
): Table | undefined {
  // A model without any start state is given one later.
  if (model.start.size === 0) return undefined
  const needed =
    change === 'loss' ? [table] : table.columns.filter((_, at) => !simple && variables[at]?.canBeNew).map(tableOf)
  return needed.find((each) => startsEmpty(model, each))
}

/** Step 2.3. "Irrelevant" is a claim of safety, so any write that is not known to be harmless counts. */
export function judge(table: Table, pattern: Pattern, evidence: Evidence): Relevance {
  const { usage, unrunnable } = evidence
  const what = code(table.field === undefined ? printName(table.component.name) : tableName(table))
  const isLoss = pattern.change === 'loss'
  const writers = usage.writersOf(table).filter(({ write }) => (write.kind === 'remove') === isLoss)
  const effective = isLoss ? writers : writers.filter(({ write }) => !changesNothing(write, usage))
  const isAtCreation = ({ write }: Writer): boolean =>
    write.row.some((term, column) => isFresh(term) && (isLoss || (!pattern.simple && column !== pattern.target)))
  const atCreation = commandsOf(effective.filter(isAtCreation))
  const others = [
    ...commandsOf(effective.filter((each) => !isAtCreation(each))),
    ...(isLoss ? usage.mightDropRows(table) : []),
  ]
  // What an internal command writes is counted for each command that calls it, with the arguments it is given there.
  const violators = others.filter((command) => !command.internal && !unrunnable.has(command))
  const verb = isLoss ? 'take something out of' : table.component.shape === 'function' ? 'change' : 'add to'
  const rules = relabelingRules(table, evidence)

  const empty = violators.length > 0 && emptyAtStart(table, pattern, evidence)
  if (empty) {
    const scope = isLoss
      ? 'only what holds at the start can count as lost'
      : 'this asks only about what exists at the start'
    return { relevant: false, reason: `${code(tableName(empty))} starts empty, and ${scope}.` }
  }
  if (violators.length > 0) {
    const consulted = rules.filter((rule) =>
      usage
        .readersOf(rule)
        .some(({ writes }) => writes.some((write) => write.table === table && (write.kind === 'remove') === isLoss)),
    )
    const under = consulted.length > 0 ? ` Such changes are governed by ${namesOf(consulted)}.` : ''
    const active = violators.filter((command) => !evidence.starved.has(command))
    const idle = active.length === 0
    const caveat = idle ? ' From the present start state, though, no such command can run.' : ''
    return { relevant: true, reason: `${namesOf(idle ? violators : active)} can ${verb} ${what}.${under}${caveat}` }
  }
  const dead = others.filter((command) => unrunnable.has(command))
  const creators = atCreation.filter(({ internal }) => !internal)
  if (dead.length > 0)
    return { relevant: false, reason: `It takes ${namesOf(dead)} to ${verb} ${what}, which can never run.` }
  if (creators.length === 0 || isLoss) return { relevant: false, reason: `No command can ${verb} ${what}.` }
  const labels = table.columns[pattern.target] as Component
  const unruled = rules.length === 0 && evidence.categories.all('RR').length > 0
  const hint = unruled ? ` No relabeling rule mentions ${code(labels.name)} either.` : ''
  return {
    relevant: false,
    reason: `${subjectOf(creators, 'set')} ${what} for a new entity, and nothing changes it later.${hint}`,
  }
}

function relabelingRules(table: Table, { categories }: Evidence): Component[] {
  if (categories.of(table.component) !== 'LA') return []
  const labels = table.columns.filter((set) => categories.of(set) !== 'ES')
  return categories
    .all('RR')
    .filter(({ tables }) => tables.some(({ columns }) => columns.some((set) => labels.includes(set))))
}
