import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import { cutsOf, withOnlyCuts } from '../../../shared/api/repair'
import { familyOf } from '../../../shared/families'
import { actorIn } from '../../../shared/families/together'
import { plural } from '../../../shared/reports/words'
import type { Policy } from '../../families/policy'
import type { Barrier, Loosening, Routing } from '../../families/routing'
import type { SharedBudget } from '../shared-budget'
import { OtherWitnesses } from './other-witnesses'

const SHARE_OF_ONE_RUN = 1 / 3
const WITHOUT_CUTS = 'The what-if takes away what it needs.'

/** Nothing where the policy does not take such a question. */
function unlessRefused<Value>(work: () => Value): Value | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** What the start can become, and where the witnesses of looser questions leave that. */
export function barrierByLoosening(
  policy: Policy,
  question: Question,
  goal: string,
  routing: Routing,
  budget: SharedBudget,
): Barrier {
  const { reach: _, access: __, leak: ___, ...start } = question
  const listing = policy.reach && unlessRefused(() => budget.reach(policy, start, SHARE_OF_ONE_RUN, false))
  const reached = [
    ...new Set([...(question.from ? [actorIn(question.from)] : []), ...Object.keys(listing?.reached ?? {})]),
  ]
  const uncut = cutsOf(question).length > 0 ? [{ question: withOnlyCuts(question, []), refusal: WITHOUT_CUTS }] : []
  const refusedIn = ({ question: looser, refusal }: Loosening): Barrier['steps'] => {
    const finding = unlessRefused(() => budget.decide(policy, looser, { share: SHARE_OF_ONE_RUN }))
    if (!finding?.witness) return []
    const [route] = new OtherWitnesses(policy, finding, policy.routing?.(looser) ?? {}, budget).routes
    const stops = route?.outline.steps.map(({ needs, gives }) => ({ from: needs[0], to: gives.join(' + ') })) ?? []
    const last = stops.findLastIndex(({ from }) => from !== undefined && reached.includes(from))
    const rest = stops.slice(Math.max(0, last))
    const label = [...(rest[0]?.from ? [rest[0].from] : []), ...rest.map(({ to }) => to)].join(' → ')
    // Which of its steps is the refused one cannot be told.
    return [{ needs: [], gives: [goal], label, refusal }]
  }
  const steps = [...uncut, ...(routing.loosenings ?? [])].flatMap(refusedIn)
  const none = { needs: [], gives: [goal], label: '', refusal: 'No step leads there from anything that is reached.' }
  const count = plural(reached.length, familyOf(policy.kind).actors?.noun ?? 'actor')
  const summary = listing
    ? `The start gets to ${listing.unknown ? 'at least ' : ''}${count}, itself included.`
    : 'No route leads from the start to the goal.'
  return { reached, steps: steps.length > 0 ? steps : [none], goals: [goal], summary }
}
