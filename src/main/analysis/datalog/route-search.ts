import type { Budget } from '../core/budget'
import type { RouteAlone } from './backward'
import { withoutSteps } from './costs'
import { FEW_FACTS, ForwardRun, type Outcomes, SHARE_FOR_STEPS } from './forward'
import { continued, openingsOf } from './openings'
import type { Ground } from './predicate'
import type { Program } from './program'
import { costOf, isReal, type Proven, type Route } from './route'
import type { Rule } from './rule'

/** What is spent unasked on proving routes the cheapest. */
const PROVING_WORK = 400_000

export interface RouteSettings {
  /** Routes that cost this much are of no interest. */
  readonly below?: number
  readonly provingWork?: number
  /** For one of the goals. Where identities can pool their rights, the first route in hand often does so for no gain. */
  readonly alone?: { readonly goal: string; readonly route: RouteAlone }
}

/**
 * The cheapest routes from one start, by abstraction refinement. Steps that only pass rights from one of the attacker's
 * identities to another are many, and seldom matter. So the first run lets all of them have each other's rights for
 * free. What it does not reach is out of reach, and its costs are lower bounds. Further runs take only the commands
 * on its routes, then all that do not pool rights, and then all, for as long as they have not done as well.
 */
export class RouteSearch {
  readonly outcomes: Outcomes = new Map()
  /** It derives all that any run can. */
  readonly widest: ForwardRun
  /** The goals that are met there, once that is settled. */
  possible?: readonly string[]
  /** The last route that a forward run gave. Even where another is cheaper, one of its branches may be cheaper still. */
  private readonly readOff = new Map<string, Route>()
  private readonly climbed = new Set<Route>()

