import type { RouteStep } from '../../../shared/api/route-graph'
import { plural } from '../../../shared/reports/words'
import type { Policy } from '../../families/policy'
import type { Routing } from '../../families/routing'
import type { Finding } from '../../families/rulebook'
import type { SharedBudget } from '../shared-budget'
import { banOf, OtherWitnesses, type Route } from './other-witnesses'
import { type Found, RouteSet } from './route-set'
import { allRoutes, lengths, NO_STEP, ONLY_THE_WITNESS, someRoutes } from './words'

const GAPS = {
  budget: 'others could not be ruled out in the time',
  many: 'the search stopped at this many',
  priced: 'those that take the fewest exploits were looked for first',
}

/** Routes that are found by running the question again. With no `slack`, the witness alone. */
export function factRoutes(
  policy: Policy,
  finding: Finding,
  routing: Routing,
  slack: number | undefined,
  budget: SharedBudget,
): Found {
  const search = new OtherWitnesses(policy, finding, routing, budget)
  if (slack !== undefined && search.shortest > 0) search.search(slack)
  const { shortest, gap, chokes } = search
  const drawn = search.routes.filter(({ length }) => length <= shortest + (slack ?? 0))
  const routes = new RouteSet()
  const passing = new Map<RouteStep, Set<Route>>()
  for (const route of drawn) {
    const { steps, ending, holders } = route.outline
    const [extra, isWitness] = [Math.max(0, route.length - shortest), route.finding === finding]
    const given = new Set<string>()
    const noteNeeds = (needs: readonly string[]): void => {
      for (const name of needs) if (!given.has(name)) routes.holding(name).isStart = true
    }
    for (const [at, found] of steps.entries()) {
      noteNeeds(found.needs)
      for (const name of found.gives) given.add(name)
      const { takes } = route.finding.witness?.[at] ?? {}
      const step = routes.step({ ...found, takes, extra, witnessSteps: isWitness ? [at] : [] }, found.label)
      passing.set(step, (passing.get(step) ?? new Set<Route>()).add(route))
    }
    noteNeeds(ending)
    routes.ending({ needs: [...ending], extra, isOnWitness: isWitness })
    for (const holding of isWitness && holders ? routes.picture().holdings : [])
      if (holders?.has(holding.name)) holding.holders = [...(holders.get(holding.name) ?? [])]
  }
  const isOnAll = (name: string): boolean =>
    drawn.every(({ outline }) => outline.steps.some(({ gives }) => gives.includes(name)))
  for (const [step, through] of passing) {
    if (through.size === drawn.length && chokes.has(banOf(step.cuts))) step.isChoke = true
    for (const name of step.gives)
      if (chokes.has(banOf([{ kind: 'type', name }])) && isOnAll(name)) routes.holding(name).isChoke = true
  }
  const summary = (): string => {
    if (shortest === 0) return NO_STEP
    if (slack === undefined) return ONLY_THE_WITNESS
    if (!gap) return `${allRoutes(drawn.length, shortest, slack)} Needless detours are left out.`
    if (gap !== 'variants') return someRoutes(drawn.length, shortest, slack, GAPS[gap])
    return `${plural(drawn.length, 'route')} ${lengths(shortest, slack)}. There are others with the same commands, which differ in who or what takes part.`
  }
  return {
    ...routes.picture(),
    shortest,
    complete: shortest === 0 || (slack !== undefined && !gap),
    summary: summary(),
  }
}
