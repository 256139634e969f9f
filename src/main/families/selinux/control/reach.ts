import type { ReachResult } from '../../../../shared/api/question'
import type { Unknown } from '../../../../shared/api/result'
import { byEffort } from '../../../../shared/api/who'
import type { Derivation, Derivations, DerivedStep, DeriveOptions } from '../../../../shared/model/derivation'
import type { Engine } from '../../../../shared/model/engine'
import type { DerivedWay } from '../../derived-ways'
import { nameOf } from '../binary/policy-db'
import { TOO_MANY_RANGES } from '../questions/decide'
import { targetTypes } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { usualContexts } from '../rules/contexts'
import { listed } from '../rules/wording'
import { type Attack, attackOf } from './decide'
import { controlling, derivationProblem } from './model'
import { switchesOff } from './steps'
import { type ControlSystem, controlStages, startsIn } from './system'
import { type AttackDescription, derivedAttacks } from './ways'
import { premise, routeOf } from './words'

type Listing = Omit<ReachResult, 'assumptions'>
type Way = Pick<Attack, 'steps' | 'exploits' | 'victims'>

const MOST_DRAWN_TYPES = 60

function deriveTypes(system: ControlSystem, engine: Engine, options: DeriveOptions): Derivations {
  const problem = derivationProblem(system, 'reachedType')
  return engine.derive(problem, { ...options, given: controlling(problem.model, system, startsIn(system)) })
}

/** The steps to the nearest types under control, each once. */
export function stepsReached(system: ControlSystem, engine: Engine): DerivedStep[] {
  const nearest = [...deriveTypes(system, engine, {}).found.values()].slice(0, MOST_DRAWN_TYPES)
  const steps = nearest.flatMap((derivation) => derivation.trace().steps)
  return [...new Map(steps.map((step) => [JSON.stringify([step.command, step.args]), step])).values()]
}

/** Takes routes from systems that allow at most what the kernel does, until one that allows at least that has no better. */
export function reachForwards(scenario: Scenario, engine: Engine): Listing {
  const found = new Map<string, [ControlSystem, Derivation]>()
  let bound: Derivations['found'] | undefined
  let unknown: Unknown | undefined
  let goals = scenario.present.values().map((type) => nameOf(scenario.index.db.types, type))
  for (const stage of controlStages(scenario).all) {
    const system = stage()
    const isOptional = system.isFine && !!bound && goals.every((type) => found.has(type))
    const search = (): Derivations => deriveTypes(system, engine, { goals })
    const result = isOptional ? engine.briefly(search) : search()
    if (!result) break
    for (const [type, route] of system.precision === 'over' ? [] : result.found)
      if (!found.has(type) || byEffort(route, found.get(type)?.[1] as Derivation) < 0) found.set(type, [system, route])
    unknown = result.unknown
    if (unknown) break
    if (system.precision !== 'under') bound = result.found
    goals = goals.filter((type) => {
      const [least, known] = [bound?.get(type), found.get(type)?.[1]]
      return least && (!known || byEffort(known, least) > 0)
    })
    if (goals.length === 0) break
  }
  const ways = new Map([...found].map(([type, each]) => [type, attackOf(...each)]))
  const missing = bound && goals.filter((type) => !ways.has(type))
  const unenforced = [...ways.values()].find(({ steps }) => steps.some(switchesOff))
  const steps = unenforced?.steps.slice(0, unenforced.steps.findIndex(switchesOff) + 1) ?? []
  const kernel = unenforced?.system.kernel
  return {
    ...listing(scenario, ways, engine),
    ...((!missing || missing.length > 0) && { unknown: incomplete(missing ?? [], unknown) }),
    warnings: kernel
      ? [
          `Every type is reached, because SELinux can be switched off ${premise(kernel, steps)}: ${routeOf(kernel, steps).join(' → ')}.`,
        ]
      : [],
  }
}

/** The domains from which an attacker gets to the goal. */
export function reachBackwards(scenario: Scenario, to: string, engine: Engine): Listing {
  const { db } = scenario.index
  const ends = targetTypes(scenario, to)
  const types = scenario.present.values().filter((type) => usualContexts(db, type).length > 0 || ends.has(type))
  const { found, undecided, unknown } = derivedAttacks(scenario, types).waysTo([{ reach: to }], engine)
  const ways = new Map(
    [...found].map(([type, way]) => [type, ((way as DerivedWay).description() as AttackDescription).attack]),
  )
  return {
    ...listing(scenario, ways, engine),
    ...((unknown || undecided.length > 0) && { unknown: incomplete(undecided, unknown) }),
  }
}

function incomplete(missing: readonly string[], unknown?: Unknown): Unknown {
  const { covered, ...rest } = unknown ?? { ...TOO_MANY_RANGES, covered: [] }
  return {
    ...rest,
    covered: [...covered, ...(missing.length > 0 ? [`The list may grow by ${listed(missing, 'and', 20)}.`] : [])],
  }
}

function listing({ index: { db } }: Scenario, ways: ReadonlyMap<string, Way>, engine: Engine): Listing {
  const others = [...ways]
    .filter(([, { steps }]) => steps.length > 0)
    .sort(([a, m], [b, n]) => m.steps.length - n.steps.length || (a < b ? -1 : 1))
  const result = {
    reached: Object.fromEntries(others.map(([name, { steps }]) => [name, steps.length])),
    takes: Object.fromEntries(others.map(([name, { exploits, victims }]) => [name, { exploits, victims }])),
  }
  if (!engine.wantsGraph) return result
  const paths = [...ways].map(([name, { steps }]) => {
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
