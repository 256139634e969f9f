import type { WitnessStep } from '../../../shared/api/result'
import { actorIn } from '../../../shared/families/together'
import type { Engine } from '../../../shared/model/engine'
import type { ActorSpace, StateGraph } from '../../families/routing'
import { corridor, eachRoute, isUnavoidable } from './actor-paths'
import { type Found, RouteSet } from './route-set'
import { allRoutes, NO_STEP, ONLY_THE_WITNESS, someRoutes } from './words'

/** Far more than can be drawn. */
const MOST_EXPLAINED_STEPS = 300

interface Listing {
  readonly routes: RouteSet
  readonly count: number
  readonly shortest: number
  readonly isAll: boolean
}

function list({ states }: StateGraph, slack: number): Listing {
  const routes = new RouteSet()
  // Most routes are made of steps that an earlier, and so no longer, one has had.
  const seen = new Map<string, Set<string>>()
  let count = 0
  const outcome = eachRoute(states, slack, (actors, extra) => {
    count++
    routes.holding(actors[0] as string).isStart = true
    for (const [at, to] of actors.slice(1).entries()) {
      const from = actors[at] as string
      if (from === to || seen.get(from)?.has(to)) continue
      seen.set(from, (seen.get(from) ?? new Set<string>()).add(to))
      routes.step({ needs: [from], gives: [to], extra })
    }
    routes.ending({ needs: actors.slice(-1), extra, isOnWitness: false })
  })
  return { routes, count, ...outcome }
}

/** Routes are taken from a graph that has only real steps, and are all once one that has every step has no more. */
function search(space: ActorSpace, actors: ReadonlySet<string>, slack: number, engine: Engine): Listing | undefined {
  let real: Listing | undefined
  let most: Listing | undefined
  for (const graph of space.within(actors, engine)) {
    const listing = list(graph, slack)
    if (graph.isReal && listing.count > 0 && (!real || listing.shortest < real.shortest || listing.count > real.count))
      real = listing
    if (graph.isWhole) most = listing
    if (real && most && real.shortest === most.shortest && real.count === most.count) return real
  }
  return real && { ...real, isAll: false }
}

/** With no `slack`, the witness alone. */
export function actorRoutes(
  space: ActorSpace,
  witness: readonly WitnessStep[],
  slack: number | undefined,
  engine: Engine,
): Found {
  const outline = slack === undefined ? undefined : space.outline(engine)
  const found = outline && search(space, corridor(outline.states, witness.length + (slack ?? 0)), slack ?? 0, engine)
  const { routes = new RouteSet(), shortest = witness.length, count = 1 } = found ?? {}
  const taken = witness.flatMap(({ transition: each }) =>
    each ? { from: actorIn(each.from), to: actorIn(each.to), via: each.via } : [],
  )
  const extra = witness.length - shortest
  for (const [at, { from, to, via }] of extra <= (slack ?? 0) ? taken.entries() : []) {
    if (at === 0) routes.holding(from).isStart = true
    if (at === taken.length - 1) routes.ending({ needs: [to], extra, isOnWitness: true })
    if (from === to) continue
    const step = routes.step({ needs: [from], gives: [to], extra, witnessSteps: [at] })
    step.label = via ? `via ${actorIn(via)}` : ''
    if (!outline?.isWhole) continue
    if (isUnavoidable(outline.states, (a, b) => a === from && b === to)) step.isChoke = true
    if (at < taken.length - 1 && isUnavoidable(outline.states, (_, b) => b === to)) routes.holding(to).isChoke = true
  }
  if (witness.length === 0 && !found) routes.ending({ needs: [], extra, isOnWitness: true })
  const picture = routes.picture()
  for (const [at, step] of picture.steps.entries()) {
    if (at < MOST_EXPLAINED_STEPS || step.witnessSteps.length > 0)
      step.cuts = space.cutsOf(step.needs[0] as string, step.gives[0] as string)
  }
  const complete = found?.isAll === true && outline?.isWhole === true
  const summary = (): string => {
    if (slack === undefined) return witness.length === 0 ? NO_STEP : ONLY_THE_WITNESS
    if (shortest === 0 && count === 1) return NO_STEP
    return complete
      ? allRoutes(count, shortest, slack)
      : someRoutes(count, shortest, slack, 'not every state could be looked at')
  }
  return { ...picture, shortest, complete, summary: summary() }
}
