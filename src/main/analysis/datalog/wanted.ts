import type { Atom, Atoms } from '../core/atoms'
import type { Predicate } from './predicate'
import type { Rows } from './static-relation'

const NO_ROWS: Rows = []
let ids = 0

/** By atom, the id of the last `Wanted` that refused it. A table for each of many short runs would cost more than they do. */
const refusals = new WeakMap<Predicate, { by: Int32Array }>()

/** The values that would be new in a predicate of one column, during one evaluation. A value that is refused stays so. */
export class Wanted {
  readonly id = ++ids
  private readonly refused: { by: Int32Array }
  private readonly row = [0]
  private listings?: WeakMap<Rows, { readonly column: number; readonly seen: number; readonly left: Rows }>

  constructor(
    private readonly predicate: Predicate,
    private readonly atoms: Atoms,
  ) {
    this.refused = refusals.get(predicate) ?? { by: new Int32Array(0) }
    refusals.set(predicate, this.refused)
  }

  has(atom: Atom): boolean {
    const { refused } = this
    if (atom < refused.by.length && refused.by[atom] === this.id) return false
    this.row[0] = atom
    if (!this.predicate.has(this.row)) return true
    if (atom >= refused.by.length) {
      const larger = new Int32Array(2 * atom + 64)
      larger.set(refused.by)
      refused.by = larger
    }
    refused.by[atom] = this.id
    return false
  }

  /** The rows whose value in the column is wanted. */
  filter(rows: Rows, column: number): Rows {
    const left = rows.filter(({ row }) => this.has(row[column] as Atom))
    return left.length === rows.length ? rows : left.length > 0 ? left : NO_ROWS
  }

  /** As `filter`, for a listing that may grow from one call to the next. */
  among(rows: Rows, column: number): Rows {
    this.listings ??= new WeakMap()
    const known = this.listings.get(rows)
    const candidates =
      known?.column !== column
        ? rows
        : known.seen < rows.length
          ? [...known.left, ...rows.slice(known.seen)]
          : known.left
    if (candidates.length === 0) return candidates
    const left = candidates.filter(({ row }) => this.has(row[column] as Atom))
    this.listings.set(rows, { column, seen: rows.length, left })
    return left
  }

  /** For `Facts.matchWanted`. */
  readonly hasName = (name: string): boolean => this.has(this.atoms.intern(name))
}
