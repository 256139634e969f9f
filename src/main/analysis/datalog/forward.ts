import type { Atom } from '../core/atoms'
import type { Budget } from '../core/budget'
import { COSTS, effortOf, withoutSteps } from './costs'
import { Evaluation, type Settings } from './evaluation'
import { Join } from './join'
import { OrderSearch, seedOf } from './orders'
import { PlanNode } from './plan'
import type { Ground, Tuple } from './predicate'
import type { Program } from './program'
import { Regression } from './regression'
import { reordered } from './reorder'
import { costOf, isReal, type Proven, type Route } from './route'

/** A step more or less matters far less than an exploit or a victim. */
export const SHARE_FOR_STEPS = 0.05
/** A run with no more facts than this is worth the full proof. */
export const FEW_FACTS = 150
/** What is spent on putting steps into a working order. */
const ORDERING_WORK = 3_000_000
/** How long routes are still read off once the time is up. */
const MOST_OVERRUN_MILLISECONDS = 500

/** By goal: a route, or `none` where there turns out to be no real one. A goal that stays open has no entry. */
export type Outcomes = Map<string, Proven | 'none'>

/** The evaluation from one start, and the routes that it gives. Making another for the same program ends this one. */
export class ForwardRun {
  readonly evaluation: Evaluation
  /** The goals that have been derived, the cheapest first. */
  readonly met = new Map<string, Tuple>()
  private waitingFor?: Set<string>

  constructor(
    private readonly program: Program,
    readonly given: readonly Ground[],
    private readonly budget: Budget,
    settings: Omit<Settings, 'limit'> = {},
  ) {
    const { rules, task, limit, goal } = program
    this.evaluation = new Evaluation(rules, task.store.atoms, given.map(seedOf), { ...settings, limit }, budget)
    this.evaluation.hooks.onTuple = (tuple): boolean => {
      if (tuple.partition.predicate !== goal) return false
      const name = tuple.row.length > 0 ? task.store.atoms.name(tuple.row[0] as Atom) : ''
      this.met.set(name, tuple)
      return this.waitingFor?.delete(name) === true && this.waitingFor.size === 0
    }
  }

  get isExhausted(): boolean {
    return this.evaluation.frontier === Number.POSITIVE_INFINITY
  }

  /** Goes on until all of the goals are met, or all that costs less than `below` is derived. */
  derive(goals?: readonly string[], below?: number): void {
    this.waitingFor = goals && new Set(goals.filter((goal) => !this.met.has(goal)))
    try {
      if (this.waitingFor?.size !== 0) this.evaluation.run(below)
    } finally {
      this.waitingFor = undefined
    }
  }

  metAmong(goals?: readonly string[]): string[] {
    const asked = goals && new Set(goals)
    return [...this.met.keys()].filter((goal) => asked?.has(goal) ?? true)
  }

  /** For goals that are met. The run cannot go on afterwards. */
  routesTo(goals: readonly string[], outcomes: Outcomes, provingWork: number): void {
    const { program, given, budget, evaluation } = this
    const regression = new Regression(evaluation)
    const works = (route: Route): boolean =>
      evaluation.settings.isPooled || isReal(program, given, route, evaluation.hasSkipped)
    const spoilt = new Map<string, Proven>()
    const improvable = new Map<string, Proven>()
    const note = (goal: string, proven: Proven): void => {
      if (costOf(proven.route) >= program.limit) return
      if (works(proven.route)) outcomes.set(goal, proven)
      else if (!outcomes.has(goal)) spoilt.set(goal, proven)
    }
    for (const goal of goals) {
      // A replay counts no work, and there may be thousands.
      budget.checkTime()
      if (budget.millisecondsLeft < -MOST_OVERRUN_MILLISECONDS) break
      const route = regression.firstRoute([this.groundOf(goal)])?.route
      const floor = (this.met.get(goal) as Tuple).cost
      if (route) note(goal, { route, floor })
      if (route && costOf(route) > floor) improvable.set(goal, { route, floor })
    }

    budget.phase = 'Looking for a cheaper route'
    /** Takes a cheaper route if there is one, and notes the least that any could then cost. */
    const improve = (goal: string, by: 'takes' | 'steps', isExhaustive = true): void => {
      const { route, floor: least } = improvable.get(goal) as Proven
      const bound = Math.min(costOf(route), program.limit)
      if (by === 'takes' ? withoutSteps(bound) <= least : bound <= least || bound === program.limit) return
      if (isExhaustive) evaluation.run(by === 'takes' ? withoutSteps(bound) : bound)
      const cheapest = regression.cheaperRoute(this.groundOf(goal), bound, by, isExhaustive) ?? route
      const cost = costOf(cheapest)
      const proved = by === 'takes' ? withoutSteps(cost) : withoutSteps(least) === withoutSteps(cost) ? cost : least
      const floor = program.splitsSteps || !isExhaustive ? least : Math.max(least, proved)
      improvable.set(goal, { route: cheapest, floor })
      if (floor >= program.limit) outcomes.set(goal, 'none')
      else if (cheapest !== route) note(goal, { route: cheapest, floor })
      const known = outcomes.get(goal)
      if (known && known !== 'none') outcomes.set(goal, { route: known.route, floor })
    }
    // Where the first route takes more exploits than are allowed, the verdict hangs on this.
    for (const [goal, { route }] of improvable) if (costOf(route) >= program.limit) improve(goal, 'takes')
    const improveAll = (work: number, by: 'takes' | 'steps', isExhaustive?: boolean): void =>
      budget.within(work, () => {
        for (const goal of improvable.keys()) improve(goal, by, isExhaustive)
      })
    // A route that meets the lower bound is often among the facts in hand, and then no more need be derived.
    improveAll(provingWork, 'steps', false)
    improveAll(provingWork, 'takes')
    improveAll(provingWork * (evaluation.tuples.length > FEW_FACTS ? SHARE_FOR_STEPS : 1), 'steps')

    const sole = outcomes.get('')
    if (sole && sole !== 'none' && this.hasFewestSteps(sole.floor))
      outcomes.set('', { ...sole, fewestSteps: sole.floor })

    budget.phase = 'Putting steps into a working order'
    for (const [goal, { route, floor }] of spoilt) {
      if (outcomes.has(goal)) continue
      const search = evaluation.settings.rules
        ? undefined
        : new OrderSearch(program, given, this.groundOf(goal), budget)
      const refined = budget.within(
        ORDERING_WORK / spoilt.size,
        () => reordered(program, given, route, budget) ?? search?.refine(route),
      )
      if (refined) outcomes.set(goal, refined === 'none' ? refined : { route: refined, floor })
    }
  }

  /** A route with fewer steps than the floor has a step that takes a victim or an exploit, and few steps before the first such. */
  private hasFewestSteps(floor: number): boolean {
    const { steps } = effortOf(floor)
    if (steps <= 1 || floor > steps) return false
    const join = new Join(this.budget)
    join.horizon = this.evaluation.lastCheaperThan(steps - 1)
    return this.program.rules.all.every(({ cost: own, body, opening }) => {
      join.binding = opening.slice()
      return own <= COSTS.nothing || !join.solve(new PlanNode({ heads: [] }, body.conditions, join.binding))
    })
  }

  private groundOf(goal: string): Ground {
    return { predicate: this.program.goal, row: (this.met.get(goal) as Tuple).row }
  }
}
