import type { Unknown } from '../../../shared/api/result'
import type { Source, SourceDerivations, SourceOptions } from '../../../shared/model/derivation'
import { FactList } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import { peel } from '../../../shared/model/walk'
import type { Row } from '../core/atoms'
import { type Budget, BudgetExhausted } from '../core/budget'
import { RowMap } from '../core/row-map'
import { unknownFor } from '../core/unknown'
import { counted } from '../core/wording'
import { BackwardRun } from './backward'
import { Baseline } from './baseline'
import { RouteSearch, UNORDERED } from './cheapest'
import { costOfEffort, effortOf, withoutSteps } from './costs'
import { FEW_FACTS, type ForwardRun, type Outcomes } from './forward'
import type { Ground, Predicate, Tuple } from './predicate'
import type { Program } from './program'
import { costOf, derivationOf, groundsOf, isReal, type Proven } from './route'
import { SingleActorRules } from './single-actor'

/** Up to this many sources, a run for each costs less than preparing the backward search. */
const FEW_SOURCES = 150
const FEW_STRANDED = 8
const FEW_GOALS = 20
/** A source whose own run needs more than the first of these may well be found through another by the next round. */
const RUN_WORK = [60_000, 1_000_000, Number.POSITIVE_INFINITY]
/** What is spent, in all and on one source, on showing that pooling gives no cheaper route than one that is in hand. */
const POOLING_WORK = { all: 200_000, each: 15_000 }
/**
 * What is spent on beating routes that are in hand, for all goals together and on one source. Routes with fewer exploits
 * or victims come first, and among those the sources whose runs are short.
 */
const IMPROVING_PASSES = [
  { countsSteps: false, all: 40_000, each: 300 },
  { countsSteps: false, all: 20_000, each: 5_000 },
  { countsSteps: true, all: 20_000, each: 5_000 },
]
/** Where stages share a search: what is spent on proving a route the cheapest, unless its run has only a few facts. */
const SHORT_PROOF = 1_000

interface Start {
  readonly name: string
  readonly given: readonly Ground[]
  /** The only goals that it could meet, once a run that came to all of its facts has derived all that it can. */
  bound?: ReadonlyMap<string, unknown>
  /** Whether its own run has found a route that the backward search had not. */
  isHub?: boolean
  /** What its own run has found for other goals than the one that was asked about. */
  readonly outcomes: Outcomes
  /** From its furthest own run: no route costs less than a goal's tuple, or than the frontier if it has none. */
  furthest?: { readonly met: ForwardRun['met']; readonly frontier: number }
  /** By goal, where routes branch and so cost more than their tuple. */
  floors?: ReadonlyMap<string, number>
}

/** The least that a route from the start could cost, as far as earlier runs have shown. */
function floorOf({ bound, furthest, floors }: Start, goal: string): number {
  if (bound?.has(goal) === false) return Number.POSITIVE_INFINITY
  return floors?.get(goal) ?? furthest?.met.get(goal)?.cost ?? furthest?.frontier ?? 0
}

/** Who can meet a goal, and how cheaply, for many sources of one program. What holds for every goal is kept. */
export class AllSources {
  private readonly starts = new WeakMap<Source, Start>()
  /** The starts by their first fact. */
  private readonly byFact = new Map<Predicate, RowMap<{ readonly row: Row; readonly starts: Start[] }>>()
  private readonly given = new Set<Predicate>()
  /** Each goal gets half of what is left. */
  private poolingWork = POOLING_WORK.all
  private singleActor?: SingleActorRules
  private baseline?: Baseline
  private readonly passes = IMPROVING_PASSES.map((pass) => ({ ...pass, gaveUp: new Map<Start, number>() }))

  constructor(private readonly program: Program) {}

