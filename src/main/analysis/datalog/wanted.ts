import type { Atom, Atoms } from '../core/atoms'
import type { Predicate } from './predicate'
import type { Rows } from './static-relation'

/** The values that would be new in a predicate of one column, during one evaluation. A value that is refused stays so. */
export class Wanted {
  private refused = new Uint8Array(0)
  private readonly row = [0]
  private readonly listings = new WeakMap<
    Rows,
    { readonly column: number; readonly seen: number; readonly left: Rows }
  >()

  constructor(
    private readonly predicate: Predicate,
    private readonly atoms: Atoms,
  ) {}

  has(atom: Atom): boolean {
    if (this.refused[atom] === 1) return false
    this.row[0] = atom
    if (!this.predicate.has(this.row)) return true
    if (atom >= this.refused.length) {
      const larger = new Uint8Array(2 * atom + 64)
      larger.set(this.refused)
      this.refused = larger
    }
    this.refused[atom] = 1
    return false
  }

  /** The rows of a listing whose value in the column is wanted. The listing may grow from one call to the next. */
  among(rows: Rows, column: number): Rows {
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
