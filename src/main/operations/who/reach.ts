import { InputError } from '../../../shared/api/input-error'
import type { ReachQuestion, ReachResult, RunOptions } from '../../../shared/api/question'
import type { Progress } from '../../../shared/api/result'
import type { Policy } from '../../families/policy'
import { actorsOf, conditionsOf } from './actors'
import { whoMatrix } from './matrix'
import { who } from './who'

/** `reach` for a policy that does not list it itself: one row or one column of who can get what. */
export function reachOfActors(
  policy: Policy,
  { to, ...question }: ReachQuestion,
  options: RunOptions,
  onProgress?: (progress: Progress) => void,
): ReachResult {
  if (to !== undefined) {
    const { ways, unknown, assumptions, warnings } = who(policy, { ...question, reach: to }, options, onProgress)
    const reached = Object.fromEntries(ways.filter(({ steps }) => steps > 0).map(({ actor, steps }) => [actor, steps]))
    return { reached, unknown, assumptions, warnings }
  }
  if (question.from === undefined) throw new InputError('Say who starts (--from), or what is to be reached (--to).')
  const { columns, rows, unknown } = whoMatrix(policy, question, options, onProgress)
  const reached = columns.flatMap(({ label }, at) => {
    const steps = Math.min(...rows.map(({ cells }) => cells[at]).filter((cell) => typeof cell === 'number'))
    return steps > 0 && Number.isFinite(steps) ? [[label, steps] as const] : []
  })
  return {
    reached: Object.fromEntries(reached),
    unknown,
    assumptions: [...actorsOf(policy, conditionsOf(question)).assumptions],
  }
}
