import {
  type Arg,
  type Binding,
  emptyBinding,
  isMembership,
  isVariable,
  type Operator,
  resolveAll,
  unify,
  variablesOf,
} from '../../compile/conditions'
import { ANY, type Row } from '../../core/atoms'
import { RowMap } from '../../core/row-map'
import type { Task } from '../../task/task'
import { type Feature, fromKey } from './features'

/** The features that are about the same keys, and for which values of those keys any of them holds. */
interface Group {
  readonly keys: readonly Arg[]
  readonly entries: RowMap<{ readonly row: Row; bits: number }>
}

function groupFeatures(task: Task, target: Operator, features: readonly Feature[]): Group[] {
  const groups = new Map<string, Group>()
  features.forEach(({ relation, args: keyed }, index) => {
    const args = keyed.map(fromKey)
    const keys = variablesOf(args).sort((a, b) => a - b)
    const group = groups.get(keys.join()) ?? { keys, entries: new RowMap() }
    groups.set(keys.join(), group)
    const facts = relation.match(resolveAll(args, emptyBinding(target.slots)))
    task.budget.tick(facts.length + 1)
    const columns = keys.map((key) => args.indexOf(key))
    const repeatsKey = args.filter(isVariable).length > keys.length
    for (const fact of facts) {
      if (repeatsKey && !unify(args, fact.row, emptyBinding(target.slots))) continue
      const row = columns.map((column) => fact.row[column] as number)
      const entry = group.entries.get(row) ?? group.entries.add({ row, bits: 0 })
      entry.bits |= 1 << index
    }
  })
  return [...groups.values()].sort((a, b) => b.keys.length - a.keys.length)
}

/** The projected start state for every choice of keys, entities yet to be created included, and perhaps a few more. */
export function startStates(task: Task, target: Operator, features: readonly Feature[]): Set<number> {
  const groups = groupFeatures(task, target, features)
  const fixed = target.conditions.filter((each) => !each.dynamic && !isMembership(each))
  const restriction = { locals: target.locals, conditions: fixed }
  const states = new Set<number>()
  const extend = (position: number, binding: Binding, bits: number): void => {
    task.budget.tick()
    const group = groups[position]
    if (!group) {
      if (!states.has(bits) && (fixed.length === 0 || task.solver.first(restriction, binding, true))) states.add(bits)
      return
    }
    const row = resolveAll(group.keys, binding)
    if (!row.includes(ANY)) {
      extend(position + 1, binding, bits | (group.entries.get(row)?.bits ?? 0))
      return
    }
    extend(position + 1, binding, bits)
    const isLastUse =
      fixed.length === 0 && !groups.slice(position + 1).some(({ keys }) => keys.some((key) => group.keys.includes(key)))
    const tried = new Set<number>()
    task.budget.tick(group.entries.size)
    for (const entry of group.entries.values()) {
      if (isLastUse && tried.has(entry.bits)) continue
      const inner = binding.slice()
      if (!unify(group.keys, entry.row, inner)) continue
      tried.add(entry.bits)
      extend(position + 1, inner, bits | entry.bits)
    }
  }
  extend(0, emptyBinding(target.slots), 0)
  return states
}
