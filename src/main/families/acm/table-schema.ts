import { FactList, type Row, rowKey } from '../../../shared/model/facts'
import { supersets, tableOf } from '../../../shared/model/lookup'
import type { Component, Model, Table } from '../../../shared/model/model'
import { NameSet } from '../../input/tables/name-set'
import type { Schema, Slot, Target } from '../../input/tables/target'

/** `undeclared` are names that the model uses, and that a table has yet to bring. */
export function schemaOf(model: Model, undeclared: readonly string[]): Schema {
  const rowsOf = (table: Table): readonly Row[] => {
    const facts = model.start.get(table)
    return facts instanceof FactList ? facts.rows : []
  }
  const membersOf = (set: Component): string[] => rowsOf(tableOf(set)).flat()
  // The labels of a policy are fixed, so an unknown one is a slip. Entities come and go.
  const takesNames = (set: Component): boolean =>
    set.dynamic || set.category === 'ES' || (!set.category && membersOf(set).length === 0)
  const nameSet = (set: Component, isOpen: boolean): NameSet => {
    const root = supersets(set).at(-1) as Component
    return new NameSet(set.name, membersOf(set), isOpen, root.name, [...membersOf(root), ...undeclared])
  }
  const declared = model.components.filter(({ shape }) => shape === 'set')
  const sets = new Map(declared.map((set) => [set, nameSet(set, supersets(set).every(takesNames))]))

  const targetOf = (component: Component): Target => {
    const { name, shape, tables } = component
    const keys = tableOf(component).columns.slice(0, -1)
    const places = [
      ...keys.map((set) => ({ label: set.name, set })),
      ...tables.map(({ field, columns }) => {
        const set = columns.at(-1) as Component
        return { label: field ?? set.name, set }
      }),
    ]
    const slots = places.map(({ label, set }, at): Slot => {
      const namesakes = places.filter((other) => other.label === label)
      const number = namesakes.length > 1 ? namesakes.indexOf(places[at] as (typeof places)[number]) + 1 : ''
      // A list of a set's own members declares them.
      return { label: `${label}${number}`, set: shape === 'set' ? nameSet(set, true) : (sets.get(set) as NameSet) }
    })
    const rows = tables.length > 1 ? joinFields(tables.map(rowsOf)) : rowsOf(tableOf(component))
    return { name, shape, slots, keyCount: keys.length, rows }
  }
  return { targets: model.components.map(targetOf), sets: [...sets.values()] }
}

function joinFields(fields: readonly (readonly Row[])[]): Row[] {
  const joined = new Map<string, string[]>()
  for (const [field, rows] of fields.entries()) {
    for (const row of rows) {
      const key = row.slice(0, -1)
      const whole = joined.get(rowKey(key)) ?? [...key, ...fields.map(() => '')]
      whole[key.length + field] = row.at(-1) as string
      joined.set(rowKey(key), whole)
    }
  }
  return [...joined.values()]
}
