// Who can come to a goal under `control`: the stages for `DerivedWays`, and a route in the words of an audit.

import { joinAims } from '../../../../shared/api/who'
import type { Derivation } from '../../../../shared/model/derivation'
import type { Actors, Aim, Target, Ways } from '../../actors'
import { lazy, memoize } from '../../collections'
import { type Aims, DerivedWays, type Description, goalName, keyOf, type Posing, type Stage } from '../../derived-ways'
import { selinuxTargets } from '../actors/targets'
import { nameOf } from '../binary/policy-db'
import type { Context } from '../kernel/context-space'
import { typeName } from '../kernel/step-words'
import { TOO_MANY_RANGES } from '../questions/decide'
import { type Goal, resolveGoal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { type Attack, attackOf } from './decide'
import { controlling, derivationProblem, templateOf } from './model'
import { meetsGoal } from './relations/goals'
import { switchesOff } from './steps'
import { type ControlSystem, controlStages, startsIn } from './system'
import { routeOf } from './words'

const ALLOWS = { over: 'at least', under: 'at most', exact: 'exactly' } as const

export interface AttackDescription extends Description {
  readonly attack: Attack
}

/** The routes of these types. Each that is found has an `AttackDescription`. */
export function derivedAttacks(scenario: Scenario, types: readonly number[]): DerivedWays {
  return new DerivedWays(posingOf(scenario, types))
}

/** It gives the same stages for the same targets, so that searches which share it share what the kernel has decided. */
function posingOf(scenario: Scenario, types: readonly number[]): Posing {
  const { all, sampled } = controlStages(scenario)
  const goalOf = memoize((aim: Aim) => resolveGoal(scenario, aim))
  const goalsOf = (aims: Aims): Goal[] =>
    (['reach', 'access'] as const).flatMap((field) => {
      const alike = aims.filter((aim) => aim[field] !== undefined)
      return alike.length > 0 ? resolveGoal(scenario, joinAims(alike)) : []
    })
  const stageOf = (system: ControlSystem, targets: readonly Aims[]): Stage => {
    const problem = derivationProblem(
      system,
      'reachedGoal',
      new Map(targets.map((aims, at) => [goalName(at), goalsOf(aims)])),
    )
    const describe = (derivation: Derivation, target: number): AttackDescription => {
      const attack = attackOf(system, derivation)
      const { steps, leaked } = attack
      const end = system.names.read(leaked.c) as Context
      const aim = targets[target]?.find((each) => meetsGoal(system, goalOf(each), end, leaked.s)) as Aim
      const route = routeOf(system.kernel, steps).slice(steps[0]?.from ? 1 : 0)
      // What comes after enforcement is off is no cause.
      const off = steps.findIndex(switchesOff)
      const gate = (off < 0 ? steps : steps.slice(0, off)).findLast(({ to }) => to)?.to
      return { aim, route, through: gate ? typeName(system.kernel, gate) : route.at(off), attack }
    }
    return {
      allows: ALLOWS[system.precision],
      problem,
      sources: types.map((type) => ({
        name: nameOf(scenario.index.db.types, type),
        facts: controlling(problem.model, system, startsIn(system, [{ type }])),
      })),
      describe,
    }
  }
  const stagesFor = memoize((_targets: string) => new Map<ControlSystem, Stage>())
  return {
    vet: goalsOf,
    // Most routes are found backwards among real steps. The stages then take their turns on what that leaves open.
    stages: (targets) => {
      const known = stagesFor(JSON.stringify(targets.map(keyOf)))
      const stage = (system: ControlSystem): Stage =>
        known.get(system) ?? (known.set(system, stageOf(system, targets)).get(system) as Stage)
      const turn = (system: () => ControlSystem, direction: Stage['direction']) => (): Stage => ({
        ...stage(system()),
        direction,
      })
      return [turn(sampled, 'backward'), ...all.map((system) => turn(system, 'forward'))]
    },
    gap: TOO_MANY_RANGES,
    isThorough: true,
  }
}

/**
 * An audit names a source only under its cheapest target of those that are worth everything, and under a lesser one only
 * if that takes fewer exploits or victims. So one such target is the baseline for the others. Where a source's route to
 * it, or to a target that a user has marked, needs a victim, the audit also hears of routes that need none.
 */
export function waysUnderControl(scenario: Scenario, types: readonly number[]): Pick<Actors, 'waysTo' | 'expect'> {
  const usual = lazy(() => selinuxTargets(scenario).found)
  const without = templateOf(scenario).commands.flatMap(({ name, takes }) =>
    takes?.some(({ what }) => what === 'victim') ? name : [],
  )
  const posing = posingOf(scenario, types)
  const [all, victimless] = [new DerivedWays(posing), new DerivedWays({ ...posing, without, findsOnly: true })]
  const targetOf = (aims: Aims): Target | undefined => usual().find((each) => keyOf(each.aims) === keyOf(aims))
  const waitingIn = ({ found }: Ways): Set<string> =>
    new Set([...found].flatMap(([name, { victims }]) => (victims ? name : [])))
  let first: Target | undefined
  let waitingAtFirst: Set<string> | undefined
  return {
    expect(targets) {
      first = targets.map(targetOf).find((each) => each?.worth === 'everything' && each.aims[0]?.access)
      all.expect(targets)
      victimless.expect(targets)
    },
    waysTo(aims, engine, among, isAudit) {
      const target = isAudit ? targetOf(aims) : undefined
      const baseline = target && first && { aims: first.aims, countsSteps: target.worth === 'everything' }
      const ways = all.waysTo(aims, engine, among, baseline && { ...baseline, countsSteps: true })
      if (!isAudit || (target && !baseline)) return ways
      if (baseline) waitingAtFirst ??= waitingIn(all.waysTo(baseline.aims, engine, among, baseline))
      const waiting = waitingIn(ways)
      const asked = baseline ? (waitingAtFirst as Set<string>) : waiting
      const found = asked.size > 0 ? [...victimless.waysTo(aims, engine, asked, baseline).found] : []
      return { ...ways, unaided: new Map(found.filter(([name]) => waiting.has(name))) }
    },
  }
}
