import { MAX_TABLE_FACTS } from '../../../shared/api/limits'
import { GRID_COLUMN, LEFT_OUT } from '../../../shared/api/tables'
import { type Row, rowKey } from '../../../shared/model/facts'
import { isNothing, listIn, markOf } from './cells'
import { Findings, type Place } from './findings'
import { fold } from './name-set'
import { columnUse, freeSlots, type Plan, rowsBelow } from './plan'
import type { Sheet, SheetRow } from './sheet'
import { slotAt, takesList } from './target'

/** The names for each slot. One that could not be resolved is undefined, and has been reported. */
type Filling = (string | undefined)[][]

/** Follows a plan through a sheet. Each cell is read, or in a column that is left out, or a problem. */
export class Extraction {
  readonly findings: Findings
  /** Without repeats, and without those that `existing` has. */
  readonly facts: Row[] = []
  /** Those that `existing` has. */
  readonly known = new Set<Row>()
  /** Rows that repeat the header, as on each page of a report. */
  readonly repeatedHeaders: number[] = []
  /** The columns that were left out though they hold something. */
  readonly leftOut = new Set<number>()
  /** How many facts the cells state, repeats included. */
  stated = 0
  private readonly seen = new Map<string, Row>()
  private readonly existing: ReadonlySet<Row>
  private readonly free: readonly number[]

  constructor(
    readonly plan: Plan,
    readonly sheet: Sheet,
    existing: readonly Row[],
    isCodePageGuessed: boolean,
    /** The rows that were taken out of the sheet, each with its fault. */
    readonly skipped: ReadonlyMap<number, () => string> = new Map(),
  ) {
    this.findings = new Findings(isCodePageGuessed)
    this.free = plan.layout === 'grid' ? freeSlots(plan.target, plan.uses) : []
    this.existing = new Set(existing)
    for (const row of existing) this.seen.set(this.keyOf(row), row)
    const headings = this.readHeadings()
    for (const row of rowsBelow(sheet.rows, plan.header)) {
      if (this.stated > MAX_TABLE_FACTS) break
      if (this.repeatsHeader(row)) this.repeatedHeaders.push(row.number)
      else this.readRow(row, headings)
    }
    if (this.stated > MAX_TABLE_FACTS) {
      this.findings.report({}, `the table states more than ${MAX_TABLE_FACTS} facts, which is the limit`)
    }
  }

  private readHeadings(): (string | undefined)[] {
    const { header, target } = this.plan
    const [across] = this.free
    if (!header || across === undefined) return []
    return header.cells.map((text, column) =>
      text && columnUse(this.plan, column) === GRID_COLUMN
        ? this.findings.resolve(text, slotAt(target, across).set, { row: header.number, column })
        : undefined,
    )
  }

  private repeatsHeader({ cells }: SheetRow): boolean {
    const headings = this.plan.header?.cells
    return cells.length === headings?.length && cells.every((cell, at) => fold(cell) === fold(headings[at] as string))
  }

  private readRow({ number: row, cells }: SheetRow, headings: readonly (string | undefined)[]): void {
    const { plan } = this
    const filling: Filling = plan.target.slots.map(() => [])
    const gridColumns: number[] = []
    for (const [column, cell] of cells.entries()) {
      const use = columnUse(plan, column)
      if (cell === '') continue
      if (use === GRID_COLUMN) gridColumns.push(column)
      else if (use === LEFT_OUT) this.leftOut.add(column)
      else for (const name of this.namesIn(cell, use, { row, column })) filling[use]?.push(name)
    }
    if (plan.layout === 'rows') this.state(filling, row)
    for (const column of gridColumns) {
      this.readGridCell(cells[column] as string, filling, headings[column], { row, column })
    }
  }

  private readGridCell(cell: string, keys: Filling, heading: string | undefined, place: Place): void {
    const [across, inCells] = this.free
    if (across === undefined || !this.plan.header?.cells[place.column]) {
      this.findings.report(place, `\`${cell}\` stands in a column with no heading`, 'columns')
    } else if (inCells !== undefined) {
      const isNo = markOf(cell) === false && !slotAt(this.plan.target, inCells).set.knows(cell)
      const values = isNo ? [] : this.namesIn(cell, inCells, place)
      if (values.length > 0) this.state(keys.with(across, [heading]).with(inCells, values), place.row)
    } else if (markOf(cell)) this.state(keys.with(across, [heading]), place.row)
    else if (markOf(cell) === undefined) {
      this.findings.report(place, `\`${cell}\` says neither yes (x, yes, 1) nor no (empty, no, 0)`)
    }
  }

  private namesIn(cell: string, slot: number, place: Place): (string | undefined)[] {
    const { set } = slotAt(this.plan.target, slot)
    const isList = takesList(this.plan.target, slot)
    const texts = isList ? listIn(cell, set) : isNothing(cell, set) ? [] : [cell]
    return texts.map((text) => this.findings.resolve(text, set, place, isList))
  }

  /** A row with keys and no values only says that the keys exist. */
  private state(filling: Filling, row: number): void {
    const { target } = this.plan
    const labelOf = (slot: number): string => slotAt(target, slot).label
    if (filling.slice(target.keyCount).every((names) => names.length === 0) && this.free.length === 0) return
    const empty = filling.findIndex((names) => names.length === 0)
    const crowded = filling.findIndex((names, slot) => names.length > 1 && !takesList(target, slot))
    if (empty >= 0) {
      this.findings.report({ row }, `the ${labelOf(empty)} is missing. Merged cells must be filled in on every row`)
    } else if (crowded >= 0) {
      this.findings.report({ row }, `there is more than one ${labelOf(crowded)}`, 'columns')
    } else {
      const start = filling.slice(0, -1).map(([name]) => name)
      for (const name of filling.at(-1) ?? []) this.add([...start, name], row)
    }
  }

  private add(names: readonly (string | undefined)[], row: number): void {
    this.stated++
    if (names.includes(undefined)) return
    const fact = names as Row
    const key = this.keyOf(fact)
    const earlier = this.seen.get(key)
    if (!earlier || earlier.some((name, slot) => name === '' && fact[slot] !== '')) {
      this.seen.set(key, fact)
      this.facts.push(fact)
    } else if (this.existing.has(earlier)) this.known.add(earlier)
    if (earlier?.some((name, slot) => name !== '' && name !== fact[slot])) {
      const { name, keyCount } = this.plan.target
      const message = `${name}(${fact.slice(0, keyCount).join(', ')}) already has the value ${earlier.slice(keyCount).join(', ')}`
      this.findings.report({ row }, message, this.existing.has(earlier) ? 'replace' : undefined)
    }
  }

  private keyOf(fact: Row): string {
    const { shape, keyCount } = this.plan.target
    return rowKey(shape === 'function' ? fact.slice(0, keyCount) : fact)
  }
}