  towards(sources: readonly Source[], goal: string, options: SourceOptions, budget: Budget): SourceDerivations {
    const { program } = this
    const { direction, cheaperThan } = options
    const all = sources.map((source) => this.startOf(source))
    const starts = all.filter(({ name }) => !cheaperThan?.has(name))
    const ceilings = new Map(
      all.flatMap((start) => {
        const effort = cheaperThan?.get(start.name)
        return effort ? [[start, costOfEffort(effort)] as const] : []
      }),
    )
    const found = new Map<Start, Proven>()
    const [ruledOut, spoilt] = [new Set<Start>(), new Set<Start>()]
    const isOpen = (start: Start): boolean =>
      !found.has(start) && !ruledOut.has(start) && !spoilt.has(start) && (start.bound?.has(goal) ?? true)
    let unknown: Unknown | undefined
    budget.covered.clear()
    budget.covered.set('sources', () => `${counted(found.size, 'start')} found to get there, of ${starts.length}.`)

    const isMany = direction ? direction === 'backward' : starts.filter(isOpen).length > FEW_SOURCES
    // Where each source gets a run of its own anyway, that one run serves every goal.
    const goals = [goal, ...(isMany || direction ? [] : this.fewGoals())]

    /** Whether it has found the source a cheaper route. */
    const runFrom = (start: Start): boolean => {
      const known = found.get(start)
      const below = known && costOf(known.route)
      const outcome = this.ownRun(start, goals, below, budget, direction && { proving: SHORT_PROOF })
      if (outcome && outcome !== 'none') {
        const isCheaper = costOf(outcome.route) < (below ?? Number.POSITIVE_INFINITY)
        found.set(start, isCheaper || !known ? outcome : { ...known, floor: outcome.floor })
        return isCheaper
      }
      if (!known) (outcome ? ruledOut : spoilt).add(start)
      else if (outcome) found.set(start, { ...known, floor: below as number })
      return false
    }

    try {
      const backward = isMany && !direction ? this.backwardRun(goal, budget) : undefined
      const takeBackward = (candidates: readonly Start[]): void => {
        budget.phase = 'Following the steps backwards'
        backward?.run()
        for (const start of backward ? candidates : []) {
          const known = found.get(start)
          const route = backward?.routeFrom(start.given, known && costOf(known.route))
          if (route && isReal(program, start.given, route, backward?.hasSkipped === true))
            found.set(start, { route, floor: known?.floor ?? 0 })
        }
      }
      const runAndShare = (start: Start): void => {
        if (!runFrom(start)) return
        start.isHub = true
        backward?.add(start.given, (found.get(start) as Proven).route)
      }

      // What the backward search has lacked for one goal, it mostly lacks for the next, and is best told at the outset.
      for (const start of backward ? starts : [])
        if (start.isHub && isOpen(start)) budget.within(RUN_WORK[0] as number, () => runAndShare(start))
      if (direction === 'backward') this.onlyBackwards(starts.filter(isOpen), goal, options, found, budget)
      for (const work of direction === 'backward' ? [] : backward ? RUN_WORK : RUN_WORK.slice(-1)) {
        takeBackward(starts.filter(isOpen))
        budget.phase = 'Following the steps from each start'
        for (const start of starts) {
          if (isOpen(start) && backward?.hasNews) takeBackward([start])
          if (isOpen(start)) budget.within(work, () => runAndShare(start))
        }
      }

      if (backward?.restart()) takeBackward([...found.keys()])
      budget.phase = 'Looking for routes on which identities pool their rights'
      const doubtful = [...(backward ? found : [])]
        .filter(([, { route, floor }]) => costOf(route) > floor)
        .sort(([, a], [, b]) => costOf(a.route) - costOf(b.route))
      if (doubtful.length > 0) this.poolingWork /= 2
      budget.within(this.poolingWork, () => {
        for (const [start] of doubtful) budget.within(POOLING_WORK.each, () => runAndShare(start))
      })
      if (backward?.restart()) takeBackward([...found.keys()])
      this.improve(ceilings, goal, found, budget)
    } catch (error) {
      if (!(error instanceof BudgetExhausted)) throw error
      unknown = unknownFor(error.resource, budget)
    }

    const undecided = starts.filter((start) => isOpen(start) || (spoilt.has(start) && !found.has(start)))
    for (const [start, ceiling] of ceilings)
      if (!found.has(start) && floorOf(start, goal) < ceiling) undecided.push(start)
    const derivations = all.flatMap((start) => {
      const proven = found.get(start)
      return proven ? [[start.name, derivationOf(program, proven)] as const] : []
    })
    return {
      found: new Map(derivations),
      undecided: undecided.map(({ name }) => name),
      ...(undecided.length > 0 && { unknown: unknown ?? UNORDERED }),
    }
  }

