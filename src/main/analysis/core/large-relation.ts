import type { Table } from '../../../shared/model/model'
import { GAP, type PackedFacts } from '../../../shared/model/packed-facts'
import { ANY, type Atom, type Atoms, type Row } from './atoms'
import { type Aspect, type FactCounter, type FactView, type StoredFact, StoredRelation } from './relations'
import { inShapeOf, RowIndex, type Shape, shapeOf } from './row-index'
import { RowMap } from './row-map'

const NO_POSITIONS = new Int32Array()
const NO_NUMBER = -2

interface Listing {
  readonly row: Row
  /** Absent once one of them has come or gone. */
  facts?: readonly StoredFact[]
}

/** A relation that leaves its start rows packed. Only those that a run touches become facts. */
export class LargeRelation extends StoredRelation {
  private readonly known = new RowMap<StoredFact>()
  /** How the relation differs from the start. */
  private readonly changed = new Set<StoredFact>()
  private readonly added = new RowIndex<StoredFact>(() => [...this.changed].filter(({ present }) => present))
  private readonly removed = new RowIndex<StoredFact>(() => [...this.changed].filter(({ present }) => !present))
  private readonly listings = new Map<Shape, { readonly example: Row; readonly byPattern: RowMap<Listing> }>()
  private readonly numbers: number[] = []
  private readonly atomsByNumber: Int32Array

  constructor(
    table: Table,
    aspect: Aspect,
    counter: FactCounter,
    private readonly start: PackedFacts,
    private readonly atoms: Atoms,
  ) {
    super(table, aspect, counter)
    this.atomsByNumber = new Int32Array(start.numbering.names.length).fill(ANY)
  }

  override intern(row: Row): StoredFact {
    return this.known.get(row) ?? this.known.add(this.newFact(row, this.inStart(row).length > 0))
  }

  override toggle(fact: StoredFact): void {
    fact.present = !fact.present
    if (this.changed.delete(fact)) (fact.present ? this.removed : this.added).remove(fact)
    else {
      this.changed.add(fact)
      ;(fact.present ? this.added : this.removed).add(fact)
    }
    for (const { example, byPattern } of this.listings.values()) {
      const listing = byPattern.get(inShapeOf(example, fact.row))
      if (listing) listing.facts = undefined
    }
  }

  override facts(): StoredFact[] {
    return [...this.match(this.table.columns.map(() => ANY))]
  }

  override scan(visit: (fact: FactView) => void): void {
    if (this.changed.size > 0) {
      super.scan(visit)
      return
    }
    const { start } = this
    const row = this.table.columns.map(() => ANY)
    const fact = { relation: this, row }
    for (let position = 0, { size } = start; position < size; position++) {
      for (let column = 0; column < row.length; column++) row[column] = this.atomOf(start.cell(position, column))
      visit(fact)
    }
  }

  override has(row: Row): boolean {
    return this.known.get(row)?.present ?? this.inStart(row).length > 0
  }

  override match(pattern: Row): readonly StoredFact[] {
    if (!pattern.includes(ANY)) return this.has(pattern) ? [this.intern(pattern.slice())] : []
    const shape = shapeOf(pattern)
    const shelf = this.listings.get(shape) ?? { example: pattern.slice(), byPattern: new RowMap<Listing>() }
    this.listings.set(shape, shelf)
    const listing = shelf.byPattern.get(pattern) ?? shelf.byPattern.add({ row: pattern.slice() })
    listing.facts ??= Array.from(this.inStart(pattern), (position) => this.startFact(position))
      .filter(({ present }) => present)
      .concat(this.added.match(pattern))
    return listing.facts
  }

  override count(pattern: Row): number {
    if (!pattern.includes(ANY)) return Number(this.has(pattern))
    const atStart = pattern.every((atom) => atom === ANY) ? this.start.size : this.inStart(pattern).length
    return atStart + this.added.match(pattern).length - this.removed.match(pattern).length
  }

  private startFact(position: number): StoredFact {
    const row = this.table.columns.map((_, column) => this.atomOf(this.start.cell(position, column)))
    return this.known.get(row) ?? this.known.add(this.newFact(row, true))
  }

  private inStart(pattern: Row): Int32Array {
    const numbers = pattern.map((atom) => (atom === ANY ? GAP : this.numberOf(atom)))
    return numbers.includes(NO_NUMBER) ? NO_POSITIONS : this.start.find(numbers)
  }

  private numberOf(atom: Atom): number {
    const { atoms, numbers } = this
    while (numbers.length <= atom) {
      const next = numbers.length
      numbers.push(
        atoms.isInvented(next) ? NO_NUMBER : (this.start.numbering.numbers.get(atoms.name(next)) ?? NO_NUMBER),
      )
    }
    return numbers[atom] as number
  }

  private atomOf(number: number): Atom {
    if (this.atomsByNumber[number] === ANY)
      this.atomsByNumber[number] = this.atoms.intern(this.start.numbering.names[number] as string)
    return this.atomsByNumber[number] as Atom
  }
}
