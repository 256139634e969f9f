// bounded/ spells out a finite part of the model as propositions, and gives it to a SAT solver (MiniSat).
// This file is bounded model checking.

import type { Operator } from '../compile/conditions'
import type { Atom } from '../core/atoms'
import type { StoredFact } from '../core/relations'
import { type Step, stepOf } from '../solve/world'
import { isLeaked } from '../task/steps'
import type { Task } from '../task/task'
import type { Circuit } from './circuit'
import type { Action, Grounding } from './ground'
import type { SatLiteral } from './minisat'

/**
 * In a round, each action may run once, in a fixed order. So n rounds cover every run of n steps, and many
 * that are far longer.
 */
export class Unrolling {
  rounds = 0
  /** Each fact that may have changed, as it is after the last round. */
  private readonly state = new Map<StoredFact, SatLiteral>()
  private readonly exists = new Map<Atom, SatLiteral>()
  private readonly chances: { readonly action: Action; readonly isTaken: SatLiteral }[] = []

  constructor(
    private readonly grounding: Grounding,
    private readonly circuit: Circuit,
  ) {}

  addRound(): void {
    for (const action of this.grounding.actions) this.offer(action)
    this.rounds++
  }

  /** The actions of a run that ends in a leak. */
  solve(): Action[] | undefined {
    const { circuit } = this
    const holds = circuit.solver.solve(circuit.formula(this.grounding.goal, this.leaf))
    return holds && this.chances.filter(({ isTaken }) => holds(isTaken)).map(({ action }) => action)
  }

  private readonly leaf = (fact: StoredFact, positive: boolean): SatLiteral => {
    const { truth } = this.circuit
    const now = this.state.get(fact) ?? (fact.present ? truth : -truth)
    return positive ? now : -now
  }

  private offer(action: Action): void {
    const { circuit, leaf } = this
    const { solver, truth } = circuit
    const exists = (entity: Atom): SatLiteral => this.exists.get(entity) ?? -truth
    const mayRun = circuit.and([circuit.formula(action.pre, leaf), ...action.entities.map((entity) => -exists(entity))])
    if (mayRun === -truth) return
    const isTaken = solver.variable()
    solver.add([-isTaken, mayRun])
    this.chances.push({ action, isTaken })
    for (const entity of action.entities) this.exists.set(entity, circuit.or([exists(entity), isTaken]))
    const hits = action.changes.map((change) => ({
      ...change,
      hit: circuit.and([isTaken, circuit.formula(change.when, leaf)]),
    }))
    // Removals first, since a fact that is both removed and added stays.
    for (const { fact, positive, hit } of hits)
      if (!positive) this.state.set(fact, circuit.and([leaf(fact, true), -hit]))
    for (const { fact, positive, hit } of hits) if (positive) this.state.set(fact, circuit.or([leaf(fact, true), hit]))
  }
}

/** Runs the actions on the real state, which picks their other parameters, and stops at the first leak. */
export function stepsOf(actions: readonly Action[], task: Task, goal: Operator): Step[] {
  const { world, solver } = task
  return world.tentatively(() => {
    const steps: Step[] = []
    for (const { operator, binding } of actions) {
      if (isLeaked(task, goal)) break
      const solution = solver.first(operator, binding.slice())
      if (!solution) throw new Error("A step of the SAT solver's run is not allowed")
      steps.push(stepOf(operator, solution))
      world.apply(operator, solution)
    }
    if (!isLeaked(task, goal)) throw new Error("The SAT solver's run does not end in a leak")
    return steps
  })
}
