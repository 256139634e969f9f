import type { Question, Verification } from '../../shared/api/question'
import type { Change, Transition } from '../../shared/api/result'
import type { Input } from '../../shared/model/model'
import { replay } from '../../shared/model/replay'
import type { Policy } from '../families/policy'

/** A saved step. What it says beyond its input is checked against the replay. */
export interface ClaimedStep extends Input {
  readonly changes?: readonly Pick<Change, 'op' | 'component' | 'args' | 'value'>[]
  readonly transition?: Transition
}

/** Replays a witness with the reference interpreter. `leaked` only saves searching for the leak at the end. */
export function verify(
  policy: Policy,
  question: Question,
  witness: readonly ClaimedStep[],
  leaked?: Record<string, string>,
): Verification {
  const { model, leak } = policy.pose(question)
  const outcome = replay(model, leak, witness, leaked)
  const failure = (index: number, reason: string): Verification => ({
    valid: false,
    message: `Step ${index + 1} (${witness[index]?.command}) fails: ${reason}.`,
    failedStep: index + 1,
  })
  if (!outcome.valid) {
    if (outcome.failedStep) return failure(outcome.failedStep - 1, outcome.reason)
    return { valid: false, message: `Every step is allowed, but ${outcome.reason}.` }
  }
  const transitions = policy.transitions?.(question, outcome.steps)
  for (const [index, claimed] of witness.entries()) {
    const transition = transitions?.[index]
    const reason = transition
      ? wrongTransition(claimed.transition, transition)
      : wrongChange(claimed, outcome.steps[index]?.changes ?? [])
    if (reason) return failure(index, reason)
  }
  const steps = witness.length === 1 ? 'The one step is' : `All ${witness.length} steps are`
  const message = witness.length > 0 ? `${steps} allowed, and the last state leaks.` : 'The start state leaks.'
  return { valid: true, message }
}

function wrongTransition(claimed: Transition | undefined, actual: Transition): string | undefined {
  const part = (['from', 'to', 'via'] as const).find((each) => claimed && claimed[each] !== actual[each])
  return part && `its transition has "${part}" ${claimed?.[part]}, but the replay has ${actual[part]}`
}

function wrongChange({ changes = [] }: ClaimedStep, actual: readonly Change[]): string | undefined {
  const describe = ({ op, component, args, value }: (typeof changes)[number]): string =>
    `${op} ${value === undefined ? '' : `${value} at `}${component}(${args.join(', ')})`
  const made = new Set(actual.map(describe))
  const wrong = changes.find((change) => (change.op === 'add' || change.op === 'remove') && !made.has(describe(change)))
  return wrong && `it lists the change "${describe(wrong)}", which the replay does not make`
}
