import type { Change } from '../api/result'
import { printEffect } from '../language/print'
import { namingOf, printFormula, printName } from '../language/print-formula'
import { describeChanges, type Trace } from './changes'
import { Update } from './effects'
import { holds } from './evaluate'
import { tableOf } from './lookup'
import type { Command, Formula, Input, Model, Stage } from './model'
import type { State } from './state'
import { bindAll, type Values, valuesOf } from './values'
import { createdBy } from './walk'

/** The reference interpreter: the definition of right for δ and λ. Plain rather than quick. */
export type Outcome =
  | { readonly allowed: true; readonly state: State; changes(): Change[]; because(): string[] }
  | { readonly allowed: false; reason(): string }

interface Run extends Trace {
  readonly clauses: { clause: Formula; values: Values }[]
}

/** A refusal is a function that words it, since most callers never ask. */
type Refusal = () => string

const commandsByName = new WeakMap<Model, ReadonlyMap<string, Command>>()

export function findCommand(model: Model, name: string): Command | undefined {
  const commands = commandsByName.get(model) ?? new Map(model.commands.map((command) => [command.name, command]))
  commandsByName.set(model, commands)
  return commands.get(name)
}

/** δ, with λ as `allowed`. A refused input leaves the state as it is. */
export function step(state: State, input: Input): Outcome {
  const run: Run = { created: [], destroyed: [], touched: [], clauses: [] }
  const next = runInput(state, input, run)
  if (typeof next === 'function') return { allowed: false, reason: next }
  const broken = state.model.constraints.find(({ formula }) => !holds(formula, next))
  if (broken) return { allowed: false, reason: () => `it would break the constraint ${printName(broken.name)}` }
  return {
    allowed: true,
    state: next,
    changes: () => describeChanges(state, next, run),
    because: () => run.clauses.map(({ clause, values }) => printFormula(clause, namingOf(values))),
  }
}

function runInput(state: State, input: Input, run: Run): State | Refusal {
  const command = findCommand(state.model, input.command)
  if (!command) return () => `there is no command ${printName(input.command)}`
  if (command.internal) return () => `${printName(command.name)} is internal`
  const { parameters } = command
  const missing = parameters.find(({ name }) => !Object.hasOwn(input.args, name))
  if (missing) return () => `no value is given for ${printName(missing.name)}`
  const extra = Object.keys(input.args).find((given) => !parameters.some(({ name }) => name === given))
  if (extra !== undefined) return () => `${printName(command.name)} has no parameter ${printName(extra)}`
  const fresh = parameters.filter(({ isNew }) => isNew).map(({ name }) => input.args[name] as string)
  const used = fresh.find((name, position) => state.isUsed(name) || fresh.indexOf(name) < position)
  if (used !== undefined) return () => `${printName(used)} is not a new name`
  const args = parameters.map(({ name }) => input.args[name] as string)
  return runCommand(state, command, bindAll(parameters, args), run)
}

function runCommand(before: State, command: Command, values: Values, run: Run): State | Refusal {
  for (const parameter of command.parameters) {
    const name = values.get(parameter) as string
    if (!parameter.isNew && !before.has(tableOf(parameter.set), [name])) {
      return () => `${printName(name)} is not in ${printName(parameter.set.name)}`
    }
  }
  for (const clause of command.pre) {
    if (!holds(clause, before, values)) return () => `${printFormula(clause, namingOf(values))} does not hold`
    run.clauses.push({ clause, values })
  }
  const creates = createdBy(command)
  // New entities arrive with the first run of effects, which is empty where a `do` comes first.
  const needsOpening = creates.length > 0 && command.stages[0]?.kind !== 'post'
  const stages: readonly Stage[] = needsOpening ? [{ kind: 'post', effects: [] }, ...command.stages] : command.stages
  let state = before
  for (const [position, stage] of stages.entries()) {
    const next =
      stage.kind === 'do'
        ? runCall(state, stage, values, run)
        : runEffects(state, command, stage, position === 0, values, run)
    if (typeof next === 'function') return next
    state = next
  }
  return state
}

function runCall(state: State, { command, args }: Stage & { kind: 'do' }, values: Values, run: Run): State | Refusal {
  const names = valuesOf(args, state, values)
  if (!names) return () => `an argument of ${printName(command.name)} is undefined`
  return runCommand(state, command, bindAll(command.parameters, names), run)
}

function runEffects(
  state: State,
  command: Command,
  { effects }: Stage & { kind: 'post' },
  isFirst: boolean,
  values: Values,
  run: Run,
): State | Refusal {
  const update = new Update(state)
  const created = (isFirst ? createdBy(command) : []).map((parameter) => {
    const name = values.get(parameter) as string
    update.addMember(parameter.set, name)
    run.created.push({ set: parameter.set.name, name })
    return name
  })
  for (const effect of effects) update.collect(effect, values)
  const { fault, removed, added, destroyed } = update
  if (fault) return () => `${printEffect(fault.effect, namingOf(fault.values))} ${fault.cause}`
  for (const name of destroyed) run.destroyed.push(name)
  for (const fact of [...removed, ...added]) run.touched.push(fact)
  return state.after(removed, added, created)
}
