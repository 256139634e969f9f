import { type Effect, eachLiteral, literal, type Operator, variableAt } from '../compile/conditions'
import { mayCoincide } from '../compile/regress'
import type { Store } from '../compile/store'
import type { Relation, StoredRelation } from '../core/relations'
import { Needs } from '../graph/needs'
import type { Slice } from '../graph/slice'
import type { Task } from '../task/task'

/** What is to be saturated. */
export interface Program {
  readonly task: Task
  readonly operators: readonly Operator[]
  /** Without one, it goes on until nothing new follows. */
  readonly goal?: Operator
  /** The effects to follow. They must include all that can help an operator or the goal. */
  follows(effect: Effect): boolean
}

/** Two rules that join up pairs, which is far less work than following the effects that keep their chains up to date. */
function chaining(closure: StoredRelation, pairs: Relation): Operator[] {
  const [x, y, z] = [0, 1, 2].map(variableAt) as [number, number, number]
  const effects = [{ relation: closure, args: [x, y], positive: true }]
  const shared = { args: [], fresh: [], effects, slots: 3 }
  return [
    { ...shared, locals: [x, y], conditions: [literal(pairs, [x, y])] },
    { ...shared, locals: [x, y, z], conditions: [literal(pairs, [x, z]), literal(closure, [z, y])] },
  ]
}

/**
 * Rules for losing a chain of the start state, which takes losing a pair on it. They overlook that another chain may
 * join the same ends, so they lose too much rather than too little, and are far cheaper than the exact effects.
 */
function unchaining(closure: StoredRelation, pairs: Relation, store: Store): Operator[] {
  const [x, y, z] = [0, 1, 2].map(variableAt) as [number, number, number]
  const [givenPairs, givenChains] = [store.relation(pairs.table, true), store.closure(pairs.table, true)]
  const shared = { args: [], fresh: [], effects: [{ relation: closure, args: [x, y], positive: false }], slots: 3 }
  const longer = [literal(givenPairs, [x, z]), literal(givenChains, [z, y])]
  return [
    { ...shared, locals: [x, y], conditions: [literal(givenPairs, [x, y]), literal(pairs, [x, y], false)] },
    { ...shared, locals: [x, y, z], conditions: [...longer, literal(pairs, [x, z], false)] },
    { ...shared, locals: [x, y, z], conditions: [...longer, literal(closure, [z, y], false)] },
  ]
}

/** The effects that the leak can be derived from. Here an effect never harms, so its condition matters one way only. */
export function programFor(
  { task, graph, operators: commands }: Slice,
  lostChains: 'exact' | 'coarse' = 'exact',
): Program {
  const byRelation = new Map<Relation, { operator: Operator; effect: Effect }[]>()
  const file = (operator: Operator): void => {
    for (const effect of operator.effects) {
      const { relation, positive } = effect
      const pairs = (positive || lostChains === 'coarse') && operator.command ? relation.table.closureOf : undefined
      const isFirst = !byRelation.has(relation)
      if (isFirst) byRelation.set(relation, [])
      if (!pairs) byRelation.get(relation)?.push({ operator, effect })
      const { closureOf } = relation.table
      if (!closureOf || !isFirst) continue
      chaining(relation, task.store.relation(closureOf)).forEach(file)
      if (lostChains === 'coarse') unchaining(relation, task.store.relation(closureOf), task.store).forEach(file)
    }
  }
  commands.forEach(file)

  const needs = new Needs()
  const read = (conditions: Operator['conditions']): void => {
    for (const each of conditions) eachLiteral(each, (found, positive) => found.dynamic && needs.of(found, positive))
  }
  const [operators, followed] = [new Set<Operator>(), new Set<Effect>()]
  read(graph.goal.conditions)
  for (const { relation, row, positive } of needs.all) {
    const writers = byRelation.get(relation) ?? []
    task.budget.tick(1 + (writers.length >> 5))
    for (const { operator, effect } of writers) {
      if (effect.positive !== positive || !mayCoincide(effect.args, row)) continue
      if (operators.size < operators.add(operator).size) read(operator.conditions)
      if (followed.size < followed.add(effect).size) read(effect.when?.conditions ?? [])
    }
  }
  return { task, goal: graph.goal, operators: [...operators], follows: (effect) => followed.has(effect) }
}
