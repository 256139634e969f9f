import { byEffort } from '../../../../shared/api/who'
import type { Engine } from '../../../../shared/model/engine'
import type { Aim, Way, Ways } from '../../actors'
import { nameOf } from '../binary/policy-db'
import { Sources } from '../control/sources'
import { routeOf } from '../control/words'
import { TOO_MANY_RANGES } from '../questions/decide'
import { resolveGoal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'

export function waysUnderControl(scenario: Scenario, aims: readonly Aim[], engine: Engine): Ways {
  const sources = new Sources(scenario, engine)
  const name = (type: number): string => nameOf(scenario.index.db.types, type)
  const found = new Map<string, Way>()
  const undecided = new Set<string>()
  let unknown: Ways['unknown']
  for (const aim of aims) {
    const list = sources.towards(resolveGoal(scenario, aim))
    unknown ??= list.unknown
    for (const type of list.undecided) undecided.add(name(type))
    for (const [type, { steps, exploits, victims }] of list.ways) {
      const route = routeOf(sources.stages.sparing().kernel, steps).slice(1)
      const way = { aim, steps: steps.length, exploits, victims, route, through: route.at(-1) }
      const known = found.get(name(type))
      if (!known || byEffort(way, known) < 0) found.set(name(type), way)
    }
  }
  const open = [...undecided].filter((type) => !found.has(type))
  return { found, undecided: open, unknown: unknown ?? (open.length > 0 ? TOO_MANY_RANGES : undefined) }
}
