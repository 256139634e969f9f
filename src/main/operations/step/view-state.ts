import type { Position, StateRow, StateView } from '../../../shared/api/channels/stepping'
import { printName } from '../../../shared/language/print'
import { holds } from '../../../shared/model/evaluate'
import { type Row, rowKey } from '../../../shared/model/facts'
import type { Component, Table } from '../../../shared/model/model'
import type { State } from '../../../shared/model/state'
import type { Policy } from '../../families/policy'
import { walk } from './walk'

const MOST_FACTS = 200

export function viewState(policy: Policy, position: Position & { filter: string }): StateView {
  const { state, before, steps, leaks } = walk(policy, position)
  const wanted = position.filter.trim().toLowerCase()
  const facts = state.model.components
    .filter(({ dynamic }) => dynamic)
    .map((component) => {
      const isWanted = ({ text }: StateRow): boolean => `${component.name} ${text}`.toLowerCase().includes(wanted)
      const [was, is] = [factsOf(component, before).filter(isWanted), factsOf(component, state).filter(isWanted)]
      return { component: component.name, total: is.length, rows: marked(was, is).slice(0, MOST_FACTS) }
    })
  return {
    steps: (position.question && policy.explain?.(position.question, steps)) ?? steps,
    leaks: leaks.filter(({ formula }) => holds(formula, state)).map(({ name }) => name),
    commands: state.model.commands.filter(({ internal }) => !internal).map(({ name }) => name),
    facts,
  }
}

function marked(was: readonly StateRow[], is: readonly StateRow[]): StateRow[] {
  const [before, now] = [new Set(was.map(({ text }) => text)), new Set(is.map(({ text }) => text))]
  return [
    ...was
      .filter(({ text }) => !now.has(text))
      .map(({ text }): StateRow => ({ text, isNew: false, change: 'removed' })),
    ...is.filter(({ text }) => !before.has(text)).map((row): StateRow => ({ ...row, change: 'added' })),
    ...is.filter(({ text }) => before.has(text)).sort((a, b) => Number(b.isNew) - Number(a.isNew)),
  ]
}

/** As a `state` block would give them: a map has one line for each key. */
function factsOf({ name, shape, tables }: Component, state: State): StateRow[] {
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
