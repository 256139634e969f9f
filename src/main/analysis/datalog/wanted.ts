import type { Atom, Atoms } from '../core/atoms'
import type { Predicate } from './predicate'

/** The values that would be new in a predicate of one column, during one evaluation. A value that is refused stays so. */
export class Wanted {
  private refused = new Uint8Array(0)
  private readonly row = [0]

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

  /** For `Facts.matchWanted`. */
  readonly hasName = (name: string): boolean => this.has(this.atoms.intern(name))
}
