// core/ is what every layer stands on: interned names, facts with their indexes, and the budget of a run.

import type { FactList, Facts, Pattern } from '../../../shared/model/facts'
import type { Table } from '../../../shared/model/model'
import { ANY, type Atom, type Atoms, type Row } from './atoms'
import { RowIndex } from './row-index'
import { RowMap } from './row-map'

/** A row of a stored relation, which may or may not hold just now. */
export interface StoredFact {
  readonly id: number
  readonly relation: StoredRelation
  readonly row: Row
  present: boolean
}

/** A fact in passing: its row may be overwritten once the visit is over. */
export type FactView = Pick<StoredFact, 'relation' | 'row'>

/** `current` is the table as it is now; `initial` as it was at the start; `closure` its pairs joined up. */
export type Aspect = 'current' | 'initial' | 'closure'

export interface Relation {
  readonly table: Table
  readonly aspect: Aspect
  readonly dynamic: boolean
  has(row: Row): boolean
  match(pattern: Row): readonly { readonly row: Row }[]
  /** How many rows fit: an estimate for a view, and `Infinity` where they cannot be listed. */
  count(pattern: Row): number
}

/** Numbers the facts of all relations of one task. */
export interface FactCounter {
  next: number
}

export class StoredRelation implements Relation {
  readonly dynamic: boolean
  private readonly all: StoredFact[] = []
  private readonly byRow = new RowMap<StoredFact>()
  private readonly index = new RowIndex<StoredFact>(() => this.facts())

  constructor(
    readonly table: Table,
    readonly aspect: Aspect,
    private readonly counter: FactCounter,
  ) {
    this.dynamic = aspect === 'current' && table.component.dynamic
  }

  load(list: FactList, atoms: Atoms): this {
    const intern = (name: string): Atom => atoms.intern(name)
    for (const names of list.rows) this.intern(names.map(intern)).present = true
    return this
  }

  /** The one object for this row. The row must never change. */
  intern(row: Row): StoredFact {
    const known = this.byRow.get(row)
    if (known) return known
    const fact = this.newFact(row, false)
    this.all.push(fact)
    return this.byRow.add(fact)
  }

  toggle(fact: StoredFact): void {
    fact.present = !fact.present
    if (fact.present) this.index.add(fact)
    else this.index.remove(fact)
  }

  facts(): StoredFact[] {
    return this.all.filter(({ present }) => present)
  }

  /** Goes through the facts that hold, without keeping any. */
  scan(visit: (fact: FactView) => void): void {
    for (const fact of this.facts()) visit(fact)
  }

  has(row: Row): boolean {
    return this.byRow.get(row)?.present === true
  }

  match(pattern: Row): readonly StoredFact[] {
    if (pattern.includes(ANY)) return this.index.match(pattern)
    const fact = this.byRow.get(pattern)
    return fact?.present ? [fact] : []
  }

  count(pattern: Row): number {
    return this.match(pattern).length
  }

  protected newFact(row: Row, present: boolean): StoredFact {
    return { id: this.counter.next++, relation: this, row, present }
  }
}

/** A search asks for most listings once, and keeping them all would cost more than it saves. */
const MOST_REMEMBERED_ROWS = 20_000

interface Listing {
  readonly row: Row
  readonly rows: readonly { readonly row: Row }[]
}

/** A static table that is computed on demand. Recent listings are remembered. */
export class ViewRelation implements Relation {
  readonly dynamic = false
  private listings = new RowMap<Listing>()
  private estimates = new RowMap<{ readonly row: Row; readonly rows: number }>()
  private rememberedRows = 0

  constructor(
    readonly table: Table,
    readonly aspect: Aspect,
    readonly view: Facts,
    private readonly atoms: Atoms,
  ) {}

  has(row: Row): boolean {
    const names = this.namesIn(row)
    return names !== undefined && this.view.has(names as string[])
  }

  match(pattern: Row): readonly { readonly row: Row }[] {
    if (!pattern.includes(ANY)) return this.list(pattern)
    const known = this.listings.get(pattern)
    if (known) return known.rows
    const rows = this.list(pattern)
    this.rememberedRows += rows.length
    if (this.rememberedRows > MOST_REMEMBERED_ROWS) {
      this.listings = new RowMap()
      this.rememberedRows = rows.length
    }
    return this.listings.add({ row: pattern.slice(), rows }).rows
  }

  /** Ordering a join asks about the same patterns over and over. */
  count(pattern: Row): number {
    const known = this.listings.get(pattern)?.rows.length ?? this.estimates.get(pattern)?.rows
    if (known !== undefined) return known
    if (this.estimates.size > MOST_REMEMBERED_ROWS) this.estimates = new RowMap()
    return this.estimates.add({ row: pattern.slice(), rows: this.estimate(pattern) }).rows
  }

  /** As `match`, and nothing is remembered. It may leave out the rows whose name in the column is not wanted. */
  list(pattern: Row, column = -1, isWanted?: (name: string) => boolean): { readonly row: Row }[] {
    const { view, atoms } = this
    if (!pattern.includes(ANY)) return this.has(pattern) ? [{ row: pattern }] : []
    const names = this.namesIn(pattern)
    if (!names) return []
    const rows: { readonly row: Row }[] = []
    for (const found of isWanted && view.matchWanted ? view.matchWanted(names, column, isWanted) : view.match(names)) {
      const row = pattern.slice()
      for (let at = 0; at < row.length; at++) if (row[at] === ANY) row[at] = atoms.intern(found[at] as string)
      rows.push({ row })
    }
    // The copy has no spare room.
    return rows.slice()
  }

  /** As `count`, and nothing is remembered. It is never 0 on the view's word alone: only a listing may rule a clause out. */
  estimate(pattern: Row): number {
    const names = this.namesIn(pattern)
    return names ? Math.max(this.view.estimate(names), 0.5) : 0
  }

  /** Nothing where the pattern has an entity that a step has created, which is in no static table. */
  private namesIn(pattern: Row): Pattern | undefined {
    const names: (string | undefined)[] = []
    for (const atom of pattern) {
      if (this.atoms.isInvented(atom)) return undefined
      names.push(atom === ANY ? undefined : this.atoms.name(atom))
    }
    return names
  }
}
