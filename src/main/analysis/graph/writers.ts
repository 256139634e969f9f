import { type CommandIndex, type Head, suppliedIndex } from '../../../shared/model/command-index'
import { type FactList, NO_FACTS } from '../../../shared/model/facts'
import type { Command, Model, Table } from '../../../shared/model/model'
import type { NumberLists } from '../../../shared/model/number-lists'
import { DerivedIndex } from './index-commands'

/** The numbers of the heads that write one table in one direction. */
interface Shelf {
  anyRow?: number
  readonly byColumn: Map<string, number>[]
  /** The columns in which some command writes a constant. */
  readonly written: Set<number>
  /** The one column in which every writer has a constant, if there is such a column. */
  labelColumn?: number
}

/** From this many commands on, compiling those that can never run would take a noticeable time. */
const MANY_COMMANDS = 20_000
const NEVER = 2 ** 30

/** Finds the commands that might add or remove a fact, without compiling any of them. */
export class Writers {
  private readonly index: CommandIndex
  /** For each head, the commands that write it. */
  private readonly writers: NumberLists
  private readonly adders = new Map<Table, Shelf>()
  private readonly removers = new Map<Table, Shelf>()
  private destroying?: number
  /** For each command, how many steps come before it at the least. */
  private readonly levels: Int32Array
  /** For each head, after how many steps some row may have its label, at the earliest. */
  private readonly headLevels: Int32Array

  /** With `sift`, a pass forwards from the start state leaves out the commands that need a label that nothing gives. */
  constructor(model: Model, sift?: boolean) {
    this.index = suppliedIndex(model) ?? new DerivedIndex(model)
    const { heads, writes } = this.index
    const needs = (sift ?? writes.count >= MANY_COMMANDS) ? this.index.needs() : undefined
    this.writers = writes.inverted(heads.length)
    this.levels = new Int32Array(writes.count)
    this.headLevels = new Int32Array(heads.length)
    for (let number = 0; number < heads.length; number++) this.shelve(heads[number] as Head, number)
    if (!needs) return
    for (const [table, shelf] of this.adders)
      this.markAbsentLabels(shelf, (model.start.get(table) ?? NO_FACTS) as FactList)
    this.sift(needs)
  }

  get count(): number {
    return this.levels.length
  }

  /** May list a command that turns out not to fit, but misses none that can run. */
  of(table: Table, pattern: readonly (string | undefined)[], positive: boolean): Command[] {
    if (table.closureOf) return this.of(table.closureOf, [undefined, undefined], positive)
    const { writers, levels } = this
    const shelf = (positive ? this.adders : this.removers).get(table)
    const numbers = new Set<number>()
    const gather = (head: number | undefined): void => {
      if (head === undefined) return
      for (let at = writers.start(head); at < writers.end(head); at++) {
        if (levels[writers.item(at)] !== NEVER) numbers.add(writers.item(at))
      }
    }
    gather(shelf?.anyRow)
    shelf?.byColumn.forEach((heads, column) => {
      const name = pattern[column]
      if (name === undefined) heads.forEach(gather)
      else gather(heads.get(name))
    })
    if (!positive) gather(this.destroying)
    return [...numbers].map((number) => this.index.command(number))
  }

  /** A guess at how many steps it takes to add such a fact. */
  level(table: Table, pattern: readonly (string | undefined)[]): number {
    const { byColumn, labelColumn } = this.adders.get(table) ?? {}
    const name = labelColumn === undefined ? undefined : pattern[labelColumn]
    const head = name === undefined ? undefined : byColumn?.[labelColumn as number]?.get(name)
    return head === undefined ? 0 : (this.headLevels[head] as number)
  }

  private shelve({ table, positive, label }: Head, number: number): void {
    if (!table) {
      this.destroying = number
      return
    }
    const shelves = positive ? this.adders : this.removers
    let shelf = shelves.get(table)
    if (!shelf) {
      shelf = { byColumn: table.columns.map(() => new Map()), written: new Set() }
      shelves.set(table, shelf)
    }
    if (label) shelf.byColumn[label.column]?.set(label.name, number)
    else shelf.anyRow = number
    if (label && this.writers.start(number) < this.writers.end(number)) shelf.written.add(label.column)
  }

  /** Only where every writer names the label that it adds can a label be said to have no giver. */
  private markAbsentLabels(shelf: Shelf, start: FactList): void {
    const [column, further] = shelf.written
    if (shelf.anyRow !== undefined || column === undefined || further !== undefined) return
    shelf.labelColumn = column
    const heads = shelf.byColumn[column] as Map<string, number>
    for (const head of heads.values()) this.headLevels[head] = NEVER
    for (const row of start.rows) {
      const head = heads.get(row[column] as string)
      if (head !== undefined) this.headLevels[head] = 0
    }
  }

  private sift(needs: NumberLists): void {
    const { levels, headLevels } = this
    const { writes } = this.index
    const readers = needs.inverted(headLevels.length)
    const missing = new Int32Array(levels.length)
    const queue = new Int32Array(levels.length)
    let queued = 0
    for (let command = 0; command < levels.length; command++) {
      for (let at = needs.start(command); at < needs.end(command); at++) {
        if (headLevels[needs.item(at)] === NEVER) (missing[command] as number)++
      }
      if (missing[command] === 0) queue[queued++] = command
      else levels[command] = NEVER
    }
    for (let next = 0; next < queued; next++) {
      const command = queue[next] as number
      const level = (levels[command] as number) + 1
      for (let at = writes.start(command); at < writes.end(command); at++) {
        const head = writes.item(at)
        if (headLevels[head] !== NEVER) continue
        headLevels[head] = level
        for (let each = readers.start(head); each < readers.end(head); each++) {
          const reader = readers.item(each)
          if (--(missing[reader] as number) > 0) continue
          levels[reader] = level
          queue[queued++] = reader
        }
      }
    }
  }
}
