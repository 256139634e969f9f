import type { Unknown } from '../../../shared/api/result'
import type { Derivation, Derivations, DeriveOptions } from '../../../shared/model/derivation'
import type { Atom } from '../core/atoms'
import { type Budget, BudgetExhausted } from '../core/budget'
import { unknownFor } from '../core/unknown'
import { counted } from '../core/wording'
import { withoutSteps } from './costs'
import type { Settings } from './evaluation'
import { FEW_FACTS, ForwardRun, type Outcomes, SHARE_FOR_STEPS } from './forward'
import { continued, openingsOf } from './openings'
import type { Ground } from './predicate'
import { rowsOf } from './predicate'
import type { Program } from './program'
import { costOf, derivationOf, factOf, groundsOf, isReal, type Proven } from './route'

/** What is spent unasked on proving routes the cheapest. */
const PROVING_WORK = 400_000

export const UNORDERED: Unknown = {
  reason: 'inconclusive',
  covered: ['A route was derived whose steps stand in each other’s way, and no working order was found for it.'],
  advice: 'Take out one of the permissions that it relies on, or leave out one of its commands with --exclude.',
}

/**
 * The cheapest routes from one start, by abstraction refinement. Steps that only pass rights from one of the attacker's
 * identities to another are many, and seldom matter. So the first run lets all of them have each other's rights for
 * free. What it does not reach is out of reach, and its costs are lower bounds. A second run takes only the commands
 * on its routes, and a third takes all of them where that has not done as well.
 */
export class RouteSearch {
  readonly outcomes: Outcomes = new Map()
  /** It derives all that any run can. */
  readonly widest: ForwardRun
  /** The goals that are met there, once that is settled. */
  possible?: readonly string[]

  constructor(
    private readonly program: Program,
    private readonly given: readonly Ground[],
    private readonly budget: Budget,
    private readonly provingWork = PROVING_WORK,
  ) {
    const { canPool, pooled } = program
    this.widest = canPool
      ? new ForwardRun(program, [...given, ...pooled.given], budget, { isPooled: true, rules: pooled.rules })
      : new ForwardRun(program, given, budget)
  }

  /** Finds which of the goals may have a route that costs less than `below`. */
  bound(goals?: readonly string[], below?: number): readonly string[] {
    this.widest.derive(goals, below)
    this.possible = this.widest.metAmong(goals)
    return this.possible
  }

  /** Routes are read off first, then shortened where they branch, and only then is the rest of the proof tried. */
  findRoutes(below?: number, provingWork = this.provingWork): void {
    const { program, given, budget, outcomes } = this
    this.readRoutes(below, 0)
    const doubtful = (): string[] =>
      (this.possible ?? []).filter((goal) => {
        const known = outcomes.get(goal)
        return !known || (known !== 'none' && costOf(known.route) > known.floor)
      })
    if (provingWork === 0) return
    budget.phase = 'Looking for a cheaper route'
    budget.within(provingWork, () => {
      for (const goal of doubtful()) this.climb(goal)
    })
    const goals = doubtful()
    if (goals.length === 0) return
    const differsInSteps = (goal: string): boolean => {
      const known = outcomes.get(goal)
      return typeof known === 'object' && withoutSteps(costOf(known.route)) <= known.floor
    }
    const isMinor = goals.every(differsInSteps) && (program.canPool || this.widest.evaluation.tuples.length > FEW_FACTS)
    const again = new RouteSearch(program, given, budget)
    for (const [goal, known] of program.canPool ? outcomes : []) again.outcomes.set(goal, known)
    try {
      budget.within(isMinor ? provingWork * SHARE_FOR_STEPS : Number.POSITIVE_INFINITY, () => {
        again.bound(goals, below)
        again.readRoutes(below, provingWork)
      })
    } finally {
      for (const [goal, outcome] of again.outcomes) outcomes.set(goal, bestOf(outcomes.get(goal), outcome))
    }
  }

  /**
   * Hill climbing with helpful actions, as in the planner FF. h^max cannot tell a route from one with a needless branch
   * that is no longer than the rest. So where the route first branches, each branch's first step is taken, and the rest is
   * planned anew.
   */
  private climb(goal: string): void {
    const { program, given, budget, outcomes } = this
    const first = outcomes.get(goal)
    if (typeof first !== 'object') return
    let best = first
    for (const opening of openingsOf(first.route)) {
      if (costOf(best.route) <= best.floor) return
      const below = costOf(best.route) - costOf(opening.flatMap(({ applications }) => applications))
      const rest = new RouteSearch(program, [...given, ...opening.flatMap(({ gives }) => gives)], budget)
      if (rest.bound([goal], below).length === 0) continue
      rest.readRoutes(below, 0, false)
      const found = rest.outcomes.get(goal)
      if (typeof found === 'object' && costOf(found.route) > found.floor) rest.climb(goal)
      const ending = rest.outcomes.get(goal)
      if (typeof ending !== 'object' || costOf(ending.route) >= below) continue
      const route = continued(opening, ending.route)
      if (!isReal(program, given, route, true)) continue
      best = { ...best, route }
      outcomes.set(goal, best)
    }
  }

