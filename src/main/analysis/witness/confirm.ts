import type { Analysis } from '../../../shared/api/result'
import { withCommands } from '../../../shared/model/command-index'
import type { Input, NamedFormula } from '../../../shared/model/model'
import { replay } from '../../../shared/model/replay'
import { State } from '../../../shared/model/state'
import { peel } from '../../../shared/model/walk'
import { emptyBinding, type Operator, resolveAll } from '../compile/conditions'
import type { Task } from '../compile/task'
import type { Atom } from '../core/atoms'
import type { Step } from '../solve/world'
import { runStep } from './steps'

/** Gives created entities names that the model has never used, numbered in the order of their first mention. */
export class Names {
  private readonly created = new Map<Atom, string>()
  private count = 0

  constructor(
    private readonly task: Task,
    private readonly taken: ReadonlySet<string> = new Set(),
  ) {}

  input({ command, args }: Step): Input {
    const entries = command.parameters.map(({ name, set, isNew }, at) => {
      const atom = args[at] as Atom
      if (isNew && !this.created.has(atom)) this.created.set(atom, this.unused(set.name))
      return [name, this.of(atom)]
    })
    return { command: command.name, args: Object.fromEntries(entries) }
  }

  of(atom: Atom): string {
    return this.created.get(atom) ?? this.task.store.atoms.name(atom)
  }

  private unused(set: string): string {
    const name = `new_${set}_${++this.count}`
    return this.taken.has(name) || State.start(this.task.model).isUsed(name) ? this.unused(set) : name
  }
}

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
