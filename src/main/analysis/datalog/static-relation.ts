import type { Table } from '../../../shared/model/model'
import { ANY, type Atom, type Row } from '../core/atoms'
import { type Aspect, type Relation, ViewRelation } from '../core/relations'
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
  wanted: Wanted['id']
  column: number
}

const FEW_ROWS = 10
const MOST_ANSWERS = 200_000
const [UNASKED, IN, OUT] = [0, 1, 2]
const NO_ROWS: Rows = []

/** A relation as it is in the start state. It remembers its answers, since the runs from many sources repeat them. */
export class StaticRelation implements Relation {
  readonly dynamic = false
  readonly table: Table
  readonly aspect: Aspect
  /** Where the relation is computed. */
  readonly view: ViewRelation | undefined
  /** Whether it is a map from one argument to one value. */
  readonly isUnaryMap: boolean
  private answers = new RowMap<Answer>()
  /** By atom: for a relation of one column whether it is in there, and for a unary map its value plus 2. */
  private byAtom = new Int32Array(0)

  constructor(private readonly relation: Relation) {
    const { table, aspect } = relation
    this.table = table
    this.aspect = aspect
    this.view = relation instanceof ViewRelation && aspect !== 'closure' ? relation : undefined
    this.isUnaryMap = table.component.shape === 'function' && table.columns.length === 2 && aspect !== 'closure'
  }

  has(row: Row): boolean {
    const atom = row[0] as Atom
    if (this.isUnaryMap && atom !== ANY && row[1] !== ANY) return this.valueAt(atom) === row[1]
    // A view is asked about too many different rows for their answers to be worth keeping.
    if (row.length !== 1) return this.view ? this.view.has(row) : this.answer(row).count > 0
    if (atom >= this.byAtom.length) this.makeRoom(atom)
    if (this.byAtom[atom] === UNASKED) this.byAtom[atom] = this.relation.has(row) ? IN : OUT
    return this.byAtom[atom] === IN
  }

  /** For a unary map. `ANY` where it has no value. */
  valueAt(atom: Atom): Atom {
    if (atom >= this.byAtom.length) this.makeRoom(atom)
    if (this.byAtom[atom] === UNASKED) this.byAtom[atom] = (this.list([atom, ANY])[0]?.row[1] ?? ANY) + 2
    return (this.byAtom[atom] as number) - 2
  }

  count(pattern: Row): number {
    return this.answer(pattern).count
  }

  match(pattern: Row): Rows {
    return this.rowsOf(this.answer(pattern))
  }

  /** As `count`, less the rows that are known not to be wanted. */
  countWanted(pattern: Row, column: number, wanted: Wanted): number {
    const answer = this.answer(pattern)
    return answer.wanted === wanted.id && answer.column === column ? (answer.left as Rows).length : answer.count
  }

  /**
   * The rows whose value in the column is wanted. A view can spare itself the others, but such a listing serves one
   * evaluation only, so a short one is made whole. See `Facts.matchWanted`.
   */
  matchWanted(pattern: Row, column: number, wanted: Wanted): Rows {
    const { view } = this
    const answer = this.answer(pattern)
    let rows = answer.wanted === wanted.id && answer.column === column ? answer.left : answer.rows
    if (!rows && answer.count > FEW_ROWS && view?.view.matchWanted) rows = view.list(pattern, column, wanted.hasName)
    rows ??= this.rowsOf(answer)
    if (rows.length === 0 && answer.rows) return rows
    const left = wanted.filter(rows, column)
    answer.wanted = wanted.id
    answer.column = column
    answer.left = left
    return left
  }

  private makeRoom(atom: Atom): void {
    const larger = new Int32Array(2 * atom + 64)
    larger.set(this.byAtom)
    this.byAtom = larger
  }

  private list(pattern: Row): Rows {
    const rows = this.view ? this.view.list(pattern) : this.relation.match(pattern)
    return rows.length > 0 ? rows : NO_ROWS
  }

  private rowsOf(answer: Answer): Rows {
    if (!answer.rows) {
      answer.rows = this.list(answer.row)
      answer.count = answer.rows.length
    }
    return answer.rows
  }

  private answer(pattern: Row): Answer {
    const known = this.answers.get(pattern)
    if (known) return known
    if (this.answers.size >= MOST_ANSWERS) this.answers = new RowMap()
    const { relation, view } = this
    const row = pattern.slice()
    const count = !row.includes(ANY) ? Number(relation.has(row)) : view ? view.estimate(row) : relation.count(row)
    return this.answers.add({ row, count, rows: undefined, left: undefined, wanted: 0, column: -1 })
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
