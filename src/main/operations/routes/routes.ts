import type { Bypass, CheckResult, Question, RunOptions } from '../../../shared/api/question'
import { withOnlyCuts } from '../../../shared/api/repair'
import type { Progress } from '../../../shared/api/result'
import { MOST_ROUTE_STEPS, type Routes } from '../../../shared/api/route-graph'
import { familyOf } from '../../../shared/families'
import type { Policy } from '../../families/policy'
import type { Barrier, Routing } from '../../families/routing'
import type { Finding } from '../../families/rulebook'
import { SharedBudget } from '../shared-budget'
import { actorRoutes } from './actor-routes'
import { factRoutes } from './fact-routes'
import { barrierByLoosening } from './loosened'
import { Regression } from './regression'
import { type Found, RouteSet } from './route-set'

export interface RoutesRequest {
  /** An answer that is in hand, or a question that is to be answered first. */
  readonly subject: (Finding & Pick<CheckResult, 'shortest' | 'bypass'>) | { readonly question: Question }
  /** Without it, only the witness is drawn, which takes no search. */
  readonly slack?: number
  readonly options: RunOptions
}

export function findRoutes(
  policy: Policy,
  { subject, slack, options }: RoutesRequest,
  onProgress?: (progress: Progress) => void,
): Routes {
  const budget = SharedBudget.skippingGaps({ ...options, shortest: false }, onProgress)
  budget.phase = 'Looking for routes'
  const finding =
    'verdict' in subject ? subject : policy.check(subject.question, budget.findingGaps().engineFor({ share: 1 / 2 }))
  const { question, verdict, witness = [] } = finding
  const routing = policy.routing?.(question) ?? {}
  const goal = question.reach ?? question.access ?? question.leak ?? 'the leak'
  const find = (): Found => {
    const nothing = (summary: string): Found => ({ ...new RouteSet().picture(), complete: false, summary })
    if (verdict === 'unknown') return nothing('No route was found, and none was ruled out.')
    if (witness.length > MOST_ROUTE_STEPS) return nothing(`Routes are looked for only up to ${MOST_ROUTE_STEPS} steps.`)
    if (verdict === 'safe') return drawn(barrierOf(policy, question, goal, routing, budget), finding.bypass)
    if (routing.space) return actorRoutes(routing.space, witness, slack, budget.engine())
    return factRoutes(policy, finding, routing, slack, budget)
  }
  const found = find()
  // A named leak that is one holding needs no box of its own.
  const [last, ...others] = new Set(found.endings.flatMap(({ needs }) => needs))
  const isNamed = (question.reach ?? question.access) === undefined
  return {
    verdict,
    goal: isNamed && last !== undefined && others.length === 0 ? last : goal,
    slack: slack ?? 0,
    ...found,
  }
}

function barrierOf(policy: Policy, question: Question, goal: string, routing: Routing, budget: SharedBudget): Barrier {
  const own = routing.barrier?.(budget.engine())
  if (own) return own
  if (familyOf(policy.kind).source !== 'foreign') {
    const whole = policy.pose(withOnlyCuts(question, [])).model
    return new Regression(policy.pose(question), whole, routing, budget).barrier(goal)
  }
  return barrierByLoosening(policy, question, goal, routing, budget)
}

/** A safe answer has no route, so its list of them is whole and has no edges. */
function drawn({ reached, steps, goals, summary }: Barrier, bypass: Bypass | undefined): Found {
  const routes = new RouteSet()
  for (const step of steps) routes.step(step, `${step.label} ${step.refusal}`)
  if (bypass) routes.step({ needs: [], gives: goals.slice(0, 1), label: bypass.route.join(' → '), isBypass: true })
  for (const name of goals) routes.ending({ needs: [name], extra: 0, isOnWitness: false })
  return { ...routes.picture(), edges: [], reached: [...reached], summary, complete: true }
}
