import type { Source } from '../../../shared/model/derivation'
import type { Row } from '../core/atoms'
import type { Budget } from '../core/budget'
import { RowMap } from '../core/row-map'
import type { RouteAlone } from './backward'
import { effortOf } from './costs'
import { FEW_FACTS, type ForwardRun, type Outcomes } from './forward'
import type { Ground, Predicate } from './predicate'
import type { Program } from './program'
import { costOf, groundsOf, type Proven } from './route'
import { RouteSearch } from './route-search'

/** Where stages share a search: what is spent on proving a route the cheapest, unless its run has only a few facts. */
export const SHORT_PROOF = 1_000

export interface Start {
  readonly name: string
  readonly given: readonly Ground[]
  readonly priority: number
  /** The only goals that it could meet, once a run that came to all of its facts has derived all that it can. */
  bound?: ReadonlyMap<string, unknown>
  /** Whether its own run has found a route that the backward search had not. */
  isHub?: boolean
  /** What its own run has found for other goals than the one that was asked about. */
  outcomes?: Outcomes
  /** From its furthest own run: no route costs less than a goal's tuple, or than the frontier if it has none. */
  furthest?: { readonly met: ForwardRun['met']; readonly frontier: number }
  /** By goal, where routes branch and so cost more than their tuple. */
  floors?: ReadonlyMap<string, number>
}

/** The least that a route from the start could cost, as far as earlier runs have shown. */
export function floorOf({ bound, furthest, floors }: Start, goal: string): number {
  if (bound?.has(goal) === false) return Number.POSITIVE_INFINITY
  return floors?.get(goal) ?? furthest?.met.get(goal)?.cost ?? furthest?.frontier ?? 0
}

/** The sources of one program, and what their own forward runs have shown. That holds for every goal. */
export class Starts {
  private readonly starts = new WeakMap<Source, Start>()
  /** The starts by their first fact. */
  private readonly byFact = new Map<Predicate, RowMap<{ readonly row: Row; readonly starts: Start[] }>>()
  /** The predicates in which they have their facts. */
  readonly given = new Set<Predicate>()

  constructor(private readonly program: Program) {}

  of(source: Source): Start {
    let start = this.starts.get(source)
    if (start) return start
    start = { name: source.name, given: groundsOf(this.program, source.facts), priority: source.priority ?? 0 }
    this.starts.set(source, start)
    for (const { predicate } of start.given) this.given.add(predicate)
    for (const { predicate, row } of start.given.slice(0, 1)) {
      const rows = this.byFact.get(predicate) ?? new RowMap()
      this.byFact.set(predicate, rows)
      ;(rows.get(row) ?? rows.add({ row, starts: [] })).starts.push(start)
    }
    return start
  }

  /** For the first of the goals: `none` where no route costs less than `below`, and nothing where that stays open. */
  run(
    start: Start,
    goals: readonly string[],
    below: number | undefined,
    budget: Budget,
    work: { deriving?: number; proving?: number } = {},
    alone?: RouteAlone,
  ): Proven | 'none' | undefined {
    const goal = goals[0] as string
    if (start.outcomes?.has(goal)) return start.outcomes.get(goal)
    const search = new RouteSearch(this.program, start.given, budget)
    const possible = budget.within(work.deriving ?? Number.POSITIVE_INFINITY, () => search.bound(goals, below))
    if (!possible) return undefined
    const { met, evaluation } = search.widest
    if (evaluation.frontier > (start.furthest?.frontier ?? 0)) start.furthest = { met, frontier: evaluation.frontier }
    if (search.widest.isExhausted) this.noteBound(search.widest)
    if (!possible.includes(goal)) return 'none'
    const provingWork = evaluation.tuples.length > FEW_FACTS ? work.proving : undefined
    search.findRoutes({ below, provingWork, alone: alone && { goal, route: alone } })
    for (const [other, outcome] of search.outcomes)
      if (other !== goal && (outcome === 'none' || costOf(outcome.route) <= outcome.floor))
        start.outcomes = (start.outcomes ?? new Map()).set(other, outcome)
    return search.outcomes.get(goal)
  }

  /**
   * The rules are monotone, so a start whose facts were all derived in this run can derive nothing that the run did not.
   * Under a limit on exploits that holds only where the run came to those facts without one.
   */
  private noteBound({ evaluation, met }: ForwardRun): void {
    const isLimited = this.program.limit < Number.POSITIVE_INFINITY
    const isHad = ({ predicate, row }: Ground): boolean => {
      const tuple = predicate.covering(row)
      return tuple ? !isLimited || effortOf(tuple.cost).exploits === 0 : predicate.has(row)
    }
    for (const { partition, row } of evaluation.tuples) {
      for (const start of this.byFact.get(partition.predicate)?.get(row)?.starts ?? [])
        if (met.size < (start.bound?.size ?? Number.POSITIVE_INFINITY) && start.given.every(isHad)) start.bound = met
    }
  }
}
