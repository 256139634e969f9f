import type { Position } from '../../../shared/api/channels/stepping'
import { InputError } from '../../../shared/api/input-error'
import type { WitnessStep } from '../../../shared/api/result'
import { step } from '../../../shared/model/interpreter'
import type { NamedFormula } from '../../../shared/model/model'
import { State } from '../../../shared/model/state'
import type { Policy } from '../../families/policy'

/** Runs the inputs with the reference interpreter. */
export function walk(
  policy: Policy,
  { question, inputs }: Position,
): { state: State; before: State; steps: WitnessStep[]; leaks: readonly NamedFormula[] } {
  const problem = question && policy.pose(question)
  const model = problem?.model ?? policy.model()
  let state = State.start(model)
  let before = state
  const steps = inputs.map((input, position) => {
    const outcome = step(state, input)
    if (!outcome.allowed)
      throw new InputError(`Step ${position + 1} (${input.command}) is refused: ${outcome.reason()}.`)
    before = state
    state = outcome.state
    return { ...input, changes: outcome.changes(), because: outcome.because() }
  })
  return { state, before, steps, leaks: problem ? [problem.leak] : model.leaks }
}
