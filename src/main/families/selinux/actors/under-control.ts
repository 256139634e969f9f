// Who can come to a goal under `control`, in the words of an audit.

import { byEffort, joinAims } from '../../../../shared/api/who'
import type { Engine } from '../../../../shared/model/engine'
import type { Actors, Aim, Way } from '../../actors'
import { memoize } from '../../collections'
import { nameOf } from '../binary/policy-db'
import type { SourceWay } from '../control/backward-walk'
import { Sources } from '../control/sources'
import { switchesOff } from '../control/steps'
import { routeOf } from '../control/words'
import { TOO_MANY_RANGES } from '../questions/decide'
import { resolveGoal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'

const NEEDING_VICTIMS = ['await', 'ptrace']

export function waysUnderControl(scenario: Scenario, everyone: readonly string[]): NonNullable<Actors['waysTo']> {
  const name = (type: number): string => nameOf(scenario.index.db.types, type)
  const goalOf = memoize((aim: Aim) => resolveGoal(scenario, aim))
  let shared: Sources | undefined

  return (aims, engine: Engine, _among, isAudit) => {
    const sources = shared ?? new Sources(scenario, engine)
    shared = sources
    sources.engine = engine
    const system = sources.stages.sparing()
    const [found, unaided] = [new Map<string, Way>(), new Map<string, Way>()]
    const undecided = new Set<string>()
    let unknown: ReturnType<Sources['towards']>['unknown']

    for (const field of ['reach', 'access'] as const) {
      const alike = aims.filter((aim) => aim[field] !== undefined)
      if (alike.length === 0) continue
      const whole = joinAims(alike)
      const worded = (type: number, { steps, exploits, victims }: SourceWay): Way => {
        const last = steps.findLast(({ to }) => to)?.to
        const ends = last ? [last] : system.kernel.running(type)
        const isMet = (aim: Aim): boolean =>
          ends.some((end) => system.fulfils(system.asset('process', end), goalOf(aim)))
        const route = routeOf(system.kernel, steps).slice(1)
        // What comes after enforcement is off is no cause.
        const off = steps.findIndex(switchesOff)
        const gate = (off < 0 ? steps : steps.slice(0, off)).findLast(({ to }) => to)?.to
        const through = gate ? name(gate.type) : route[off < 0 ? route.length - 1 : off]
        return { aim: alike.find(isMet) ?? whole, steps: steps.length, exploits, victims, route, through }
      }
      const list = sources.towards(goalOf(whole), isAudit)
      unknown ??= list.unknown
      for (const each of list.unknown ? everyone : list.undecided.map(name)) undecided.add(each)
      for (const [type, steps] of list.ways) {
        const [way, known] = [worded(type, steps), found.get(name(type))]
        if (!known || byEffort(way, known) < 0) found.set(name(type), way)
      }
      const waits = isAudit && [...list.ways.values()].some(({ victims }) => victims > 0)
      for (const [type, steps] of waits ? sources.alone(goalOf(whole)) : []) {
        const isAllowed = steps.exploits <= (scenario.mostExploits ?? steps.exploits)
        if (isAllowed && list.ways.get(type)?.victims)
          unaided.set(name(type), { ...worded(type, steps), without: NEEDING_VICTIMS })
      }
    }
    const open = [...undecided].filter((type) => !found.has(type))
    return { found, unaided, undecided: open, ...(open.length > 0 && { unknown: unknown ?? TOO_MANY_RANGES }) }
  }
}
