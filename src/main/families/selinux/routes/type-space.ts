import type { RouteStep } from '../../../../shared/api/route-graph'
import type { Engine } from '../../../../shared/model/engine'
import type { ActorSpace, StateGraph } from '../../routing'
import { type Goal, isGoalContext } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { exploreModel, type Survey, survey } from '../questions/survey'
import { Checks } from '../rulebook/checks'
import { cutsOfChecks } from '../rulebook/switches'
import type { Label, Machine } from '../semantics/machine'
import { machinesFor } from '../semantics/stages'

/** The contexts that a process can take on, as states of their types. */
export class TypeSpace implements ActorSpace {
  constructor(
    readonly scenario: Scenario,
    readonly goal: Goal,
  ) {}

  /** With at least the steps that the kernel allows. */
  survey(engine: Engine): Survey {
    for (const machine of machinesFor(this.scenario)) {
      if (machine.precision !== 'under') return survey(machine, engine, { wantsEdges: true })
    }
    throw new Error('No machine allows all that the kernel does')
  }

  outline(engine: Engine): StateGraph {
    const { machine, states, unknown } = this.survey(engine)
    const types = new Map<string, { actor: string; isStart: boolean; isGoal: boolean; at: number; next: Set<number> }>()
    const ofStates = states.map(({ label, steps }) => {
      const actor = machine.typeOf(label)
      const type = types.get(actor) ?? {
        actor,
        isStart: steps === 0,
        isGoal: false,
        at: types.size,
        next: new Set<number>(),
      }
      type.isGoal ||= this.isGoal(machine, label)
      types.set(actor, type)
      return type
    })
    for (const [at, { next }] of states.entries())
      for (const other of next) ofStates[at]?.next.add(ofStates[other]?.at as number)
    return {
      states: [...types.values()].map((type) => ({ ...type, next: [...type.next] })),
      isReal: false,
      isWhole: !unknown,
    }
  }

  *within(actors: ReadonlySet<string>, engine: Engine): Iterable<StateGraph> {
    const { index, origins } = this.scenario
    const present = index.setOf([...actors].map((name) => index.db.types.byName.get(name)?.value as number))
    const narrowed = { ...this.scenario, present, origins: origins.filter(({ type }) => present.has(type)) }
    for (const machine of actors.size > 0 ? machinesFor(narrowed) : []) {
      const { states, unknown } = exploreModel(machine, engine)
      yield {
        states: states.map(({ label, steps, next }) => ({
          actor: machine.typeOf(label),
          isStart: steps === 0,
          isGoal: this.isGoal(machine, label),
          next,
        })),
        isReal: machine.precision !== 'over',
        isWhole: machine.precision !== 'under' && !unknown,
      }
      if (unknown) return
    }
  }

  cutsOf(from: string, to: string): RouteStep['cuts'] {
    const { index, booleans, semantics } = this.scenario
    const checks = new Checks(index, booleans)
    const changes = ['transition', 'dyntransition'].map((permission) =>
      checks.check('process', permission, checks.valueOf(from), [checks.valueOf(to)]),
    )
    return cutsOfChecks(checks, changes, semantics !== 'types')
  }

  private isGoal(machine: Machine, label: Label): boolean {
    const { goal } = this
    if (goal.kind === 'holds') return machine.holds(label, goal)
    const { types, users, roles } = this.scenario.index.db
    const type = types.byName.get(machine.typeOf(label))?.value as number
    return isGoalContext(goal, {
      type,
      user: users.byName.get(label[0] as string)?.value,
      role: roles.byName.get(label[1] as string)?.value,
    })
  }
}
