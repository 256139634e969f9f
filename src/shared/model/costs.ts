// What a step takes besides the rules, as the `takes` clauses of its command say.
import type { WitnessStep } from '../api/result'
import type { Effort } from '../api/who'
import { holds } from './evaluate'
import { findCommand } from './interpreter'
import type { Command, Effect, Formula, Input, Model, Table, Term } from './model'
import type { State } from './state'
import { bindAll } from './values'

export type Cost = 'exploit' | 'victim'

export function hasCosts(model: Model): boolean {
  return model.commands.some(({ takes }) => takes !== undefined)
}

/** `before` is a state in which the input is allowed. */
export function costOfStep(before: State, input: Input): NonNullable<WitnessStep['takes']> {
  const { parameters = [], takes = [] } = findCommand(before.model, input.command) ?? {}
  const values = bindAll(
    parameters,
    parameters.map(({ name }) => input.args[name] as string),
  )
  return takes.find(({ when }) => holds(when, before, values))?.what ?? 'nothing'
}

export function effortOf(steps: readonly Pick<WitnessStep, 'takes'>[]): Required<Effort> {
  return { steps: steps.length, exploits: countOf(steps, 'exploit'), victims: countOf(steps, 'victim') }
}

export function countOf(steps: readonly Pick<WitnessStep, 'takes'>[], what: Cost): number {
  return steps.filter(({ takes }) => takes === what).length
}

/** Each step with this cost sets `left` to `oneFewer(left)`, and so is refused where that is undefined. */
export function counting(model: Model, cost: Cost, left: Table, oneFewer: Table): Model {
  const fewer: Term = { kind: 'apply', table: oneFewer, args: [{ kind: 'apply', table: left, args: [] }] }
  const effects: Effect[] = [{ kind: 'assign', tables: [left], args: [], values: [fewer] }]
  return changingWhereTaken(model, cost, (command, where) => ({
    ...command,
    stages: [{ kind: 'post', effects: [{ kind: 'for', variables: [], where, effects }] }, ...command.stages],
  }))
}

export function withoutCost(model: Model, cost: Cost): Model {
  return changingWhereTaken(model, cost, (command, body) => ({
    ...command,
    pre: [...command.pre, { kind: 'not', body }],
  }))
}

/** Changes each command that can have the cost, given the condition under which it does: the first `takes` that holds counts. */
function changingWhereTaken(model: Model, cost: Cost, change: (command: Command, when: Formula) => Command): Model {
  const commands = model.commands.map((command) => {
    const { takes = [] } = command
    const parts = takes.flatMap(({ what, when }, at): Formula[] => {
      const earlier = takes.slice(0, at).map((other): Formula => ({ kind: 'not', body: other.when }))
      return what === cost ? [{ kind: 'and', parts: [when, ...earlier] }] : []
    })
    return parts.length > 0 ? change(command, { kind: 'or', parts }) : command
  })
  return { ...model, commands }
}
