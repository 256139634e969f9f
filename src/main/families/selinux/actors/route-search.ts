// One domain's cheapest route of a given sort, and of equally cheap ones the first by name.
//
// The engine has found each domain's least cost, with whichever route the order of the file gave it. This is an
// iterative-deepening A* search with those costs as its heuristic. It takes only steps that the kernel allows, but not
// every kind of route, so it decides how an exposure is presented and never whether there is one.

import type { Aim, Effort } from '../../../../shared/api/who'
import { type ControlSystem, startsIn } from '../control/system'
import type { Context } from '../kernel/context-space'
import type { Candidate } from './moves'

export interface FoundRoute {
  readonly moves: readonly Candidate[]
  readonly effort: Required<Effort>
  readonly aim: Aim
}

export interface RouteProblem {
  readonly system: ControlSystem
  movesFrom(type: number): readonly Candidate[]
  /** No route from the type costs less. It is `null` where there is no route. */
  leastFrom(type: number): Effort | null
  aimMetBy(context: Context): Aim | undefined
}

export interface RouteFilter {
  /** No route costs less than the one, and none that costs more than the other is wanted. */
  readonly least: Effort
  readonly most?: Effort
  /** Whether a route may take a move, after which it has cost so much. */
  allows(move: Candidate, effort: Effort): boolean
}

/** The most domains that one search enters. */
const MOST_ENTERED = 20_000

/** As one number, which orders efforts as `byEffort` does. */
function costOf({ steps, exploits = 0, victims = 0 }: Effort): number {
  return exploits * 1e6 + victims * 1e3 + Math.min(steps, 999)
}

function effortAt(cost: number): Required<Effort> {
  return { steps: cost % 1e3, exploits: Math.floor(cost / 1e6), victims: Math.floor(cost / 1e3) % 1e3 }
}

/** Worked out as they are read, since the first mostly meets the goal. */
function* arrivalsFrom(contexts: readonly Context[], move: Candidate): Iterable<Context> {
  for (const context of contexts) yield* move.arrivals(context)
}

export function searchRoute(
  { system, movesFrom, leastFrom, aimMetBy }: RouteProblem,
  source: number,
  { least, most, allows }: RouteFilter,
): FoundRoute | 'none' | 'unknown' {
  const { mostExploits = 1e3 } = system.scenario
  const highest = Math.min(most ? costOf(most) : Number.POSITIVE_INFINITY, (mostExploits + 1) * 1e6 - 1)
  const starts = startsIn(system, [{ type: source }])
  let bound = costOf(least)
  let nextBound = Number.POSITIVE_INFINITY
  let entered = 0
  const seen = new Map<string, number>()

  /** For each type from which no route has been found within the bound, the least cost at which it was entered. */
  const deadEnds = new Map<number, number>()

  /** The moves after which a route may still be within the bound, each with the cost after it. */
  function* promising(type: number, cost: number): Iterable<[Candidate, number]> {
    for (const move of movesFrom(type)) {
      const rest = leastFrom(move.to)
      if (!rest) continue
      const after = cost + costOf(move.effort)
      const estimate = after + costOf(rest)
      if ((estimate > bound && estimate >= nextBound) || !allows(move, effortAt(after))) continue
      if (estimate > bound) nextBound = estimate
      else if (rest.steps === 0 || mayFinish(move.to, after)) yield [move, after]
    }
  }

  /** By types alone. They allow all that the kernel does, and are far quicker to ask. */
  const mayFinish = (type: number, cost: number): boolean => {
    if (cost >= (deadEnds.get(type) ?? Number.POSITIVE_INFINITY)) return false
    deadEnds.set(type, cost)
    const [first] = promising(type, cost)
    if (first) deadEnds.delete(type)
    return !!first
  }

  const descend = (contexts: Iterable<Context>, moves: readonly Candidate[], cost: number): FoundRoute | undefined => {
    const fresh: Context[] = []
    for (const context of contexts) {
      const name = system.names.of(context)
      if (cost >= (seen.get(name) ?? Number.POSITIVE_INFINITY)) continue
      seen.set(name, cost)
      const aim = aimMetBy(context)
      if (aim) return { moves, effort: effortAt(cost), aim }
      fresh.push(context)
    }
    if (fresh.length === 0 || ++entered > MOST_ENTERED) return undefined
    for (const [move, after] of promising(moves.at(-1)?.to ?? source, cost)) {
      const found = descend(arrivalsFrom(fresh, move), [...moves, move], after)
      if (found) return found
    }
    return undefined
  }

  while (bound <= highest) {
    const found = descend(starts, [], 0)
    if (found) return found
    if (entered > MOST_ENTERED) return 'unknown'
    bound = nextBound
    nextBound = Number.POSITIVE_INFINITY
    seen.clear()
    deadEnds.clear()
  }
  return 'none'
}
