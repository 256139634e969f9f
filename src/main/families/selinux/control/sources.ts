import type { Unknown } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import type { Derivation, Move, Price } from '../../../../shared/model/growth'
import { OBJECT_ROLE } from '../binary/policy-db'
import type { Context } from '../kernel/context-space'
import { isSame } from '../kernel/context-space'
import type { Goal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { lazy, memoize } from '../rules/collections'
import { type Attack, decideControl, SMALL_POLICY_TYPES } from './decide'
import { type Candidates, Predecessors } from './predecessors'
import { type ControlStep, takes } from './steps'
import {
  type Asset,
  BOOLEANS,
  type ContextAsset,
  type ControlStages,
  type ControlSystem,
  controlStages,
  ENFORCEMENT,
} from './system'

/** Real steps from a context of some type to a goal. */
export type SourceWay = Pick<Attack, 'steps' | 'exploits' | 'victims'>

export interface SourceList {
  /** By type. A domain that is there already has no steps. */
  readonly ways: Map<number, SourceWay>
  readonly undecided: number[]
  /** Present when a budget ran out, so that more types may be missing than those. */
  readonly unknown?: Unknown
}

/** Undoes some steps, which are in their own order. */
interface Undoing extends Move<Asset> {
  readonly steps: readonly ControlStep[]
}

/** Works backwards from a goal to every domain at once. One instance serves any number of goals. */
export class Sources {
  readonly stages: ControlStages
  private readonly walk = memoize((system: ControlSystem) =>
    memoize((isUnlocked: boolean) => new BackwardWalk(system, isUnlocked, this.engine)),
  )

  /** The scenario's own `origins` count for nothing but their ranges. */
  constructor(
    private readonly scenario: Scenario,
    private readonly engine: Engine,
  ) {
    this.stages = controlStages(scenario)
  }

  /**
   * Backwards, a file counts as planted only by the process that goes on to use it, or for a victim. So a way may take
   * more than the cheapest. Where that or a range could decide whether a type is listed, it is asked about forwards.
   */
  towards(goal: Goal): SourceList {
    const { scenario, engine, stages } = this
    const { mostExploits = Number.POSITIVE_INFINITY } = scenario
    const isSmall = scenario.index.db.typeCount <= SMALL_POLICY_TYPES
    const found = isSmall ? new Map<number, SourceWay>() : this.waysIn(stages.sparing(), goal)
    const ways = new Map([...found].filter(([, { exploits }]) => exploits <= mostExploits))
    // Only a snapshot has files that another process must create first.
    const isAnyone = isSmall || scenario.files
    const possible = isAnyone ? this.domains() : [...this.waysIn(stages.coarse(), goal).keys()]
    const undecided: number[] = []
    for (const type of possible.filter((each) => !ways.has(each))) {
      const decision = decideControl({ ...scenario, origins: [{ type }] }, goal, engine, stages)
      if (decision.verdict === 'unsafe') ways.set(type, decision.attack)
      if (decision.verdict === 'unknown') undecided.push(type)
    }
    const walks = isSmall
      ? []
      : [stages.sparing(), stages.coarse()].flatMap((system) => [false, true].map(this.walk(system)))
    const unknown = walks.find((walk) => walk.unknown)?.unknown
    return { ways, undecided, ...(unknown && { unknown }) }
  }

  private domains(): number[] {
    const { contexts } = this.stages.coarse().kernel
    return this.scenario.present.values().filter((type) => contexts.withRoles(type).length > 0)
  }

  /** Whoever can set the booleans has a second way: that first, and then the steps that any values allow. */
  private waysIn(system: ControlSystem, goal: Goal): Map<number, SourceWay> {
    const [locked, unlocked] = [this.walk(system)(false), this.walk(system)(true)]
    const byContext = locked.towards(goal)
    const unlocking = system.canUnlock ? [...locked.toBooleans()] : []
    const hopeful = unlocking.filter(
      ([asset, way]) => !byContext.has(asset) || compare(way, byContext.get(asset) as SourceWay) < 0,
    )
    const thereafter = hopeful.length > 0 ? unlocked.towards(goal) : undefined
    for (const [asset, first] of hopeful) {
      const second = thereafter?.get(asset)
      const joined = second && wayOf([...first.steps, ...second.steps])
      const known = byContext.get(asset)
      if (joined && (!known || compare(joined, known) < 0)) byContext.set(asset, joined)
    }
    const ways = new Map<number, SourceWay>()
    for (const [asset, way] of byContext) {
      const { type } = (asset as ContextAsset).context
      if (!ways.has(type) || compare(way, ways.get(type) as SourceWay) < 0) ways.set(type, way)
    }
    return ways
  }
}

function compare(a: SourceWay, b: SourceWay): number {
  return a.exploits - b.exploits || a.victims - b.victims || a.steps.length - b.steps.length
}

/** A step that is taken twice is taken once. */
function wayOf(all: readonly ControlStep[]): SourceWay {
  const steps = all.filter(
    (step, at) =>
      !step.to ||
      !all.slice(0, at).some(({ to }) => to && step.to && to.carries === step.to.carries && isSame(to, step.to)),
  )
  const count = (what: string): number => steps.filter((step) => takes(step) === what).length
  return { steps, exploits: count('exploit'), victims: count('victim') }
}

/** The search itself, under one kernel's booleans. Its facts are the assets from which the goal can be reached. */
class BackwardWalk {
  unknown?: Unknown
  readonly toBooleans = lazy(() => this.from([BOOLEANS]))
  private readonly predecessors = lazy(() => new Predecessors(this.system.attacks(this.isUnlocked)))
  private readonly switchings = lazy(() => {
    const backwards = this.predecessors()
    return [...backwards.powers('setenforce'), ...backwards.powers('load_policy'), ...backwards.modules()]
  })

  constructor(
    private readonly system: ControlSystem,
    private readonly isUnlocked: boolean,
    private readonly engine: Engine,
  ) {}

  towards(goal: Goal): Map<Asset, SourceWay> {
    const { system, isUnlocked } = this
    const { kernel } = system.attacks(isUnlocked)
    const contexts =
      goal.kind === 'becomes'
        ? goal.types.values().flatMap((type) => kernel.possibleProcesses(type))
        : [...this.predecessors().processes(() => true), ...(goal.kind === 'holds' ? [] : kernel.oneOfEachRole())]
    const ends = contexts.filter((context) => system.fulfils(system.asset('process', context, isUnlocked), goal))
    const starts = ends.map((context) => system.asset('process', context))
    return this.from(system.fulfils(ENFORCEMENT, goal) ? [...starts, ENFORCEMENT] : starts)
  }

  private from(ends: readonly Asset[]): Map<Asset, SourceWay> {
    const { contexts } = this.system.kernel
    const isStart = (asset: Asset): boolean =>
      asset.kind === 'process' &&
      !asset.context.carries &&
      asset.context.role !== OBJECT_ROLE &&
      contexts.isValid(asset.context)
    const { found, unknown } = this.engine.derive<Asset, Undoing, Asset>({
      starts: ends,
      moves: (asset, price, isWanted) => this.undo(asset, price, isWanted, asset === ends[0]),
      aimOf: (asset) => (isStart(asset) ? asset : undefined),
      aims: Number.POSITIVE_INFINITY,
    })
    this.unknown ??= unknown
    return new Map([...found].map(([asset, derivation]) => [asset, wayOf(forwards(derivation))]))
  }

  private undo(asset: Asset, price: Price, isWanted: (asset: Asset) => boolean, isFirstEnd: boolean): Undoing[] {
    const { system } = this
    const backwards = this.predecessors()
    const undoing = (step: ControlStep): Undoing => {
      const { command, from, file, code, source = file } = step
      const gives =
        command === 'await' ? system.asset('file', file as Context) : system.asset('process', from as Context)
      const planting: ControlStep[] =
        code === 'program' || code === 'library' ? [{ command: 'plant', from, file: source }] : []
      return { gives, steps: [...planting, step] }
    }
    if (!('context' in asset)) {
      const steps = asset === BOOLEANS ? backwards.powers('setbool') : this.switchings()
      return steps.filter((step) => price === (takes(step) === 'exploit' ? 'dear' : 'cheap')).map(undoing)
    }
    const { context } = asset
    const { running } = system.attacks(this.isUnlocked).kernel
    const candidates: Candidates = (type) => running(type).filter((from) => isWanted(system.asset('process', from)))
    if (asset.kind === 'file')
      return price === 'cheap'
        ? backwards.plants(context.type, () => system.labelsOf(asset), candidates).map(undoing)
        : []
    if (price === 'free') return []
    if (price === 'middling')
      return [...backwards.traces(context, candidates), ...backwards.awaits(context)].map(undoing)
    const executions = backwards.executions(context, candidates)
    if (price === 'dear') return executions.flatMap((each) => backwards.exploiting(each) ?? []).map(undoing)
    // A process that is known to get there may still be needed as one that carries a request.
    const setcons = backwards.setcons(context, context.carries ? undefined : candidates)
    const unchecked: Undoing[] = isFirstEnd ? [{ gives: ENFORCEMENT, steps: [{ command: 'setcon', to: context }] }] : []
    return [...[...setcons, ...executions.flatMap((each) => backwards.unaided(each) ?? [])].map(undoing), ...unchecked]
  }
}

/** Whoever has switched enforcement off takes the step after it. */
function forwards(derivation: Derivation<Asset, Undoing>): ControlStep[] {
  const steps = derivation
    .moves()
    .toReversed()
    .flatMap(({ move }) => move.steps)
  return steps.map((step, at) =>
    step.command === 'setcon' && !step.from ? { ...step, from: steps[at - 1]?.from } : step,
  )
}
