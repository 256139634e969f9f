import { InputError } from '../../shared/api/input-error'
import { DEFAULT_OPTIONS } from '../../shared/api/question'
import { FactList } from '../../shared/model/facts'
import { findCommand, step } from '../../shared/model/interpreter'
import { withStart } from '../../shared/model/lookup'
import type { Command, Input, Model, NamedFormula, Term } from '../../shared/model/model'
import type { State } from '../../shared/model/state'
import { unify, variablesOf } from './compile/conditions'
import { ANY, type Atom } from './core/atoms'
import { Budget } from './core/budget'
import { nextSteps } from './derive'
import { type Step, stepOf } from './solve/world'
import { Names } from './task/names'
import { runStep } from './task/steps'
import { Task } from './task/task'

export interface EnabledOptions {
  /** Only this command. */
  readonly command?: string
  /** Values that parameters must have. New entities are always named afresh. */
  readonly fixed?: Readonly<Record<string, string>>
  readonly limit: number
}

/** Listing is for a person who is waiting, so it stops early on a huge model. */
const MOST_WORK = 20_000_000

/** Inputs that are allowed after `history`, shared out among the commands. `more` where some may be missing. */
export function enabledInputs(
  model: Model,
  history: readonly Input[],
  { command: only, fixed = {}, limit }: EnabledOptions,
): { inputs: Input[]; more: boolean } {
  const task = new Task(model, new Budget(DEFAULT_OPTIONS))
  const { world, solver, store, budget } = task
  const names = new Names(task, runHistory(task, history))
  const lists: Step[][] = []
  const listOne = (command: Command): void => {
    const operator = task.operator(command)
    if (!operator) return
    const binding = world.opening(operator)
    const given = command.parameters.map(({ name, isNew }) =>
      !isNew && Object.hasOwn(fixed, name) ? store.atoms.intern(fixed[name] as string) : ANY,
    )
    if (!unify(operator.args, given, binding)) return
    const steps: Step[] = []
    solver.each(operator, binding, variablesOf(operator.args), () => {
      if (steps.length === 0) lists.push(steps)
      return steps.push(stepOf(operator, binding)) > limit
    })
  }
  const isFinished = budget.within(MOST_WORK, () => {
    for (const command of model.commands) {
      if (lists.length <= limit && !command.internal && (only === undefined || command.name === only)) listOne(command)
    }
    return true
  })
  const ranked = lists.flatMap((steps, list) => steps.map((step, rank) => ({ step, rank, list })))
  const chosen = ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, limit)
    .sort((a, b) => a.list - b.list)
  return { inputs: chosen.map(({ step }) => names.input(step)), more: !isFinished || ranked.length > limit }
}

/**
 * For a model that only grows and is too wide to list all its inputs: one input for each new fact.
 */
export function gainfulInputs(
  state: State,
  leak: NamedFormula,
  { command: only, fixed = {}, limit }: EnabledOptions,
): { inputs: Input[]; more: boolean } {
  const changed = new Set(state.differences().map(({ table }) => table))
  const now = withStart(
    state.model,
    [...changed].map((table) => [table, new FactList(state.rows(table))]),
  )
  const commands = now.commands
    .filter(({ name }) => (only ?? name) === name)
    .map((command) => {
      const given = command.parameters.filter(({ name, isNew }) => !isNew && Object.hasOwn(fixed, name))
      const left = given.map((variable): Term => ({ kind: 'variable', variable }))
      const right = given.map(({ name }): Term => ({ kind: 'element', name: fixed[name] as string }))
      return { ...command, pre: [{ kind: 'equal', left, right, negated: false } as const, ...command.pre] }
    })
  const problem = { model: { ...now, commands }, leak, followsEveryStep: true }
  const inputs = nextSteps(problem, limit + 1, new Budget(DEFAULT_OPTIONS))
    .map(({ command, args }) => ({ command, args }))
    .filter((input) => step(state, input).allowed)
  return { inputs: inputs.slice(0, limit), more: inputs.length > limit }
}

/** Brings the world to the end of the history, and gives the names that it created. */
function runHistory(task: Task, history: readonly Input[]): Set<string> {
  const { atoms } = task.store
  const created = new Set<string>()
  history.forEach(({ command: name, args }, at) => {
    const command = findCommand(task.model, name)
    const values = command?.parameters.map((parameter): Atom => {
      const value = String(args[parameter.name])
      if (parameter.isNew) atoms.christen(atoms.fresh(created.size), value)
      if (parameter.isNew) created.add(value)
      return atoms.intern(value)
    })
    if (!command || !values || !runStep(task, { command, args: values }))
      throw new InputError(`Step ${at + 1} (${name}) is not allowed.`)
  })
  return created
}
