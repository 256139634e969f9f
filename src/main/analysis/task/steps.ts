import { type Binding, emptyBinding, type Operator, unify } from '../compile/conditions'
import type { StoredFact } from '../core/relations'
import type { Step } from '../solve/world'
import type { Task } from './task'

/** Whether the world's present state is a leak. */
export function isLeaked(task: Task, goal: Operator): boolean {
  return task.solver.solvable(goal, emptyBinding(goal.slots))
}

/** Values for the operator's variables with which it is this step and may run now. */
export function solveStep(task: Task, operator: Operator, step: Step): Binding | undefined {
  const binding = emptyBinding(operator.slots)
  return unify(operator.args, step.args, binding) ? task.solver.first(operator, binding) : undefined
}

/** δ: the facts that the step changed, or nothing where it is refused. */
export function runStep(task: Task, step: Step): StoredFact[] | undefined {
  const operator = task.operator(step.command)
  const binding = operator && solveStep(task, operator, step)
  return binding && task.world.apply(operator, binding)
}
