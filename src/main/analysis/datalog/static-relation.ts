import type { Facts } from '../../../shared/model/facts'
import type { Table } from '../../../shared/model/model'
import { ANY, type Atom, type Atoms, type Row } from '../core/atoms'
import type { Aspect, Relation } from '../core/relations'
import { RowMap } from '../core/row-map'
import type { Wanted } from './wanted'

export type Rows = readonly { readonly row: Row }[]

interface Answer {
  readonly row: Row
  /** For a pattern without gaps this is exact. Otherwise it is an estimate until the rows have been listed. */
  count: number
  rows: Rows | undefined
  /** The rows that were left when one evaluation last asked for those that it wants in a column. */
  left: Rows | undefined
  wanted: Wanted | undefined
  column: number
}

const FEW_ROWS = 100
const MOST_ANSWERS = 500_000
const [UNASKED, IN, OUT] = [0, 1, 2]

/** A relation as it is in the start state. It remembers its answers, since the runs from many sources repeat them. */
export class StaticRelation implements Relation {
  readonly dynamic = false
  readonly table: Table
  readonly aspect: Aspect
  private answers = new RowMap<Answer>()
  /** For a relation of one column, by atom. */
  private members = new Uint8Array(0)

  constructor(
    private readonly relation: Relation,
    private readonly atoms: Atoms,
    /** Where the relation is computed. */
    readonly view?: Facts,
  ) {
    this.table = relation.table
    this.aspect = relation.aspect
  }

  has(row: Row): boolean {
    if (row.length !== 1) return this.answer(row).count > 0
    const atom = row[0] as Atom
    if (atom >= this.members.length) {
      const larger = new Uint8Array(2 * atom + 64)
      larger.set(this.members)
      this.members = larger
    }
    if (this.members[atom] === UNASKED) this.members[atom] = this.relation.has(row) ? IN : OUT
    return this.members[atom] === IN
  }

  count(pattern: Row): number {
    return this.answer(pattern).count
  }

  match(pattern: Row): Rows {
    const answer = this.answer(pattern)
    if (!answer.rows) {
      answer.rows = this.relation.match(answer.row)
      answer.count = answer.rows.length
    }
    return answer.rows
  }

  /** As `count`, less the rows that are known not to be wanted. */
  countWanted(pattern: Row, column: number, wanted: Wanted): number {
    const answer = this.answer(pattern)
    return answer.wanted === wanted && answer.column === column ? (answer.left as Rows).length : answer.count
  }

  /**
   * The rows whose value in the column is wanted. A view can spare itself the others, but such a listing serves one
   * evaluation only, so a short one is made whole. See `Facts.matchWanted`.
   */
  matchWanted(pattern: Row, column: number, wanted: Wanted): Rows {
    const { view, atoms } = this
    const answer = this.answer(pattern)
    let rows = answer.wanted === wanted && answer.column === column ? answer.left : answer.rows
    if (!rows && answer.count > FEW_ROWS && view?.matchWanted && !pattern.some((atom) => atoms.isInvented(atom))) {
      const names = pattern.map((atom) => (atom === ANY ? undefined : atoms.name(atom)))
      const atomAt = (name: string, at: number): Atom =>
        pattern[at] === ANY ? atoms.intern(name) : (pattern[at] as Atom)
      rows = Array.from(view.matchWanted(names, column, wanted.hasName), (row) => ({ row: row.map(atomAt) }))
    }
    rows ??= this.match(pattern)
    if (rows.length === 0 && answer.rows) return rows
    const left = rows.filter(({ row }) => wanted.has(row[column] as Atom))
    answer.wanted = wanted
    answer.column = column
    answer.left = left
    return left
  }

  private answer(pattern: Row): Answer {
    const known = this.answers.get(pattern)
    if (known) return known
    if (this.answers.size >= MOST_ANSWERS) this.answers = new RowMap()
    const row = pattern.slice()
    const count = row.includes(ANY) ? this.relation.count(row) : Number(this.relation.has(row))
    return this.answers.add({ row, count, rows: undefined, left: undefined, wanted: undefined, column: -1 })
  }
}

/** A relation that is no part of the model. It can be asked about a row, and not listed. */
export function testOf(name: string, has: (row: Row) => boolean): Relation {
  return {
    table: auxiliaryTable(name),
    aspect: 'current',
    dynamic: false,
    has,
    match: (row) => (has(row) ? [{ row }] : []),
    count: (row) => (row.includes(ANY) ? Number.POSITIVE_INFINITY : Number(has(row))),
  }
}

export function auxiliaryTable(name: string): Table {
  return { component: { name, shape: 'relation', dynamic: true, tables: [] }, columns: [] }
}
