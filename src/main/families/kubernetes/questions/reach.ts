import { InputError } from '../../../../shared/api/input-error'
import type { ReachQuestion, ReachResult } from '../../../../shared/api/question'
import { CLUSTER_ADMIN } from '../../../../shared/families/kubernetes/names'
import type { Engine } from '../../../../shared/model/engine'
import { type Identity, NEW } from '../cluster/things'
import { type Fact, fact, partsOf } from '../moves/facts'
import { Foothold } from '../moves/foothold'
import { type Step, search } from '../moves/search'
import { actorsIn } from './actors'
import { assumptions, inputWarnings } from './caveats'
import { goalsOf } from './goal'
import { type Scenario, startsOf } from './scenario'
import { WaysTo } from './ways'

type Paths = Map<string, { readonly steps: number; readonly path: readonly string[] }>

/** The identities that these steps give, in order. */
export function identitiesAlong(steps: readonly Step[]): string[] {
  return [
    ...new Set(
      steps.flatMap(({ gives }) => gives.map(partsOf).flatMap(([kind, id = '']) => (kind === 'acting' ? id : []))),
    ),
  ]
}

function forwards(scenario: Scenario, starts: readonly Identity[], engine: Engine): [Paths, ReachResult['unknown']] {
  const { cluster, excluded, moves } = scenario
  const paths: Paths = new Map(starts.map(({ id }) => [id, { steps: 0, path: [id] }]))
  const toAdmin = new WaysTo(scenario, goalsOf(cluster, { reach: CLUSTER_ADMIN }))
  let unknown: ReachResult['unknown']
  for (const start of starts) {
    const note = (name: string, before: readonly Step[], steps: number): void => {
      if (steps < (paths.get(name)?.steps ?? Number.POSITIVE_INFINITY))
        paths.set(name, { steps, path: [...new Set([start.id, ...identitiesAlong(before), name])] })
    }
    const admin = toAdmin.from(start, engine)
    if (admin.way) note(CLUSTER_ADMIN, admin.way, admin.way.length)
    const at = admin.way ? new Foothold(cluster, excluded) : admin.at
    const whole = admin.way ? search(at, start, moves, engine) : admin
    unknown ??= whole.unknown
    for (const { id } of at.team.filter(({ name, scope }) => name !== NEW && scope !== NEW)) {
      const { history } = whole.origins.get(fact.acting(id) as Fact) as Step
      note(id, history, history.length + 1)
    }
  }
  return [paths, unknown]
}

function backwards(scenario: Scenario, to: string, engine: Engine): [Paths, ReachResult['unknown']] {
  const { found, unknown } = actorsIn(scenario).waysTo([{ reach: to }], engine)
  const isIdentity = (name: string): boolean => scenario.cluster.identities.find(name) !== undefined
  const paths: Paths = new Map(
    [...found].map(([name, { steps, route }]) => [
      name,
      { steps, path: [...new Set([name, ...route.filter(isIdentity), to])] },
    ]),
  )
  return [paths.set(to, { steps: 0, path: [to] }), unknown]
}

/** Whom a start can act as, and whether it can become cluster-admin. Or who can come to be one thing. */
export function reach(scenario: Scenario, { from, to }: ReachQuestion, engine: Engine): ReachResult {
  if (from !== undefined && to !== undefined)
    throw new InputError('Ask what something can become or what can become it, not both.')
  const [paths, unknown] =
    to === undefined ? forwards(scenario, startsOf(scenario, from), engine) : backwards(scenario, to, engine)
  // Holding everything from the start is worth listing, though it takes no step.
  const listed = [...paths].filter(([name, { steps }]) => steps > 0 || (name === CLUSTER_ADMIN && to === undefined))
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
