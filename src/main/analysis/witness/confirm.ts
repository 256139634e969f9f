// witness/ makes steps that a method found fit to report: trimmed, and replayed by the reference interpreter.

import type { Analysis } from '../../../shared/api/result'
import { withCommands } from '../../../shared/model/command-index'
import type { NamedFormula } from '../../../shared/model/model'
import { replay } from '../../../shared/model/replay'
import { peel } from '../../../shared/model/walk'
import { emptyBinding, type Operator, resolveAll } from '../compile/conditions'
import type { Step } from '../solve/world'
import { Names } from '../task/names'
import { runStep } from '../task/steps'
import type { Task } from '../task/task'

/** Has the reference interpreter replay the steps. What it reports is the interpreter's account, not the engine's. */
export function confirm(
  task: Task,
  leak: NamedFormula,
  goal: Operator,
  steps: readonly Step[],
): Pick<Analysis, 'witness' | 'leaked'> {
  const names = new Names(task)
  const inputs = steps.map((step) => names.input(step))
  const values = task.world.tentatively(() => {
    for (const step of steps) runStep(task, step)
    const binding = task.solver.first(goal, emptyBinding(goal.slots))
    return binding ? resolveAll(goal.args, binding) : []
  })
  const { variables } = peel('exists', leak.formula)
  const suggested = Object.fromEntries(values.map((atom, at) => [variables[at]?.name, names.of(atom)]))
  const replayed = replay(
    withCommands(task.model, [...new Set(steps.map(({ command }) => command))]),
    leak,
    inputs,
    suggested,
  )
  if (!replayed.valid) throw new Error(`The reference interpreter refuses the engine's witness: ${replayed.reason}`)
  return { witness: replayed.steps, leaked: replayed.leaked }
}
