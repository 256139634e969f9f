import { FactList, type Facts, type Row, rowKey } from '../../model/facts'
import type { Component, Table } from '../../model/model'
import { NumberLists } from '../../model/number-lists'
import { PackedFacts } from '../../model/packed-facts'
import type { PlainEntries } from '../parse/plain-entries'

/** From here on a table stays packed. Smaller ones are quicker to work with as rows of names. */
const FEWEST_PACKED_ROWS = 10_000

/** The rows of the start state while it is being read, as the numbers of their names. */
export class StartRows {
  private readonly names: string[] = []
  private readonly numbers = new Map<string, number>()
  /** By number, the sets that hold each name. */
  private readonly holders: (readonly Component[])[] = []
  private readonly cells = new Map<Table, NumberLists>()
  private readonly values = new Map<Table, Map<string, string>>()
  private readonly found: number[] = []

  /** `sets` are all that hold the name by now. */
  declare(name: string, sets: readonly Component[]): void {
    const number = this.numbers.get(name) ?? this.names.push(name) - 1
    this.numbers.set(name, number)
    this.holders[number] = sets
  }

  membersOf(set: Component): string[] {
    return this.names.filter((_, number) => this.holders[number]?.includes(set))
  }

  /** Every name must have been declared. */
  add(table: Table, row: Row): void {
    const cells = this.cellsOf(table)
    for (const name of row) cells.push(this.numbers.get(name) as number)
  }

  /** Gives a function its value, unless it has one. Returns the value that it has then. */
  assign(table: Table, key: Row, name: string): string {
    const given = this.values.get(table) ?? new Map<string, string>()
    this.values.set(table, given)
    const earlier = given.get(rowKey(key))
    if (earlier !== undefined) return earlier
    given.set(rowKey(key), name)
    this.add(table, key.concat(name))
    return name
  }

  /** Adds an entry to a relation, or to the fields of a map. False where there is something wrong with it. */
  addPlain(tables: readonly Table[], { names, count, keyCount, value }: PlainEntries): boolean {
    const table = tables[0] as Table
    const { columns, component } = table
    const { found } = this
    const fits =
      component.shape === 'relation'
        ? value === 'none' && keyCount === columns.length
        : keyCount === columns.length - 1 &&
          (component.shape === 'setMap' ? value === 'braces' : value === 'names' && count === keyCount + tables.length)
    if (!fits) return false
    for (let at = 0; at < count; at++) {
      const set = at < keyCount ? columns[at] : (tables[at - keyCount] ?? table).columns[keyCount]
      const number = this.numbers.get(names[at] as string)
      if (number === undefined || !this.holders[number]?.includes(set as Component)) return false
      found[at] = number
    }
    if (component.shape === 'function') {
      const key = names.slice(0, keyCount)
      return tables.every(
        (each, field) => this.assign(each, key, names[keyCount + field] as string) === names[keyCount + field],
      )
    }
    // A relation's row is taken as a key with one value.
    const firstValue = columns.length - 1
    for (let at = firstValue; at < count; at++) {
      const cells = this.cellsOf(table)
      for (let column = 0; column < firstValue; column++) cells.push(found[column] as number)
      cells.push(found[at] as number)
    }
    return true
  }

  finish(): Map<Table, Facts> {
    const { names, numbers } = this
    const start = new Map<Table, Facts>()
    for (const [table, cells] of this.cells) {
      cells.close()
      const width = table.columns.length
      const length = cells.end(0) / width
      const rowAt = (_: unknown, position: number): Row =>
        table.columns.map((_, column) => names[cells.item(position * width + column)] as string)
      const staysPacked = length >= FEWEST_PACKED_ROWS && table.component.shape !== 'set'
      start.set(
        table,
        staysPacked
          ? new PackedFacts(cells.items.slice(0, length * width), width, { names, numbers })
          : new FactList(Array.from({ length }, rowAt)),
      )
    }
    return start
  }

  private cellsOf(table: Table): NumberLists {
    let cells = this.cells.get(table)
    if (!cells) {
      cells = new NumberLists()
      this.cells.set(table, cells)
    }
    return cells
  }
}
