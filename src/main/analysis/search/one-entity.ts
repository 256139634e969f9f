import { type FactList, NO_FACTS } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import type { Component, Model } from '../../../shared/model/model'
import { isMembership, isVariable, type Operator } from '../compile/conditions'
import type { Task } from '../task/task'
import { type Move, StateSpace } from './state-space'

/** The labels of the model's only entity, where nothing else can change. Its states are then as few as its labels. */
export function soleLabelling({ components, start }: Model): Component | undefined {
  const isSingle = (set: Component): boolean =>
    !set.dynamic && ((start.get(tableOf(set)) ?? NO_FACTS) as FactList).rows.length <= 1
  const [map, further] = components.filter(({ dynamic }) => dynamic)
  return map?.shape === 'function' && !further && tableOf(map).columns.slice(0, -1).every(isSingle) ? map : undefined
}

/** Whether the operator writes labels for no other entity than the one. Sorts alone do not promise that. */
function keepsToEntity({ store }: Task, { conditions, effects }: Operator): boolean {
  return effects.every(({ relation, args }) =>
    relation.table.columns.slice(0, -1).every((set, column) => {
      const [members, arg] = [store.relation(tableOf(set)), args[column] as number]
      if (!isVariable(arg)) return members.has([arg])
      return conditions.some((each) => isMembership(each) && each.relation === members && each.args[0] === arg)
    }),
  )
}

/** The states of the model as it is, with every command and nothing merged. */
export function wholeSpace(task: Task): StateSpace {
  const operators = task.allOperators()
  const fields = soleLabelling(task.model)?.tables
  const hasOnePlace = fields !== undefined && operators.every((operator) => keepsToEntity(task, operator))
  const setsAllFields = ({ effects }: Operator): boolean =>
    hasOnePlace &&
    fields.every((table) => effects.some((each) => each.relation.table === table && each.positive && !each.when))
  return new StateSpace(
    task,
    operators.map((operator): Move => ({ operator, isAbsolute: setsAllFields(operator) })),
  )
}
