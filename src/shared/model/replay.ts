import type { WitnessStep } from '../api/result'
import { isInRange } from './candidates'
import { costOfStep, hasCosts } from './costs'
import { example, holds } from './evaluate'
import { step } from './interpreter'
import type { Input, Model, NamedFormula } from './model'
import { State } from './state'
import { bindAll, type Values } from './values'
import { peel } from './walk'

export type Replay =
  | {
      readonly valid: true
      readonly steps: WitnessStep[]
      readonly leaked: Record<string, string>
      readonly state: State
    }
  /** `failedStep` counts from 1, and is absent where every step runs but nothing leaks. */
  | { readonly valid: false; readonly reason: string; readonly failedStep?: number }

/**
 * Runs the inputs from the start state and judges the leak at the end. `leaked` suggests values for the
 * leak's outer `exists`: they are checked, and only save trying every combination.
 */
export function replay(
  model: Model,
  leak: NamedFormula,
  inputs: readonly Input[],
  leaked: Readonly<Record<string, string>> = {},
): Replay {
  let state = State.start(model)
  const steps: WitnessStep[] = []
  const isCosted = hasCosts(model)
  for (const { command, args } of inputs) {
    const outcome = step(state, { command, args })
    if (!outcome.allowed) return { valid: false, reason: outcome.reason(), failedStep: steps.length + 1 }
    const cost = isCosted && { takes: costOfStep(state, { command, args }) }
    steps.push({ command, args: { ...args }, changes: outcome.changes(), because: outcome.because(), ...cost })
    state = outcome.state
  }
  const values = confirm(leak, leaked, state) ?? example(leak.formula, state)
  if (!values) return { valid: false, reason: `the last state does not satisfy the leak ${leak.name}` }
  return {
    valid: true,
    steps,
    state,
    leaked: Object.fromEntries([...values].map(([{ name }, value]) => [name, value])),
  }
}

function confirm(leak: NamedFormula, leaked: Readonly<Record<string, string>>, state: State): Values | undefined {
  const { variables, body } = peel('exists', leak.formula)
  const values = bindAll(
    variables,
    variables.map(({ name }) => leaked[name] as string),
  )
  const given = variables.every(
    (each) => Object.hasOwn(leaked, each.name) && isInRange(each, leaked[each.name] as string, state, values),
  )
  return given && holds(body, state, values) ? values : undefined
}
