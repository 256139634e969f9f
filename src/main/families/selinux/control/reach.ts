import type { ReachResult } from '../../../../shared/api/question'
import type { Unknown } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import type { GrowthResult } from '../../../../shared/model/growth'
import { nameOf } from '../binary/policy-db'
import { TOO_MANY_RANGES } from '../questions/decide'
import type { Goal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { listed } from '../rules/wording'
import { type Attack, attackOf, SMALL_POLICY_TYPES } from './decide'
import { type ControlMove, Moves } from './moves'
import { Sources } from './sources'
import { type ControlStep, stepsOf, switchesOff } from './steps'
import { type Asset, type ControlSystem, controlStages, startsIn } from './system'
import { premise, routeOf } from './words'

type Listing = Omit<ReachResult, 'assumptions'>
type Way = Pick<Attack, 'steps' | 'exploits' | 'victims'>

const MOST_DRAWN_TYPES = 60

function deriveAll(system: ControlSystem, engine: Engine, aims: number): GrowthResult<Asset, ControlMove, number> {
  const moves = new Moves(system)
  return engine.deriveGrowth<Asset, ControlMove, number>({
    starts: startsIn(system).map((start) => system.asset('process', start)),
    moves: (asset, price, isWanted) => moves.from(asset, price, isWanted),
    aimOf: (asset) => (asset.kind === 'process' ? asset.context.type : undefined),
    aims,
    mostDear: system.scenario.mostExploits,
  })
}

/** The steps to the nearest types under control, each once. */
export function stepsReached(system: ControlSystem, engine: Engine): ControlStep[] {
  const steps = [...deriveAll(system, engine, MOST_DRAWN_TYPES).found.values()].flatMap(stepsOf)
  return [...new Map(steps.map((step) => [JSON.stringify(step), step])).values()]
}

/** Lists types from a system that allows at most what the kernel does, until one that allows at least that has no more. */
export function reachForwards(scenario: Scenario, engine: Engine): Listing {
  const { db } = scenario.index
  const ways = new Map<number, Attack>()
  let bound: number[] | undefined
  let unknown: Unknown | undefined
  for (const stage of controlStages(scenario).all) {
    const system = stage()
    const result = deriveAll(system, engine, bound?.length ?? scenario.present.size)
    if (system.precision !== 'over')
      for (const [type, found] of result.found) ways.set(type, cheaper(ways.get(type), attackOf(system, found)))
    if (system.precision !== 'under' && !result.unknown) bound = [...result.found.keys()]
    unknown = result.unknown
    const isSmall = db.typeCount <= SMALL_POLICY_TYPES && system.precision !== 'exact'
    if (unknown || (bound?.every((type) => ways.has(type)) && !isSmall)) break
  }
  const missing = bound?.filter((type) => !ways.has(type))
  const lawless = [...ways.values()].find(({ steps }) => steps.some(switchesOff))
  const steps = lawless?.steps.slice(0, lawless.steps.findIndex(switchesOff) + 1) ?? []
  const kernel = lawless?.system.kernel
  return {
    ...listing(scenario, ways, engine),
    ...((!missing || missing.length > 0) && { unknown: incomplete(scenario, missing ?? [], unknown) }),
    warnings: kernel
      ? [
          `Every type is reached, because SELinux can be switched off ${premise(kernel, steps)}: ${routeOf(kernel, steps).join(' → ')}.`,
        ]
      : [],
  }
}

/** The domains from which an attacker gets to the goal. */
export function reachBackwards(scenario: Scenario, goal: Goal, engine: Engine): Listing {
  const { ways, undecided, unknown } = new Sources(scenario, engine).towards(goal)
  return {
    ...listing(scenario, ways, engine),
    ...((unknown || undecided.length > 0) && { unknown: incomplete(scenario, undecided, unknown) }),
  }
}

function cheaper(a: Attack | undefined, b: Attack): Attack {
  return a && (a.exploits - b.exploits || a.victims - b.victims || a.steps.length - b.steps.length) <= 0 ? a : b
}

function incomplete({ index: { db } }: Scenario, missing: readonly number[], unknown?: Unknown): Unknown {
  const { covered, ...rest } = unknown ?? { ...TOO_MANY_RANGES, covered: [] }
  const names = missing.map((type) => nameOf(db.types, type))
  return {
    ...rest,
    covered: [...covered, ...(names.length > 0 ? [`The list may grow by ${listed(names, 'and', 20)}.`] : [])],
  }
}

function listing({ index: { db } }: Scenario, ways: ReadonlyMap<number, Way>, engine: Engine): Listing {
  const named = [...ways].map(([type, way]) => [nameOf(db.types, type), way] as const)
  const others = named
    .filter(([, { steps }]) => steps.length > 0)
    .sort(([a, m], [b, n]) => m.steps.length - n.steps.length || (a < b ? -1 : 1))
  const result = {
    reached: Object.fromEntries(others.map(([name, { steps }]) => [name, steps.length])),
    takes: Object.fromEntries(others.map(([name, { exploits, victims }]) => [name, { exploits, victims }])),
  }
  if (!engine.wantsGraph) return result
  const paths = named.map(([name, { steps }]) => {
    const types = [steps[0]?.from, ...steps.map(({ to }) => to)].flatMap((each) =>
      each ? nameOf(db.types, each.type) : [],
    )
    return [name, steps.length > 0 ? types.filter((type, at) => type !== types[at - 1]) : [name]] as const
  })
  const edges = paths.flatMap(([, path]) => path.slice(1).map((to, at) => ({ from: path[at] as string, to })))
  return {
    ...result,
    edges: [...new Map(edges.map((edge) => [`${edge.from} ${edge.to}`, edge])).values()],
    paths: Object.fromEntries(paths),
  }
}
