import type { ListedState } from '../../../shared/model/engine'
import { allTables } from '../../../shared/model/lookup'
import type { StoredFact } from '../core/relations'
import { Names } from '../task/names'
import type { Task } from '../task/task'
import type { Node } from './state-space'

/** Between nodes and whole states in the model's own names. Make it while the world is in its start state. */
export class NamedStates {
  readonly names: Names
  private readonly initial: readonly StoredFact[]

  constructor(task: Task) {
    this.names = new Names(task)
    const dynamic = allTables(task.model).filter(({ component }) => component.dynamic)
    this.initial = dynamic.flatMap((table) => task.store.stored(table).facts())
  }

  /** Turns a state's facts into its changes from the start, and its changes into its facts. */
  differing(facts: readonly StoredFact[]): StoredFact[] {
    return [
      ...this.initial.filter((fact) => !facts.includes(fact)),
      ...facts.filter((fact) => !this.initial.includes(fact)),
    ]
  }

  of({ changes, depth }: Node): ListedState {
    const facts = this.differing(changes)
      .filter(({ relation }) => !relation.table.closureOf)
      .map(({ relation, row }) => ({
        table: relation.table,
        row: row.map((atom) => this.names.of(atom)),
      }))
    return { facts, depth }
  }
}
