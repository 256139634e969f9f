// Who can come to a goal under `kernel` and `types`: one search, backwards from all that have it.

import type { Engine } from '../../../../shared/model/engine'
import { rowKey } from '../../../../shared/model/facts'
import type { Aim, Way, Ways } from '../../actors'
import { memoize } from '../../collections'
import { TOO_MANY_RANGES } from '../questions/decide'
import { type Goal, isGoalContext, resolveGoal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import type { Label, Machine } from '../semantics/machine'
import { explorable, labelReader } from '../semantics/models'
import { machinesFor } from '../semantics/stages'

function labelsWith(machine: Machine, goal: Goal): Label[] {
  const { index, present } = machine.scenario
  const { users, roles } = index.db
  const ofType = (type: number): Label[] =>
    present.has(type) ? [...machine.startsOf({ type }), ...machine.labelsOf(type)] : []
  if (goal.kind === 'holds')
    return machine
      .possibleHolders(goal)
      .flatMap(ofType)
      .filter((label) => machine.holds(label, goal))
  if (goal.kind === 'becomes') return goal.types.values().flatMap(ofType)
  return present
    .values()
    .flatMap((type) =>
      machine
        .labelsOf(type)
        .filter(([user = '', role = '']) =>
          isGoalContext(goal, { type, user: users.byName.get(user)?.value, role: roles.byName.get(role)?.value }),
        ),
    )
}

/** A type counts only in a context that a question from it would start in. The search ends at `mostTypes`. */
function search(machine: Machine, aims: readonly Aim[], engine: Engine, mostTypes?: number): Omit<Ways, 'undecided'> {
  const ends = new Map<string, { label: Label; aim: Aim }>()
  for (const aim of aims) {
    for (const label of labelsWith(machine, resolveGoal(machine.scenario, aim))) {
      if (!ends.has(rowKey(label))) ends.set(rowKey(label), { label, aim })
    }
  }
  const found = new Map<string, Way>()
  if (ends.size === 0) return { found }

  const { types } = machine.scenario.index.db
  const startsOf = memoize(
    (name: string) => new Set(machine.startsOf({ type: types.byName.get(name)?.value as number }).map(rowKey)),
  )
  const isStart = (label: Label): boolean => startsOf(machine.typeOf(label)).has(rowKey(label))
  const [model, starts] = explorable(
    machine,
    [...ends.values()].map(({ label }) => label),
    'backward',
  )
  const labelOf = labelReader(model)
  const seen = new Set<string>()
  const { states, unknown } = engine.explore(model, starts, (state) => {
    const label = labelOf(state)
    return isStart(label) && seen.add(machine.typeOf(label)).size === mostTypes
  })

  const ways = new Map<number, Way>()
  for (const [at, state] of states.entries()) {
    const label = labelOf(state)
    const type = machine.typeOf(label)
    const way = ways.get(at) ?? { aim: ends.get(rowKey(label))?.aim as Aim, steps: 0, route: [] }
    if (!found.has(type) && isStart(label)) found.set(type, way)
    const before: Way = {
      aim: way.aim,
      steps: way.steps + 1,
      route: [type, ...way.route],
      through: way.through ?? type,
    }
    for (const earlier of state.successors) {
      if (!ways.has(earlier) && states[earlier]?.depth === state.depth + 1) ways.set(earlier, before)
    }
  }
  return { found, unknown }
}

/** Takes ways from a machine that allows at most what the kernel does, until one that allows at least that has no more. */
export function waysBackwards(
  scenario: Scenario,
  aims: readonly Aim[],
  engine: Engine,
  everyone: readonly string[],
): Ways {
  let found: Ways['found'] = new Map()
  let bound: Ways['found'] | undefined
  let unknown: Ways['unknown']
  const isBehind = ([type, { steps }]: [string, Way]): boolean => found.get(type)?.steps !== steps
  for (const machine of machinesFor(scenario)) {
    const result = search(machine, aims, engine, bound?.size)
    unknown = result.unknown
    if (machine.precision !== 'over' && (!unknown || result.found.size > found.size)) found = result.found
    if (machine.precision !== 'under' && !unknown) bound = result.found
    if (unknown || (bound && ![...bound].some(isBehind))) break
  }
  const undecided = (bound ? [...bound.keys()] : everyone).filter((type) => !found.has(type))
  const maybeNearer = [...(bound ?? [])].filter((entry) => found.has(entry[0]) && isBehind(entry)).map(([type]) => type)
  return { found, undecided, maybeNearer, ...(undecided.length > 0 && { unknown: unknown ?? TOO_MANY_RANGES }) }
}
