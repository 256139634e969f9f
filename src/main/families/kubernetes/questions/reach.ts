import { alternativesIn } from '../../../../shared/api/alternatives'
import { InputError } from '../../../../shared/api/input-error'
import type { ReachQuestion, ReachResult } from '../../../../shared/api/question'
import { CLUSTER_ADMIN, namespaceIn } from '../../../../shared/families/kubernetes/names'
import type { Engine } from '../../../../shared/model/engine'
import { goalName } from '../../derived-ways'
import { NEW } from '../cluster/things'
import { problemForEach, startFacts } from '../model/problem'
import { actorsIn } from './actors'
import { assumptions, inputWarnings } from './caveats'
import { type Goal, goalsOf, namespaceGoal } from './goal'
import { startsOf } from './names'
import type { Scenario } from './scenario'
import { namespacesOf, residentsOf } from './tenants'
import { stopsOf } from './way'

type Paths = Map<string, { readonly steps: number; readonly path: readonly string[] }>

function pathThrough({ cluster }: Scenario, from: string, stops: readonly string[], to: string): string[] {
  return [...new Set([from, ...stops.filter((name) => cluster.identities.find(name) && name !== to), to])]
}

/** From a namespace, the other namespaces are listed too. */
export function namespaceGoals({ cluster }: Scenario, from = ''): Goal[] {
  const own = alternativesIn(from).flatMap((text) => namespaceIn(text) ?? [])
  const others = own.length > 0 ? namespacesOf(cluster).filter((name) => !own.includes(name)) : []
  return others.map(namespaceGoal)
}

function forwards(scenario: Scenario, from: string | undefined, engine: Engine): [Paths, ReachResult['unknown']] {
  const { cluster, excluded } = scenario
  const starts = startsOf(scenario, from)
  const identities = cluster.identities.all.filter(
    ({ id, name, scope }) => name !== NEW && scope !== NEW && !excluded.has(id),
  )
  const goals: Goal[] = [
    ...goalsOf(cluster, { reach: CLUSTER_ADMIN }),
    ...namespaceGoals(scenario, from),
    ...identities.map((identity) => ({ text: identity.id, aim: { reach: identity.id }, identity, isExactly: true })),
  ]
  const problem = problemForEach(
    scenario,
    goals.map((goal) => [goal]),
  )
  const names = new Map(goals.map(({ text }, target) => [goalName(target), text]))
  const paths: Paths = new Map()
  let unknown: ReachResult['unknown']
  for (const start of starts) {
    const result = engine.derive(problem, {
      given: startFacts(cluster, problem.model, start),
      goals: [...names.keys()],
    })
    unknown ??= result.unknown
    for (const [goal, { steps, trace }] of result.found) {
      const name = names.get(goal) as string
      if (steps < (paths.get(name)?.steps ?? Number.POSITIVE_INFINITY))
        paths.set(name, { steps, path: pathThrough(scenario, start.id, steps > 1 ? stopsOf(trace()) : [], name) })
    }
  }
  return [paths, unknown]
}

function backwards(scenario: Scenario, to: string, engine: Engine): [Paths, ReachResult['unknown']] {
  const { found, unknown } = actorsIn(scenario).waysTo([{ reach: to }], engine)
  const residents = new Set(residentsOf(scenario.cluster, namespaceIn(to) ?? '').map(({ id }) => id))
  const paths: Paths = new Map(
    [...found]
      .filter(([name]) => !residents.has(name))
      .map(([name, { steps, route }]) => [name, { steps, path: pathThrough(scenario, name, route, to) }]),
  )
  return [paths.set(to, { steps: 0, path: [to] }), unknown]
}

/** Whom a start can act as, and whether it can become cluster-admin. Or who can come to be one thing. */
export function reach(scenario: Scenario, { from, to }: ReachQuestion, engine: Engine): ReachResult {
  if (from !== undefined && to !== undefined)
    throw new InputError('Ask what something can become or what can become it, not both.')
  const [paths, unknown] = to === undefined ? forwards(scenario, from, engine) : backwards(scenario, to, engine)
  // To hold everything, or to be in another's namespace, is worth listing though it takes no step.
  const isHad = (name: string): boolean =>
    to === undefined
      ? name === CLUSTER_ADMIN || namespaceIn(name) !== undefined
      : name !== to && namespaceIn(to) !== undefined
  const listed = [...paths].filter(([name, { steps }]) => steps > 0 || isHad(name))
  listed.sort(([a, m], [b, n]) => m.steps - n.steps || (a < b ? -1 : 1))
  const edges = listed.flatMap(([name, { path }]) =>
    to === undefined ? { from: path.at(-2) as string, to: name } : { from: name, to: path[1] as string },
  )
  const warnings = inputWarnings(scenario.cluster)
  return {
    reached: Object.fromEntries(listed.map(([name, { steps }]) => [name, steps])),
    ...(engine.wantsGraph && {
      edges: edges.filter((edge) => paths.has(edge.from) && paths.has(edge.to)),
      paths: Object.fromEntries([...paths].map(([name, { path }]) => [name, path.filter((each) => paths.has(each))])),
    }),
    ...(unknown && { unknown }),
    assumptions: assumptions(scenario),
    ...(warnings.length > 0 && { warnings }),
  }
}