  constructor(
    private readonly program: Program,
    private readonly given: readonly Ground[],
    private readonly budget: Budget,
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
  findRoutes({ below, provingWork = PROVING_WORK, alone }: RouteSettings = {}): void {
    const { program, given, budget, outcomes } = this
    this.readRoutes({ below, provingWork: 0, alone })
    if (provingWork === 0) return
    budget.phase = 'Looking for a cheaper route'
    budget.within(provingWork * SHARE_FOR_STEPS, () => {
      for (const goal of this.doubtful()) this.climb(goal)
    })
    const goals = this.doubtful()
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
        again.readRoutes({ below, provingWork })
      })
    } finally {
      for (const [goal, outcome] of again.outcomes) this.note(goal, outcome)
    }
  }

  /** The goals that have no route yet, or one that costs more than their floor. */
  private doubtful(): string[] {
    return (this.possible ?? []).filter((goal) => {
      const known = this.outcomes.get(goal)
      return !known || (known !== 'none' && costOf(known.route) > known.floor)
    })
  }

  private costTo(goal: string): number {
    const known = this.outcomes.get(goal)
    return typeof known === 'object' ? costOf(known.route) : Number.POSITIVE_INFINITY
  }

  /** Keeps the cheaper route, and the higher bounds. */
  private note(goal: string, outcome: Proven | 'none'): void {
    const known = this.outcomes.get(goal)
    if (typeof known !== 'object') this.outcomes.set(goal, outcome)
    else if (outcome !== 'none')
      this.outcomes.set(goal, {
        route: costOf(known.route) <= costOf(outcome.route) ? known.route : outcome.route,
        floor: Math.max(known.floor, outcome.floor),
        fewestSteps: Math.max(known.fewestSteps ?? 0, outcome.fewestSteps ?? 0),
      })
  }

  /**
   * Hill climbing with helpful actions, as in the planner FF. h^max cannot tell a route from one with a needless branch
   * that is no longer than the rest. So where the route first branches, each branch's first step is taken in turn, and
   * the rest is planned anew.
   */
  private climb(goal: string): void {
    const { program, given, budget } = this
    const first = this.outcomes.get(goal)
    if (typeof first !== 'object') return
    const branching = this.readOff.get(goal) ?? first.route
    if (this.climbed.has(branching)) return
    this.climbed.add(branching)
    for (const opening of openingsOf(branching)) {
      if (this.costTo(goal) <= first.floor) return
      const below = this.costTo(goal) - costOf(opening.flatMap(({ applications }) => applications))
      if (below <= 0) continue
      const rest = new RouteSearch(program, [...given, ...opening.flatMap(({ gives }) => gives)], budget)
      if (rest.bound([goal], below).length === 0) continue
      rest.readRoutes({ below, provingWork: 0 }, false)
      rest.climb(goal)
      if (rest.costTo(goal) >= below) continue
      const route = continued(opening, (rest.outcomes.get(goal) as Proven).route)
      if (isReal(program, given, route, true)) this.note(goal, { route, floor: 0 })
    }
  }

  private readRoutes(settings: RouteSettings & { readonly provingWork: number }, triesAllCommands = true): void {
    const { program, given, budget, outcomes, widest, possible = [] } = this
    const { below = Number.POSITIVE_INFINITY, provingWork, alone } = settings
    if (!program.canPool) {
      widest.routesTo(possible, outcomes, provingWork)
      return
    }
    const bounds: Outcomes = new Map()
    widest.routesTo(possible, bounds, provingWork)
    const boundOf = (goal: string): Proven | undefined => {
      const bound = bounds.get(goal)
      return bound === 'none' ? undefined : bound
    }
    // What holds for the pooled rights holds for the real ones.
    const noteRoute = (goal: string, { route }: Pick<Proven, 'route'>): void =>
      this.note(goal, { route, floor: boundOf(goal)?.floor ?? 0, fewestSteps: boundOf(goal)?.fewestSteps })
    const isUnsettled = (goal: string): boolean => {
      const bound = boundOf(goal)
      return outcomes.get(goal) !== 'none' && (!bound || this.costTo(goal) > costOf(bound.route))
    }
    const refine = (goals: readonly string[], rules?: ReadonlySet<Rule>): void => {
      if (goals.length === 0) return
      const run = new ForwardRun(program, given, budget, { rules })
      const found: Outcomes = new Map()
      const dearest = goals.reduce((most, goal) => Math.max(most, this.costTo(goal)), 0)
      run.derive(goals, Math.min(below, dearest))
      run.routesTo(run.metAmong(goals), found, provingWork)
      for (const goal of goals) {
        const own = run.met.has(goal) ? found.get(goal) : 'none'
        if (typeof own === 'object') {
          noteRoute(goal, own)
          this.readOff.set(goal, own.route)
        }
        // A run of some commands proves nothing.
        if (rules || !own) continue
        const known = outcomes.get(goal)
        const isCheapest = own === 'none' && typeof known === 'object' && !run.met.has(goal)
        this.note(goal, isCheapest ? { ...known, floor: Math.min(below, costOf(known.route)) } : own)
      }
    }

    for (const [goal, bound] of bounds) if (bound === 'none') outcomes.set(goal, bound)
    for (const goal of possible)
      if (typeof outcomes.get(goal) === 'object') noteRoute(goal, outcomes.get(goal) as Proven)
    const commands = new Set(possible.flatMap((goal) => boundOf(goal)?.route.map(({ rule }) => rule.step?.command)))
    refine(
      possible.filter(isUnsettled),
      new Set(program.rules.all.filter(({ step }) => step && commands.has(step.command))),
    )
    if (!triesAllCommands) return
    if (alone) budget.within(PROVING_WORK * SHARE_FOR_STEPS, () => this.climb(alone.goal))
    if (alone && this.doubtful().includes(alone.goal)) {
      const route = budget.within(PROVING_WORK, () => alone.route(given, Math.min(below, this.costTo(alone.goal))))
      if (route) noteRoute(alone.goal, { route })
    }
    if (program.unpooled)
      refine(
        possible.filter((goal) => !outcomes.has(goal)),
        program.unpooled,
      )
    const unsettled = possible.filter(isUnsettled)
    if (unsettled.every((goal) => outcomes.has(goal))) budget.within(provingWork, () => refine(unsettled))
    else refine(unsettled)
  }
}
