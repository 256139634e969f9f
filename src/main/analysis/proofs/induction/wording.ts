import type { Proof } from '../../../../shared/api/result'
import { counted, listed } from '../../core/wording'
import { nameOf } from '../../task/describe'
import type { Task } from '../../task/task'
import { firstReasons } from '../explain'
import { StateSetPrinter } from './print-state-set'
import type { StateSet } from './state-set'
import type { Doubt, StatedInvariant } from './stated-invariant'

export const METHOD = 'induction'

const print = (states: StateSet, task: Task): string => new StateSetPrinter(task).states(states)

/** `given` are the constraints and proved invariants that the proof rests on. */
export function explainInduction(stateSets: readonly StateSet[], given: readonly StatedInvariant[], task: Task): Proof {
  const used = given.flatMap(({ title }) => title ?? [])
  const reasons = firstReasons(stateSets.map((each) => () => `It never happens that ${print(each, task)}.`))
  const [first] = reasons
  if (first === undefined) {
    const contradicted = used.length > 0 ? listed(used) : 'itself or the static part of the model'
    return { method: METHOD, explanation: `The leak contradicts ${contradicted}.` }
  }
  const however = 'however many entities are created'
  const argument =
    stateSets.length > 1
      ? `It is one of ${counted(stateSets.length, 'set')} of states that the leak could arise from. None holds at the start, and no command leads into them from outside, ${however}.`
      : `That is not so at the start, and no command can make it so, ${however}.`
  const basis = used.length > 0 ? ` This rests on ${listed(used)}.` : ''
  return { method: METHOD, explanation: `${first} ${argument}${basis}`, ...(reasons.length > 1 && { reasons }) }
}

export function explainDoubt({ operator, before }: Doubt, task: Task): string {
  return `The command ${nameOf(operator)} may break it where ${print(before, task)}.`
}

export function explainObstacle(states: StateSet, doubt: Doubt, task: Task): string {
  return `The likeliest invariant is that it never happens that ${print(states, task)}. ${explainDoubt(doubt, task)}`
}
