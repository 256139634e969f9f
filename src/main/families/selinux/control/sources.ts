import type { Unknown } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import { lazy, memoize } from '../../collections'
import type { Goal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { BackwardWalk, type SourceWay, type WalkLimits, wayOf } from './backward-walk'
import { decideControl, SMALL_POLICY_TYPES } from './decide'
import type { ControlStep } from './steps'
import {
  type Asset,
  BOOLEANS,
  type ContextAsset,
  type ControlStages,
  type ControlSystem,
  controlStages,
  ENFORCEMENT,
} from './system'

type AssetWays = ReadonlyMap<Asset, SourceWay>

export interface SourceList {
  /** By type. A domain that is there already has no steps. */
  readonly ways: Map<number, SourceWay>
  readonly undecided: number[]
  /** Present when a budget ran out, so that more types may be missing than those. */
  readonly unknown?: Unknown
}

/** Works backwards from a goal to every domain at once. One instance serves any number of goals. */
export class Sources {
  readonly stages: ControlStages
  private readonly walk = memoize((system: ControlSystem) =>
    memoize((isUnlocked: boolean) => new BackwardWalk(system, isUnlocked, () => this.engine)),
  )
  /** The ways to switching enforcement off, and the limits of a walk that need not find those again. */
  private readonly sovereign = memoize((system: ControlSystem) => {
    const locked = this.walk(system)(false).from([ENFORCEMENT])
    const free = new Set([...locked].flatMap(([asset, { exploits }]) => (exploits === 0 ? [asset] : [])))
    const limits = { isLeftOut: (asset: Asset): boolean => asset === ENFORCEMENT || free.has(asset) }
    const unlocking = this.unlocking(system, limits)
    const thereafter = () => this.walk(system)(true).from([ENFORCEMENT], { isLeftOut: (asset) => free.has(asset) })
    return { ways: withBooleans(locked, unlocking, thereafter), limits, unlocking }
  })
  private readonly toBooleans = memoize((system: ControlSystem) => this.unlocking(system))
  private readonly sovereignAlone = lazy(() =>
    this.walk(this.stages.sparing())(false).from([ENFORCEMENT], { isAlone: true }),
  )

  /** The scenario's own `origins` count for nothing but their ranges. */
  constructor(
    private readonly scenario: Scenario,
    /** It may be replaced between goals, to give each a budget of its own. */
    public engine: Engine,
  ) {
    this.stages = controlStages(scenario)
  }

  /**
   * Backwards, a file counts as planted only by the process that goes on to use it, or for a victim. So a way may take
   * more than the cheapest. Where that or a range could decide whether a type is listed, it is asked about forwards.
   *
   * `isRough` lists the same types, and is far quicker over many goals: those that can switch enforcement off with no
   * exploit are found once, and their ways to any goal begin with that.
   */
  towards(goal: Goal, isRough = false): SourceList {
    const { scenario, engine, stages } = this
    const { mostExploits = Number.POSITIVE_INFINITY } = scenario
    const isSmall = scenario.index.db.typeCount <= SMALL_POLICY_TYPES
    const found = isSmall ? new Map<number, SourceWay>() : this.waysIn(stages.sparing(), goal, isRough)
    const ways = new Map([...found].filter(([, { exploits }]) => exploits <= mostExploits))
    // Only a snapshot has files that another process must create first.
    const isAnyone = isSmall || scenario.files
    const possible = isAnyone ? this.domains() : [...this.waysIn(stages.coarse(), goal, isRough).keys()]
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

  /** Of those who can switch enforcement off with no victim, a way to the goal that needs none. */
  alone(goal: Goal): Map<number, SourceWay> {
    return byType(this.onwards(this.stages.sparing(), this.sovereignAlone(), goal))
  }

  private unlocking(system: ControlSystem, limits?: WalkLimits): AssetWays {
    return system.canUnlock ? this.walk(system)(false).from([BOOLEANS], limits) : new Map()
  }

  private waysIn(system: ControlSystem, goal: Goal, isRough: boolean): Map<number, SourceWay> {
    const sovereign = isRough ? this.sovereign(system) : undefined
    const towards = (isUnlocked: boolean): AssetWays => this.walk(system)(isUnlocked).towards(goal, sovereign?.limits)
    const own = withBooleans(towards(false), sovereign?.unlocking ?? this.toBooleans(system), () => towards(true))
    return byType([...own, ...(sovereign ? this.onwards(system, sovereign.ways, goal) : [])])
  }

  /** Makes ways to switching enforcement off into ways to the goal: they end where they pass it, or go on to it. */
  private onwards(system: ControlSystem, ways: AssetWays, goal: Goal): [Asset, SourceWay][] {
    const isEnd = memoize((asset: Asset) => system.fulfils(asset, goal))
    const [end] = goal.kind === 'holds' ? [] : this.walk(system)(false).ends(goal)
    if (!end && !isEnd(ENFORCEMENT)) return []
    return [...ways].map(([asset, { steps }]) => {
      if (isEnd(asset)) return [asset, wayOf([])]
      const passed = steps.findIndex(({ to }) => to && isEnd(system.asset('process', to)))
      const last: ControlStep[] = end ? [{ command: 'setcon', from: steps.at(-1)?.from, to: end }] : []
      return [asset, wayOf(passed < 0 ? [...steps, ...last] : steps.slice(0, passed + 1))]
    })
  }
}

/** Whoever can set the booleans has a second way: that first, and then the steps that any values allow. */
function withBooleans(locked: AssetWays, unlocking: AssetWays, unlocked: () => AssetWays): AssetWays {
  const ways = new Map(locked)
  const hopeful = [...unlocking].filter(([asset, way]) => isCheaper(way, ways.get(asset)))
  const thereafter = hopeful.length > 0 ? unlocked() : undefined
  for (const [asset, first] of hopeful) {
    const second = thereafter?.get(asset)
    const joined = second && wayOf([...first.steps, ...second.steps])
    if (joined && isCheaper(joined, ways.get(asset))) ways.set(asset, joined)
  }
  return ways
}

function byType(byContext: Iterable<[Asset, SourceWay]>): Map<number, SourceWay> {
  const ways = new Map<number, SourceWay>()
  for (const [asset, way] of byContext) {
    const { type } = (asset as ContextAsset).context
    if (isCheaper(way, ways.get(type))) ways.set(type, way)
  }
  return ways
}

function isCheaper(a: SourceWay, b: SourceWay | undefined): boolean {
  return !b || (a.exploits - b.exploits || a.victims - b.victims || a.steps.length - b.steps.length) < 0
}
