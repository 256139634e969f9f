// One actor's witness, tried for another. Running a few steps is far quicker than searching for them.

import type { WitnessStep } from '../api/result'
import { costOfStep } from './costs'
import { holds } from './evaluate'
import { step } from './interpreter'
import type { Input, Model, NamedFormula } from './model'
import { State } from './state'

export type CostedInput = Input & Pick<WitnessStep, 'takes'>

/** Gives the steps with `other` in place of `actor`, where the reference interpreter runs them to the leak. */
export function substituting(
  model: Model,
  witness: readonly CostedInput[],
  actor: string,
): (other: string, leak: NamedFormula) => CostedInput[] | undefined {
  const first = witness.findIndex(({ args }) => Object.values(args).includes(actor))
  const shared = first < 0 ? witness : witness.slice(0, first)
  let afterShared: State | undefined
  return (other, leak) => {
    afterShared ??= run(State.start(model), shared)?.state as State
    const inputs = witness.slice(shared.length).map(({ command, args }) => ({
      command,
      args: Object.fromEntries(Object.entries(args).map(([name, value]) => [name, value === actor ? other : value])),
    }))
    const rest = run(afterShared, inputs)
    return rest && holds(leak.formula, rest.state) ? [...shared, ...rest.steps] : undefined
  }
}

function run(start: State, inputs: readonly Input[]): { state: State; steps: CostedInput[] } | undefined {
  let state = start
  const steps: CostedInput[] = []
  for (const input of inputs) {
    const outcome = step(state, input)
    if (!outcome.allowed) return undefined
    steps.push({ ...input, takes: costOfStep(state, input) })
    state = outcome.state
  }
  return { state, steps }
}
