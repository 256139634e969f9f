import { FactList, NO_FACTS } from '../../../shared/model/facts'
import type { Model, Table } from '../../../shared/model/model'
import { NumbersBelow, numberTable, undeclaredTable } from '../../../shared/model/numbers'
import { PackedFacts } from '../../../shared/model/packed-facts'
import { Atoms } from '../core/atoms'
import { Closure } from '../core/closure'
import { LargeRelation } from '../core/large-relation'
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

  private readonly keptClosures = new Map<Table, StoredRelation>()
  private numberRelations?: { numbers: Relation; below: Relation }

  /** Whether anything that has been compiled so far counts. */
  hasCounts = false

  /** With `whole`, a count is never spelled out as rows, so that it can be reasoned about as a number. */
  constructor(
    readonly model: Model,
    readonly counts: 'spelled out' | 'whole' = 'spelled out',
  ) {}

  relation(table: Table, initial = false): Relation {
    return this.load(table, initial && table.component.dynamic ? 'initial' : 'current')
  }

  /** The pairs that one or more rows of the table lead to. */
  closure(table: Table, initial: boolean): Relation {
    return (initial ? undefined : this.keptClosure(table)) ?? this.load(table, 'closure')
  }

  /** Where the chains of a table can change, they are a dynamic relation of their own, which effects keep up to date. */
  keptClosure(table: Table): StoredRelation | undefined {
    const { name, dynamic, declared, isChained } = table.component
    if (!isChained || !dynamic || declared === 'static') return undefined
    let closure = this.keptClosures.get(table)
    if (!closure) {
      const kept: Table = {
        component: { name: `${name}+`, shape: 'relation', dynamic, tables: [] },
        columns: table.columns,
        closureOf: table,
      }
      const pairs = new Closure(this.model.start.get(table) ?? NO_FACTS).match([undefined, undefined])
      closure = new StoredRelation(kept, 'current', this.counter).load(new FactList(pairs), this.atoms)
      this.keptClosures.set(table, closure)
      this.relations.current.set(kept, closure)
    }
    return closure
  }

  /** For comparing a count with a value: the model's numbers, and for each of them every number below it. */
  counting(): { numbers: Relation; below: Relation } {
    if (!this.numberRelations) {
      const numbers = numberTable(this.model.components)
      const below = undeclaredTable('<', 'relation', [numbers.table.component, numbers.table.component], '<')
      this.numberRelations = {
        numbers: new StoredRelation(numbers.table, 'current', this.counter).load(numbers.facts, this.atoms),
        below: new ViewRelation(below, 'current', new NumbersBelow(numbers.names), this.atoms),
      }
      this.relations.current.set(numbers.table, this.numberRelations.numbers)
    }
    return this.numberRelations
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
    else if (facts instanceof PackedFacts) relation = new LargeRelation(table, aspect, this.counter, facts, this.atoms)
    else if (
      table.component.shape === 'set' &&
      !table.component.dynamic &&
      (facts.isComputed || facts.size > LARGE_SET)
    ) {
      relation = new LargeSet(table, this.counter, facts, this.atoms)
    } else relation = new StoredRelation(table, aspect, this.counter).load(facts, this.atoms)
    this.relations[aspect].set(table, relation)
    return relation
  }
}
