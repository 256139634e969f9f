import { ANY } from '../core/atoms'
import { RowMap } from '../core/row-map'
import type { BackwardRun } from './backward'
import { withoutSteps } from './costs'
import type { Ground, Predicate, Tuple } from './predicate'
import type { Route } from './route'

/**
 * What the backward search for one goal has found, for later goals whose cost matters only where it is lower.
 * If a fact is no nearer to the later goal than to this one, then neither is any start by way of that fact. So the later
 * search need not go back from there, and such a start gets this goal's route with another ending.
 */
export class Baseline {
  private readonly tuples = new Map<Predicate, RowMap<Tuple>>()
  /** By the facts that each starts from. */
  readonly routes = new Map<readonly Ground[], Route>()

  /** `tuples` say how far from the goal the facts of starts are. */
  constructor(
    readonly goal: string,
    tuples: readonly Tuple[],
  ) {
    for (const tuple of tuples.filter(({ row }) => !row.includes(ANY))) {
      const rows = this.tuples.get(tuple.partition.predicate) ?? new RowMap<Tuple>()
      this.tuples.set(tuple.partition.predicate, rows)
      rows.add(tuple)
    }
  }

  /** For one later search. It does go back from the first such fact, so that there is some ending to take. */
  deadEnds(countsSteps: boolean): (tuple: Tuple) => boolean {
    let count = 0
    return ({ partition, row, cost }) => {
      const own = this.tuples.get(partition.predicate)?.get(row)?.cost
      return own !== undefined && (countsSteps ? own <= cost : withoutSteps(own) <= withoutSteps(cost)) && count++ > 0
    }
  }

  /** The cheapest of the routes that follow this goal's up to some fact, and go on from there as the later run says. */
  routeFrom(given: readonly Ground[], later: BackwardRun): Route | undefined {
    const own = this.routes.get(given) ?? []
    let [turn, least, spent] = [0, later.costFrom(given), 0]
    for (const [at, { rule, premises }] of own.entries()) {
      const cost = spent + later.costFrom(premises.slice(0, 1))
      if (cost < least) [turn, least] = [at, cost]
      spent += rule.cost
    }
    const rest = later.routeFrom(turn === 0 ? given : (own[turn]?.premises.slice(0, 1) ?? []))
    return rest && [...own.slice(0, turn), ...rest]
  }
}
