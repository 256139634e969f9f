import type { Unknown } from '../../../shared/api/result'
import type { Source, SourceDerivations, SourceOptions } from '../../../shared/model/derivation'
import { FactList } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import { peel } from '../../../shared/model/walk'
import { type Budget, BudgetExhausted } from '../core/budget'
import { unknownFor } from '../core/unknown'
import { counted } from '../core/wording'
import { BackwardRun, routesAlone } from './backward'
import { Baseline } from './baseline'
import { costOfEffort } from './costs'
import { Improving } from './improving'
import { UNORDERED } from './one-source'
import type { Tuple } from './predicate'
import type { Program } from './program'
import { costOf, derivationOf, isReal, type Proven } from './route'
import { SingleActorRules } from './single-actor'
import { floorOf, SHORT_PROOF, type Start, Starts } from './starts'

/** Up to this many sources, a run for each costs less than preparing the backward search. */
const FEW_SOURCES = 150
const FEW_STRANDED = 8
const FEW_GOALS = 20
/** A source whose own run needs more than the first of these may well be found through another by the next round. */
const RUN_WORK = [60_000, 1_000_000, Number.POSITIVE_INFINITY]
/** What is spent in all on own runs for the few sources that are left, before a backward search is made for them. */
const FEW_RUNS_WORK = 30_000
/** What is spent, in all and on one source, on showing that pooling gives no cheaper route than one that is in hand. */
const POOLING_WORK = { all: 200_000, each: 15_000 }
/** Where some source gets there only by pooling, so may others more cheaply. That is worth this share of the work so far. */
const POOLING_SHARE = 1 / 4

/** Who can meet a goal, and how cheaply, for many sources of one program. What holds for every goal is kept. */
export class AllSources {
  /** Each goal gets half of what is left. */
  private poolingWork = POOLING_WORK.all
  private singleActor?: SingleActorRules
  private baseline?: Baseline

  private readonly starts: Starts
  private readonly improving: Improving

  constructor(private readonly program: Program) {
    this.starts = new Starts(program)
    this.improving = new Improving(this.starts)
  }

  towards(sources: readonly Source[], goal: string, options: SourceOptions, budget: Budget): SourceDerivations {
    const { program } = this
    const { direction, cheaperThan } = options
    const all = sources.map((source) => this.starts.of(source))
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
    const workBefore = budget.workDone
    budget.covered.clear()
    budget.covered.set('sources', () => `${counted(found.size, 'start')} found to get there, of ${starts.length}.`)

    const isMany = direction ? direction === 'backward' : starts.length > FEW_SOURCES
    // Where each source gets a run of its own anyway, that one run serves every goal.
    const goals = [goal, ...(isMany || direction || options.baseline ? [] : this.fewGoals())]
    const alone = isMany || direction ? undefined : routesAlone(() => this.backwardRun(goal, budget))

    /** Whether it has found the source a cheaper route. */
    const runFrom = (start: Start): boolean => {
      const known = found.get(start)
      const below = known && costOf(known.route)
      const outcome = this.starts.run(start, goals, below, budget, direction && { proving: SHORT_PROOF }, alone)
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
      // Runs for earlier goals may have ruled out all but a few, which are then spared the backward search if they can be.
      const left = isMany && !direction ? starts.filter(isOpen) : []
      if (left.length <= FEW_SOURCES) budget.within(FEW_RUNS_WORK, () => left.forEach(runFrom))
      const backward = left.some(isOpen) ? this.backwardRun(goal, budget) : undefined
      const takeBackward = (candidates: readonly Start[]): void => {
        budget.phase = 'Following the steps backwards'
        backward?.run()
        for (const start of backward ? candidates : []) {
          const known = found.get(start)
          const route = backward?.realRouteFrom(start.given, known && costOf(known.route))
          if (route) found.set(start, { route, floor: known?.floor ?? 0 })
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
        .sort(([first, a], [second, b]) => costOf(a.route) - costOf(b.route) || second.priority - first.priority)
      if (doubtful.length > 0) this.poolingWork /= 2
      const share = starts.some(({ isHub }) => isHub) ? POOLING_SHARE * (budget.workDone - workBefore) : 0
      const each = share > this.poolingWork ? (RUN_WORK[0] as number) : POOLING_WORK.each
      budget.within(Math.max(share, this.poolingWork), () => {
        for (const [start] of doubtful) budget.within(each, () => runAndShare(start))
      })
      if (backward?.restart()) takeBackward([...found.keys()])
      this.improving.improve(ceilings, goal, found, budget)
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
      possibleGoals: (source) => this.starts.of(source).bound?.keys(),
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
    const kept = asked?.goal === goal ? new Baseline(goal, run.tuplesOf(this.starts.given)) : undefined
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

  private backwardRun(goal: string, budget: Budget, isDeadEnd?: (tuple: Tuple) => boolean): BackwardRun {
    this.singleActor ??= new SingleActorRules(this.program, this.starts.given, budget)
    return new BackwardRun(this.program, this.singleActor, goal, budget, isDeadEnd)
  }

  /** The values of the leak's first variable, where they are few. */
  private fewGoals(): string[] {
    const { leak, model, isPerValue, mainGoals } = this.program.problem
    if (mainGoals) return mainGoals.length <= FEW_GOALS ? [...mainGoals] : []
    const set = isPerValue ? peel('exists', leak.formula).variables[0]?.set : undefined
    const members = set && !set.dynamic ? model.start.get(tableOf(set)) : undefined
    return members instanceof FactList && members.size <= FEW_GOALS ? members.rows.flat() : []
  }
}
