import { InputError } from '../../../shared/api/input-error'
import type { ReachQuestion, ReachResult, RunOptions } from '../../../shared/api/question'
import type { Progress } from '../../../shared/api/result'
import { byEffort, type Effort } from '../../../shared/api/who'
import { reachField } from '../../../shared/families/together'
import { withAssumed } from '../../../shared/reports/gap-words'
import type { Policy } from '../../families/policy'
import { actorsNamed, actorsOf, conditionsOf } from './actors'
import { whoMatrix } from './matrix'
import { who } from './who'

/** `reach` for a policy that does not list it itself: one row or one column of who can get what. */
export function reachOfActors(
  policy: Policy,
  { to, ...question }: ReachQuestion,
  options: RunOptions,
  onProgress?: (progress: Progress) => void,
): ReachResult {
  const field = reachField(policy.kind)
  // What an actor is already is nothing to reach, but a leak that is there at the start must not go unsaid.
  const listed = (efforts: readonly (readonly [string, Effort])[]): Pick<ReachResult, 'reached' | 'takes'> => {
    const shown = efforts.filter(([, { steps }]) => steps > 0 || field === 'leak')
    const takes = shown.flatMap(([name, { exploits, victims = 0 }]) =>
      exploits === undefined ? [] : [[name, { exploits, victims }] as const],
    )
    return {
      reached: Object.fromEntries(shown.map(([name, { steps }]) => [name, steps])),
      ...(takes.length > 0 && { takes: Object.fromEntries(takes) }),
    }
  }
  if (to !== undefined) {
    const { ways, unknown, gaps, assumed, assumptions, warnings } = who(
      policy,
      { ...question, [field]: to },
      options,
      onProgress,
    )
    return { ...listed(ways.map((way) => [way.actor, way])), unknown, gaps, assumed, assumptions, warnings }
  }
  if (question.from === undefined) throw new InputError('Say who starts (--from), or what is to be reached (--to).')
  const actors = actorsOf(policy, conditionsOf(question))
  const starts = [...actorsNamed(actors, [question.from])]
  const efforts: [string, Effort][] = []
  const { unknown, gaps, assumed } = whoMatrix(policy, question, options, onProgress, ({ label }, { found }) => {
    const [least] = starts.flatMap((name) => found.get(name) ?? []).sort(byEffort)
    if (least) efforts.push([label, least])
  })
  return { ...listed(efforts), unknown, gaps, assumed, assumptions: withAssumed(actors.assumptions, assumed) }
}
