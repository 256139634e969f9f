import { type Effect, eachLiteral, literal, type Operator, variableAt } from '../compile/conditions'
import { mayCoincide } from '../compile/regress'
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

/** The effects that the leak can be derived from. Here an effect never harms, so its condition matters one way only. */
export function programFor({ task, graph, operators: commands }: Slice): Program {
  const byRelation = new Map<Relation, { operator: Operator; effect: Effect }[]>()
  const file = (operator: Operator): void => {
    for (const effect of operator.effects) {
      const { relation, positive } = effect
      const pairs = positive && operator.command ? relation.table.closureOf : undefined
      const isFirst = !byRelation.has(relation)
      if (isFirst) byRelation.set(relation, [])
      if (!pairs) byRelation.get(relation)?.push({ operator, effect })
      const { closureOf } = relation.table
      if (closureOf && isFirst) chaining(relation, task.store.relation(closureOf)).forEach(file)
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
