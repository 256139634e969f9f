import type { Change } from '../api/result'
import { supersets } from './lookup'
import type { Fact } from './model'
import { placeOf, type State } from './state'

/** What the stages of one step did, in order. */
export interface Trace {
  readonly created: { set: string; name: string }[]
  readonly destroyed: string[]
  readonly touched: Fact[]
}

/** The net changes of a step. What goes with a created or destroyed entity is not listed again. */
export function describeChanges(before: State, after: State, trace: Trace): Change[] {
  const changes = trace.created.map(({ set, name }): Change => ({ op: 'create', component: set, args: [name] }))
  const listed = new Set<string>()
  for (const fact of trace.touched) {
    const { table, row } = fact
    const { name: component, shape } = table.component
    const place = JSON.stringify([component, table.field, placeOf(fact)])
    const present = after.has(table, row)
    if (listed.has(place) || present === before.has(table, row)) continue
    // A value that gives way to another is listed with that one.
    if (shape === 'function' && !present && after.value(table, row.slice(0, -1)) !== undefined) continue
    listed.add(place)
    const op = present ? 'add' : 'remove'
    const args = row.slice(0, -1)
    const value = row.at(-1) as string
    if (!present && row.some((name) => trace.destroyed.includes(name))) continue
    if (shape === 'function') {
      const was = before.value(table, args)
      const field = table.field === undefined ? {} : { field: table.field }
      changes.push({
        op: present ? 'set' : 'unset',
        component,
        args,
        ...field,
        ...(present && { value }),
        ...(was === undefined ? {} : { was }),
      })
    } else if (shape === 'setMap') changes.push({ op, component, args, value })
    else if (!(shape === 'set' && isCreatedIn(after, trace, component, value)))
      changes.push({ op, component, args: [...row] })
  }
  for (const name of new Set(trace.destroyed)) {
    const holder = trace.touched.find(({ table, row }) => table.component.shape === 'set' && row[0] === name)
    if (holder) changes.push({ op: 'destroy', component: holder.table.component.name, args: [name] })
  }
  return changes
}

function isCreatedIn(state: State, trace: Trace, set: string, member: string): boolean {
  const home = trace.created.find(({ name }) => name === member)?.set
  const homeSet = state.model.components.find(({ name }) => name === home)
  return homeSet !== undefined && supersets(homeSet).some(({ name }) => name === set)
}