  private onlyBackwards(
    starts: readonly Start[],
    goal: string,
    { baseline: asked }: SourceOptions,
    found: Map<Start, Proven>,
    budget: Budget,
  ): void {
    budget.phase = 'Following the steps backwards'
    const known = asked?.goal !== goal && asked?.goal === this.baseline?.goal ? this.baseline : undefined
    const run = this.backwardRun(goal, budget, known?.deadEnds(asked?.countsSteps === true))
    run.run()
    const kept = asked?.goal === goal ? new Baseline(goal, run.tuplesOf(this.given)) : undefined
    for (const start of starts) {
      const route = known ? known.routeFrom(start.given, run) : run.routeFrom(start.given)
      if (!route || costOf(route) >= this.program.limit || !isReal(this.program, start.given, route, run.hasSkipped))
        continue
      found.set(start, { route, floor: 0 })
      kept?.routes.set(start.given, route)
    }
    this.baseline = kept ?? this.baseline
    // Where the baseline's routes do not lead on to this goal, the whole search is needed after all.
    const stranded = starts.filter((start) => !found.has(start) && known?.routes.has(start.given))
    if (stranded.length > FEW_STRANDED) this.onlyBackwards(stranded, goal, {}, found, budget)
  }

  private improve(ceilings: ReadonlyMap<Start, number>, goal: string, found: Map<Start, Proven>, budget: Budget): void {
    const cheapestFirst = [...ceilings].sort(([, a], [, b]) => a - b)
    for (const pass of this.passes) {
      for (const [start, ceiling] of cheapestFirst) {
        const below = pass.countsSteps ? ceiling : withoutSteps(ceiling)
        const isHopeless = pass.all <= 0 || below >= (pass.gaveUp.get(start) ?? Number.POSITIVE_INFINITY)
        if (isHopeless || found.has(start) || floorOf(start, goal) >= below) continue
        const before = budget.workDone
        const outcome = this.ownRun(start, [goal], below, budget, { deriving: pass.each, proving: SHORT_PROOF })
        pass.all -= Math.min(pass.each, budget.workDone - before)
        if (!outcome) pass.gaveUp.set(start, below)
        if (!outcome || outcome === 'none') continue
        if (costOf(outcome.route) < ceiling) found.set(start, outcome)
        else start.floors = new Map(start.floors).set(goal, outcome.floor)
      }
    }
  }

  private startOf(source: Source): Start {
    let start = this.starts.get(source)
    if (start) return start
    start = { name: source.name, given: groundsOf(this.program, source.facts), outcomes: new Map() }
    this.starts.set(source, start)
    for (const { predicate } of start.given) this.given.add(predicate)
    for (const { predicate, row } of start.given.slice(0, 1)) {
      const rows = this.byFact.get(predicate) ?? new RowMap()
      this.byFact.set(predicate, rows)
      ;(rows.get(row) ?? rows.add({ row, starts: [] })).starts.push(start)
    }
    return start
  }

  private backwardRun(goal: string, budget: Budget, isDeadEnd?: (tuple: Tuple) => boolean): BackwardRun {
    this.singleActor ??= new SingleActorRules(this.program, this.given, budget)
    return new BackwardRun(this.program, this.singleActor, goal, budget, isDeadEnd)
  }

  /** For the first of the goals: `none` where no route costs less than `below`, and nothing where that stays open. */
  private ownRun(
    start: Start,
    goals: readonly string[],
    below: number | undefined,
    budget: Budget,
    work: { deriving?: number; proving?: number } = {},
  ): Proven | 'none' | undefined {
    const goal = goals[0] as string
    if (start.outcomes.has(goal)) return start.outcomes.get(goal)
    const search = new RouteSearch(this.program, start.given, budget)
    const possible = budget.within(work.deriving ?? Number.POSITIVE_INFINITY, () => search.bound(goals, below))
    if (!possible) return undefined
    const { met, evaluation } = search.widest
    if (evaluation.frontier > (start.furthest?.frontier ?? 0)) start.furthest = { met, frontier: evaluation.frontier }
    if (search.widest.isExhausted) this.noteBound(search.widest)
    if (!possible.includes(goal)) return 'none'
    search.findRoutes(below, evaluation.tuples.length > FEW_FACTS ? work.proving : undefined)
    for (const [other, outcome] of search.outcomes) if (other !== goal) start.outcomes.set(other, outcome)
    return search.outcomes.get(goal)
  }

  /** The values of the leak's first variable, where they are few. */
  private fewGoals(): string[] {
    const { leak, model, isPerValue } = this.program.problem
    const set = isPerValue ? peel('exists', leak.formula).variables[0]?.set : undefined
    const members = set && !set.dynamic ? model.start.get(tableOf(set)) : undefined
    return members instanceof FactList && members.size <= FEW_GOALS ? members.rows.flat() : []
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
