import { type FactList, NO_FACTS } from '../../../shared/model/facts'
import type { Command, Formula, Model, Parameter, Table } from '../../../shared/model/model'
import { constantAt, eachHead, type HeadVisitor } from './heads'

/** The commands, by number, that write one constant, and those that plainly need it. */
interface Label {
  readonly writers: number[]
  readers?: number[]
  /** After how many steps some fact may have it, at the earliest. */
  level: number
}

/** What writes a table in one direction, filed under the last constant that it writes. */
interface Shelf {
  readonly anyRow: number[]
  readonly byColumn: Map<string, Label>[]
  /** The one column in which every writer has a constant, if there is such a column. */
  labelColumn?: number
}

/** The lists that a command belongs in, and the labels that it adds. */
interface Filing {
  lists: readonly number[][]
  gives: readonly Label[]
}

/** From this many commands on, compiling those that can never run would take a noticeable time. */
const MANY_COMMANDS = 20_000
const NEVER = 2 ** 30

/** Finds the commands that might add or remove a fact, without compiling any of them. */
export class Writers {
  private readonly commands: readonly Command[]
  private readonly adders = new Map<Table, Shelf>()
  private readonly removers = new Map<Table, Shelf>()
  private readonly destroyers: number[] = []
  private readonly gives: (readonly Label[])[] = []
  /** For each command, how many steps come before it at the least. */
  private readonly levels: Int32Array

  /** With `sift`, a pass forwards from the start state leaves out the commands that need a label that nothing gives. */
  constructor(
    private readonly model: Model,
    sift: boolean = model.commands.length >= MANY_COMMANDS,
  ) {
    this.commands = model.commands.filter(({ internal }) => !internal)
    this.levels = new Int32Array(this.commands.length)
    this.fileAll()
    if (sift) this.sift()
  }

  /** May list a command that turns out not to fit, but misses none that can run. */
  of(table: Table, pattern: readonly (string | undefined)[], positive: boolean): Command[] {
    const shelf = (positive ? this.adders : this.removers).get(table)
    const numbers = new Set(shelf?.anyRow)
    shelf?.byColumn.forEach((labels, column) => {
      const name = pattern[column]
      for (const label of name === undefined ? labels.values() : [labels.get(name)]) {
        for (const number of label?.writers ?? []) numbers.add(number)
      }
    })
    if (!positive) for (const number of this.destroyers) numbers.add(number)
    return [...numbers]
      .filter((number) => this.levels[number] !== NEVER)
      .map((number) => this.commands[number] as Command)
  }

  /** A guess at how many steps it takes to add such a fact. */
  level(table: Table, pattern: readonly (string | undefined)[]): number {
    const { byColumn, labelColumn } = this.adders.get(table) ?? {}
    const name = labelColumn === undefined ? undefined : pattern[labelColumn]
    return (name !== undefined && byColumn?.[labelColumn as number]?.get(name)?.level) || 0
  }

  private fileAll(): void {
    const { commands, model } = this
    // Generated policies share their effects among commands, and looking into each again would take long.
    const known = new Map<Command['stages'], Filing>()
    let filing: Filing
    const file: HeadVisitor = (table, terms, positive) => {
      const shelf = table && this.shelfOf(table, positive)
      let column = terms.length - 1
      while (column >= 0 && constantAt(terms, column) === undefined) column--
      const label = shelf && column >= 0 ? labelIn(shelf, column, constantAt(terms, column) as string) : undefined
      filing.lists = filing.lists.concat([label?.writers ?? shelf?.anyRow ?? this.destroyers])
      if (label && positive) filing.gives = filing.gives.concat(label)
    }
    for (let number = 0; number < commands.length; number++) {
      const command = commands[number] as Command
      const isShareable = !command.parameters.some(isNewParameter)
      const earlier = isShareable ? known.get(command.stages) : undefined
      filing = earlier ?? { lists: [], gives: [] }
      if (!earlier) eachHead(model, command, file)
      if (!earlier && isShareable) known.set(command.stages, filing)
      for (const list of filing.lists) list.push(number)
      this.gives.push(filing.gives)
    }
  }

  private shelfOf(table: Table, positive: boolean): Shelf {
    const shelves = positive ? this.adders : this.removers
    const shelf = shelves.get(table) ?? { anyRow: [], byColumn: table.columns.map(() => new Map()) }
    shelves.set(table, shelf)
    return shelf
  }

  private sift(): void {
    const { commands, levels } = this
    for (const [table, shelf] of this.adders) {
      const used = shelf.byColumn.flatMap((labels, column) => (labels.size > 0 ? column : []))
      if (shelf.anyRow.length > 0 || used.length !== 1) continue
      const column = used[0] as number
      shelf.labelColumn = column
      for (const row of ((this.model.start.get(table) ?? NO_FACTS) as FactList).rows)
        labelIn(shelf, column, row[column] as string).level = 0
    }
    levels.fill(NEVER)
    const missing = new Int32Array(commands.length)
    const queue: number[] = []
    commands.forEach(({ pre }, number) => {
      let count = 0
      for (const clause of pre) {
        const label = this.labelNeededBy(clause)
        if (!label || label.level === 0) continue
        if (!label.readers?.push(number)) label.readers = [number]
        count++
      }
      missing[number] = count
      if (count > 0) return
      levels[number] = 0
      queue.push(number)
    })
    for (const number of queue) {
      const level = (levels[number] as number) + 1
      for (const label of this.gives[number] as readonly Label[]) {
        if (label.level !== NEVER) continue
        label.level = level
        for (const reader of label.readers ?? []) {
          missing[reader] = (missing[reader] as number) - 1
          if (missing[reader] > 0) continue
          levels[reader] = level
          queue.push(reader)
        }
      }
    }
  }

  private labelNeededBy(clause: Formula): Label | undefined {
    if (clause.kind !== 'member' || clause.negated) return undefined
    const shelf = this.adders.get(clause.table)
    const name = shelf?.labelColumn === undefined ? undefined : constantAt(clause.args, shelf.labelColumn)
    return shelf && name !== undefined ? labelIn(shelf, shelf.labelColumn as number, name) : undefined
  }
}

function isNewParameter({ isNew }: Parameter): boolean {
  return isNew
}

function labelIn({ byColumn }: Shelf, column: number, name: string): Label {
  const labels = byColumn[column] as Map<string, Label>
  let label = labels.get(name)
  if (!label) {
    label = { writers: [], readers: undefined, level: NEVER }
    labels.set(name, label)
  }
  return label
}
