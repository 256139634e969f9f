import type { Proof } from '../../../../shared/api/result'
import { counted, listed } from '../../core/wording'
import { nameOf } from '../../task/describe'
import type { Task } from '../../task/task'
import { firstReasons } from '../explain'
import type { Claimed, Doubt } from './claimed'
import { SituationPrinter } from './print-situation'
import type { Situation } from './situation'

export const METHOD = 'induction'

const print = (situation: Situation, task: Task): string => new SituationPrinter(task).situation(situation)

/** `given` are the constraints and proved invariants that the proof rests on. */
export function explainInduction(situations: readonly Situation[], given: readonly Claimed[], task: Task): Proof {
  const used = given.flatMap(({ title }) => title ?? [])
  const reasons = firstReasons(situations.map((each) => () => `It never happens that ${print(each, task)}.`))
  const [first] = reasons
  if (first === undefined) {
    const contradicted = used.length > 0 ? listed(used) : 'itself or the static part of the model'
    return { method: METHOD, explanation: `The leak contradicts ${contradicted}.` }
  }
  const however = 'however many entities are created'
  const argument =
    situations.length > 1
      ? `It is one of ${counted(situations.length, 'situation')} that the leak could arise from. None holds at the start, and no command leads into them from outside, ${however}.`
      : `That is not so at the start, and no command can make it so, ${however}.`
  const basis = used.length > 0 ? ` This rests on ${listed(used)}.` : ''
  return { method: METHOD, explanation: `${first} ${argument}${basis}`, ...(reasons.length > 1 && { reasons }) }
}

export function explainDoubt({ operator, before }: Doubt, task: Task): string {
  return `The command ${nameOf(operator)} may break it where ${print(before, task)}.`
}

export function explainObstacle(claimed: Situation, doubt: Doubt, task: Task): string {
  return `The likeliest invariant is that it never happens that ${print(claimed, task)}. ${explainDoubt(doubt, task)}`
}