  private readRoutes(below: number | undefined, provingWork: number, triesAllCommands = true): void {
    const { program, given, budget, outcomes, widest, possible = [] } = this
    if (!program.canPool) {
      widest.routesTo(possible, outcomes, provingWork)
      return
    }
    const bounds: Outcomes = new Map()
    widest.routesTo(possible, bounds, provingWork)
    const routes = [...bounds.values()].flatMap((bound) => (bound === 'none' ? [] : [bound.route]))
    const commands = new Set(routes.flatMap((route) => route.flatMap(({ rule }) => rule.step?.command ?? [])))
    const rules = new Set(program.rules.all.filter(({ step }) => step && commands.has(step.command)))
    const isSettled = (goal: string): boolean => {
      const [bound, known] = [bounds.get(goal), outcomes.get(goal)]
      return known === 'none' || (typeof bound === 'object' && !!known && costOf(known.route) <= costOf(bound.route))
    }
    const refine = (goals: readonly string[], settings: Pick<Settings, 'rules'>): void => {
      if (goals.length === 0) return
      const run = new ForwardRun(program, given, budget, settings)
      const found: Outcomes = new Map()
      run.derive(goals, below)
      run.routesTo(run.metAmong(goals), found, provingWork)
      for (const goal of goals) {
        const [bound, known] = [bounds.get(goal), outcomes.get(goal)]
        const own = run.met.has(goal) ? found.get(goal) : 'none'
        if (own === 'none' && !settings.rules && !known) outcomes.set(goal, own)
        if (typeof own !== 'object') continue
        const least = typeof bound === 'object' ? bound : undefined
        const route = typeof known === 'object' && costOf(known.route) <= costOf(own.route) ? known.route : own.route
        // What holds for the pooled rights holds for the real ones, but a run of some commands proves nothing.
        const proofs = [...(least ? [least] : []), ...(settings.rules ? [] : [own])]
        outcomes.set(goal, {
          route,
          floor: Math.max(0, ...proofs.map(({ floor }) => floor)),
          fewestSteps: Math.max(0, ...proofs.map(({ fewestSteps = 0 }) => fewestSteps)),
        })
      }
    }
    for (const [goal, bound] of bounds) if (bound === 'none') outcomes.set(goal, bound)
    refine(
      possible.filter((goal) => !outcomes.has(goal)),
      { rules },
    )
    const unsettled = possible.filter((goal) => triesAllCommands && !isSettled(goal))
    if (unsettled.every((goal) => outcomes.has(goal))) budget.within(provingWork, () => refine(unsettled, {}))
    else refine(unsettled, {})
  }
}

/** Both are about one goal, so either's lower bound holds for the other's route. */
function bestOf(one: Proven | 'none' | undefined, other: Proven | 'none'): Proven | 'none' {
  if (typeof one !== 'object') return other
  if (other === 'none') return one
  return {
    route: costOf(one.route) <= costOf(other.route) ? one.route : other.route,
    floor: Math.max(one.floor, other.floor),
    fewestSteps: Math.max(one.fewestSteps ?? 0, other.fewestSteps ?? 0),
  }
}

export function derive(program: Program, { given = [], goals, shortest }: DeriveOptions, budget: Budget): Derivations {
  const search = new RouteSearch(
    program,
    groundsOf(program, given),
    budget,
    shortest ? Number.POSITIVE_INFINITY : undefined,
  )
  const { outcomes, widest } = search
  const { tuples } = widest.evaluation
  let exhausted: BudgetExhausted | undefined
  budget.covered.clear()
  budget.covered.set('facts', () => `${counted(tuples.length, 'fact')} derived, the cheapest first.`)
  budget.phase = 'Taking every step, the cheapest first'
  try {
    search.bound(goals ?? (program.problem.isPerValue ? undefined : ['']))
    search.findRoutes()
  } catch (error) {
    if (!(error instanceof BudgetExhausted)) throw error
    exhausted = error
    // What has been met so far is reported all the same.
    if (!search.possible && !program.canPool)
      budget.unlimited(() => widest.routesTo(widest.metAmong(goals), outcomes, 0))
  }
  const undecided = (search.possible ?? widest.metAmong(goals)).filter((goal) => !outcomes.has(goal))
  const isOpen = !search.possible || undecided.length > 0
  const found = [...outcomes]
    .flatMap(([goal, proven]): [string, Proven, number][] =>
      proven === 'none' ? [] : [[goal, proven, costOf(proven.route)]],
    )
    .sort(([, , a], [, , b]) => a - b)
    .map(([goal, proven]): [string, Derivation] => [goal, derivationOf(program, proven)])
  const name = (atom: Atom): string => program.task.store.atoms.name(atom)
  return {
    found: new Map(found),
    undecided,
    ...(isOpen && { unknown: exhausted ? unknownFor(exhausted.resource, budget) : UNORDERED }),
    facts: () =>
      tuples.flatMap((tuple) => {
        const { predicate } = tuple.partition
        return predicate.kind === 'table' ? rowsOf(tuple).map((row) => factOf({ predicate, row }, name)) : []
      }),
    milliseconds: Math.round(budget.milliseconds),
  }
}
