import type { Budget } from '../core/budget'
import { sameRow } from '../core/row-map'
import { Evaluation, type Seed } from './evaluation'
import { seedOf } from './orders'
import type { Ground, Predicate, Tuple } from './predicate'
import type { Program } from './program'
import { type Achiever, Regression, type Subgoal } from './regression'
import { type Application, costOf, isAmong, isReal, type Route } from './route'
import { implies, type SingleActorRules } from './single-actor'

/** Dijkstra's algorithm from a goal over the steps of single actors, and over further routes that it is told of. */
export class BackwardRun {
  /** Whether it has been told of a route since it last ran. */
  hasNews = false
  private evaluation: Evaluation
  private regression: Regression
  private readonly seeds: Seed[]
  /** The routes that it was told of, by the fact that each starts from. */
  private readonly told = new Map<Predicate, Map<string, Route>>()
  private toldAtStart?: number
  /** The routes of many sources end alike. */
  private readonly applications = new Map<Achiever, Route>()

  constructor(
    private readonly program: Program,
    private readonly rules: SingleActorRules,
    goal: string,
    private readonly budget: Budget,
    private readonly isDeadEnd?: (tuple: Tuple) => boolean,
  ) {
    rules.budget = budget
    const row = program.problem.isPerValue ? [program.task.store.atoms.intern(goal)] : []
    this.seeds = [seedOf({ predicate: rules.wanting(program.goal), row })]
    this.evaluation = this.newEvaluation()
    this.regression = new Regression(this.evaluation)
  }

  get hasSkipped(): boolean {
    return this.evaluation.hasSkipped
  }

  run(below?: number): void {
    this.hasNews = false
    this.toldAtStart ??= this.seeds.length
    this.evaluation.run(below)
  }

  /** Whoever can come to the one fact that this route starts from can go on by it. */
  add(given: readonly Ground[], route: Route): void {
    const used = given.filter((fact) => route.some(({ premises }) => isAmong(premises, fact)))
    const first = used.find((fact) =>
      used.every((other) => implies(fact.predicate, other.predicate) && sameRow(fact.row, other.row)),
    )
    if (!first) return
    const predicate = this.rules.wanting(first.predicate)
    const routes = this.told.get(predicate) ?? new Map<string, Route>()
    if (costOf(route) >= costOf(routes.get(`${first.row}`) ?? []) && routes.has(`${first.row}`)) return
    this.told.set(predicate, routes.set(`${first.row}`, route))
    this.seeds.push({ ...seedOf({ predicate, row: first.row }), cost: costOf(route) })
    this.evaluation.seed(this.seeds.at(-1) as Seed)
    this.hasNews = true
  }

  /** A route that it was told of late cannot lower the costs that were settled by then. Says whether there was one. */
  restart(): boolean {
    if (this.seeds.length === this.toldAtStart) return false
    this.toldAtStart = this.seeds.length
    this.evaluation = this.newEvaluation()
    this.regression = new Regression(this.evaluation)
    return true
  }

  /** What it has found wanted in some predicates. */
  tuplesOf(predicates: ReadonlySet<Predicate>): Tuple[] {
    const wanted = [...predicates].map((predicate) => this.rules.wanting(predicate))
    return this.evaluation.tuples.filter(({ partition }) => wanted.includes(partition.predicate))
  }

  costFrom(given: readonly Ground[]): number {
    const costOfFact = ({ predicate, row }: Ground): number =>
      this.rules.wanting(predicate).covering(row)?.cost ?? Number.POSITIVE_INFINITY
    return given.reduce((least, fact) => Math.min(least, costOfFact(fact)), Number.POSITIVE_INFINITY)
  }

  /** The cheapest route from any one of the facts, if it costs less than `below`. */
  routeFrom(given: readonly Ground[], below = Number.POSITIVE_INFINITY): Route | undefined {
    let first: Ground | undefined
    let least = below
    for (const { predicate, row } of given) {
      const wanted = this.rules.wanting(predicate)
      const cost = wanted.covering(row)?.cost ?? least
      if (cost < least) [first, least] = [{ predicate: wanted, row }, cost]
    }
    if (!first) return undefined
    const route: Application[] = []
    let subgoal = this.regression.subgoal(first)
    while (subgoal.tuple.rule) {
      const achiever = this.regression.firstAchiever(subgoal)
      if (!achiever) return undefined
      if (!this.applications.has(achiever)) this.applications.set(achiever, this.rules.applicationsOf(achiever))
      route.push(...(this.applications.get(achiever) as Route))
      subgoal = achiever.premises[0] as Subgoal
    }
    return [...route, ...(this.told.get(subgoal.predicate)?.get(`${subgoal.row}`) ?? [])]
  }

  /** The same, where its steps can really be taken in that order. */
  realRouteFrom(given: readonly Ground[], below?: number): Route | undefined {
    const route = this.routeFrom(given, below)
    return route && isReal(this.program, given, route, this.hasSkipped) ? route : undefined
  }

  private newEvaluation(): Evaluation {
    const { program, rules, seeds, budget } = this
    const evaluation = new Evaluation(rules.rules, program.task.store.atoms, seeds, { limit: program.limit }, budget)
    evaluation.hooks = { isDeadEnd: this.isDeadEnd }
    return evaluation
  }
}

/** The cheapest route from some facts on which one actor takes each next step alone, if it costs less than `below`. */
export type RouteAlone = (given: readonly Ground[], below: number) => Route | undefined

/** The search is made when it is first asked for, and then serves every start. */
export function routesAlone(makeRun: () => BackwardRun): RouteAlone {
  let run: BackwardRun | undefined
  return (given, below) => {
    run ??= makeRun()
    run.run(below)
    return run.realRouteFrom(given, below)
  }
}
