import type { Question } from '../../../shared/api/question'
import type { Transition } from '../../../shared/api/result'
import type { Input } from '../../../shared/model/model'

/** A witness that was saved without its question claims to lead from its first context to its last type. */
export function impliedQuestion(witness: readonly (Input & { transition?: Transition })[]): Question {
  // Only the control model names whole contexts in its arguments.
  const { from: start } = witness[0]?.args ?? {}
  const end = witness.at(-1)?.transition?.to.split(':')[2]
  if (start !== undefined) return { from: start, reach: end, semantics: 'control' }
  const [first, last] = [witness[0]?.transition, witness.at(-1)?.transition]
  if (!first || !last) return {}
  const type = last.to.split(':')[2]
  // Where the start was a type, the processes are named after their contexts.
  const startsInType = Object.values(witness[0]?.args ?? {}).includes(first.from)
  const from = (startsInType && first.from.split(':')[2]) || first.from
  return { from, reach: type ?? last.to, semantics: type ? 'kernel' : 'types' }
}
