import type { Command } from '../../../shared/model/model'
import { type Binding, emptyBinding, type Operator, resolveAll, slotOf, variablesOf } from '../compile/conditions'
import type { Atoms, Row } from '../core/atoms'
import type { StoredFact } from '../core/relations'
import { mix } from '../core/row-map'
import type { Solver } from './solver'

/** An input in the engine's terms. */
export interface Step {
  readonly command: Command
  readonly args: Row
}

export function stepOf(operator: Operator, binding: Binding): Step {
  return { command: operator.command as Command, args: resolveAll(operator.args, binding) }
}

export interface Mark {
  readonly changes: number
  readonly created: number
}

/** The current state. It is changed in place, and every change can be undone. */
export class World {
  /** How many entities have been created. */
  created = 0
  /** Equal for equal states, and seldom otherwise: good for noticing a loop, never for a proof. */
  fingerprint = 0
  private readonly trail: StoredFact[] = []

  constructor(
    private readonly solver: Solver,
    private readonly atoms: Atoms,
  ) {}

  mark(): Mark {
    return { changes: this.trail.length, created: this.created }
  }

  rollback({ changes, created }: Mark): void {
    while (this.trail.length > changes) this.flip(this.trail.pop() as StoredFact)
    this.created = created
  }

  /** Runs `change`, and undoes it however it ends. */
  tentatively<Result>(change: () => Result): Result {
    const mark = this.mark()
    try {
      return change()
    } finally {
      this.rollback(mark)
    }
  }

  toggle(facts: readonly StoredFact[]): void {
    for (const fact of facts) {
      this.trail.push(fact)
      this.flip(fact)
    }
  }

  /** A binding with nothing bound but the operator's new entities. */
  opening(operator: Operator): Binding {
    const binding = emptyBinding(operator.slots)
    operator.fresh.forEach((variable, at) => {
      binding[slotOf(variable)] = this.atoms.fresh(this.created + at)
    })
    return binding
  }

  /** The facts that would come or go if the operator ran. */
  changes({ effects }: Operator, binding: Binding): StoredFact[] {
    const removed = new Set<StoredFact>()
    const added = new Set<StoredFact>()
    for (const { relation, args, positive, when } of effects) {
      const note = (): boolean => {
        const row = resolveAll(args, binding)
        if (positive) added.add(relation.intern(row))
        else for (const fact of relation.match(row)) removed.add(fact)
        return false
      }
      if (when) this.solver.each(when, binding, variablesOf(args), note)
      else note()
    }
    const changes: StoredFact[] = []
    for (const fact of removed) if (!added.has(fact)) changes.push(fact)
    for (const fact of added) if (!fact.present) changes.push(fact)
    return changes
  }

  /** The binding must be a solution of the operator's precondition. */
  apply(operator: Operator, binding: Binding): StoredFact[] {
    const changes = this.changes(operator, binding)
    this.toggle(changes)
    this.created += operator.fresh.length
    return changes
  }

  private flip(fact: StoredFact): void {
    fact.relation.toggle(fact)
    this.fingerprint ^= mix(0x2f0b4a87, fact.id)
  }
}
