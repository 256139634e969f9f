import type { Table } from '../../../shared/model/model'
import { ANY, type Atom, type Row } from '../core/atoms'
import type { Aspect, Relation } from '../core/relations'
import { RowIndex } from '../core/row-index'
import { RowMap } from '../core/row-map'

/** The start state as saturation reads it: as it is, or with some atoms that stand for several entities. */
export interface StartState {
  /** The rows that hold for some of the entities that their atoms stand for. */
  possible(relation: Relation): Relation
  /** The rows that hold for all of them. */
  certain(relation: Relation): Relation
  /** Absent where every atom stands for one entity. */
  readonly isSummary?: (atom: Atom) => boolean
}

export const EXACT_START: StartState = { possible: (relation) => relation, certain: (relation) => relation }

/** A fixed list of rows that takes the place of a relation. */
export class ListedRelation<Item extends { readonly row: Row }> implements Relation {
  readonly table: Table
  readonly aspect: Aspect
  readonly dynamic: boolean
  private readonly byRow = new RowMap<Item>()
  private readonly index: RowIndex<Item>

  constructor(
    original: Relation,
    readonly items: readonly Item[],
  ) {
    this.table = original.table
    this.aspect = original.aspect
    this.dynamic = original.dynamic
    this.index = new RowIndex(() => items)
    for (const item of items) this.byRow.add(item)
  }

  has(row: Row): boolean {
    return this.byRow.get(row) !== undefined
  }

  match(pattern: Row): readonly Item[] {
    if (pattern.includes(ANY)) return this.index.match(pattern)
    const item = this.byRow.get(pattern)
    return item ? [item] : []
  }

  count(pattern: Row): number {
    return this.match(pattern).length
  }
}
