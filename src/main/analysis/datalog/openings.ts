import { ANY } from '../core/atoms'
import type { Ground } from './predicate'
import { type Application, headsOf, isAmong, type Route } from './route'

/** A step that needs no other before it. */
interface FirstStep {
  /** The step comes last, after the free rules that it builds on. */
  readonly applications: Route
  readonly gives: readonly Ground[]
}

function firstStepsOf(route: Route): FirstStep[] {
  const later: Ground[] = []
  const free: Application[] = []
  const steps: FirstStep[] = []
  for (const application of route) {
    const { rule, binding, premises, supplies } = application
    const isEarly = !premises.some((premise) => isAmong(later, premise))
    if (rule.step || !isEarly) later.push(...supplies)
    else free.push(application)
    if (!rule.step || !isEarly) continue
    const gives = headsOf(rule, binding).filter(({ row }) => !row.includes(ANY))
    steps.push({ applications: [...free, application], gives })
  }
  return steps
}

/** The ways to begin a route that branches: the steps before that, and then the first of one branch. */
export function openingsOf(route: Route): FirstStep[][] {
  const before: FirstStep[] = []
  for (let rest = route; ; ) {
    const steps = firstStepsOf(rest)
    const [only] = steps
    if (!only || steps.length > 1) return steps.map((step) => [...before, step])
    before.push(only)
    rest = rest.filter((application) => !only.applications.includes(application))
  }
}

/** An opening, and then a route that starts with what it gives. */
export function continued(opening: readonly FirstStep[], ending: Route): Route {
  const route = [...ending]
  for (const { applications, gives } of opening.toReversed()) {
    const supplies = gives.filter((fact) => route.some(({ premises }) => isAmong(premises, fact)))
    route.unshift(...applications.slice(0, -1), { ...(applications.at(-1) as Application), supplies })
  }
  return route
}
