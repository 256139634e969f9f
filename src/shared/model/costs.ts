// What a step takes besides the rules, as the `takes` clauses of its command say.
import type { WitnessStep } from '../api/result'
import { holds } from './evaluate'
import { findCommand } from './interpreter'
import type { Input, Model } from './model'
import type { State } from './state'
import { bindAll } from './values'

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
