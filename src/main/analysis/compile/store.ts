import { FactList, NO_FACTS } from '../../../shared/model/facts'
import type { Model, Table } from '../../../shared/model/model'
import { Atoms } from '../core/atoms'
import { Closure } from '../core/closure'
import { LargeSet } from '../core/large-set'
import { type Aspect, type FactCounter, type Relation, StoredRelation, ViewRelation } from '../core/relations'

const LARGE_SET = 400

/** The model's tables as relations of atoms, each loaded when it is first used. */
export class Store {
  readonly atoms = new Atoms()
  private readonly counter: FactCounter = { next: 0 }
  private readonly relations: Record<Aspect, Map<Table, Relation>> = {
    current: new Map(),
    initial: new Map(),
    closure: new Map(),
  }

  constructor(readonly model: Model) {}

  relation(table: Table, initial = false): Relation {
    return this.load(table, initial && table.component.dynamic ? 'initial' : 'current')
  }

  closure(table: Table): Relation {
    return this.load(table, 'closure')
  }

  /** For a set or a dynamic table. */
  stored(table: Table): StoredRelation {
    const relation = this.relation(table)
    if (relation instanceof StoredRelation) return relation
    throw new Error(`${table.component.name} is a set or dynamic, so it cannot be a view`)
  }

  /** A relation that is no part of the model. */
  scratch(name: string, dynamic: boolean): StoredRelation {
    const table: Table = { component: { name, shape: 'relation', dynamic, tables: [] }, columns: [] }
    return new StoredRelation(table, 'current', this.counter)
  }

  private load(table: Table, aspect: Aspect): Relation {
    const known = this.relations[aspect].get(table)
    if (known) return known
    const start = this.model.start.get(table) ?? NO_FACTS
    const facts = aspect === 'closure' ? new Closure(start) : start
    let relation: Relation
    if (!(facts instanceof FactList)) relation = new ViewRelation(table, aspect, facts, this.atoms)
    else if (table.component.shape === 'set' && !table.component.dynamic && facts.rows.length > LARGE_SET) {
      relation = new LargeSet(table, this.counter, facts, this.atoms)
    } else relation = new StoredRelation(table, aspect, this.counter).load(facts, this.atoms)
    this.relations[aspect].set(table, relation)
    return relation
  }
}
