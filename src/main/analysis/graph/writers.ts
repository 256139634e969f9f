import { subsets, supersets, tableOf } from '../../../shared/model/lookup'
import type { Command, Component, Effect, Model, Table, Term } from '../../../shared/model/model'

/** The commands that write a table in one direction, filed under the last constant that they write. */
interface Shelf {
  readonly anyRow: Command[]
  readonly byColumn: Map<string, Command[]>[]
}

/** Finds the commands that might add or remove a fact, without compiling any of them. */
export class Writers {
  private readonly adders = new Map<Table, Shelf>()
  private readonly removers = new Map<Table, Shelf>()
  private readonly destroyers: Command[] = []

  constructor(private readonly model: Model) {
    for (const command of model.commands) if (!command.internal) this.fileBody(command, command)
  }

  /** May list a command that turns out not to fit, but misses none. */
  of(table: Table, pattern: readonly (string | undefined)[], positive: boolean): Set<Command> {
    const shelf = (positive ? this.adders : this.removers).get(table)
    const commands = new Set(shelf?.anyRow)
    shelf?.byColumn.forEach((byName, column) => {
      const name = pattern[column]
      for (const list of name === undefined ? byName.values() : [byName.get(name) ?? []]) {
        for (const command of list) commands.add(command)
      }
    })
    if (!positive) for (const command of this.destroyers) commands.add(command)
    return commands
  }

  private fileBody(input: Command, { parameters, stages }: Command): void {
    for (const { isNew, set } of parameters) if (isNew) this.fileSets(input, supersets(set), true)
    for (const stage of stages) {
      if (stage.kind === 'do') this.fileBody(input, stage.command)
      else for (const effect of stage.effects) this.fileEffect(input, effect)
    }
  }

  private fileEffect(input: Command, effect: Effect): void {
    if (effect.kind === 'for') for (const each of effect.effects) this.fileEffect(input, each)
    else if (effect.kind === 'destroy') this.destroyers.push(input)
    else if (effect.kind === 'assign') {
      effect.tables.forEach((table, field) => {
        this.file(input, table, [...effect.args, effect.values[field] as Term], true)
        this.file(input, table, effect.args, false)
      })
    } else if (effect.table.component.shape !== 'set')
      this.file(input, effect.table, effect.args, effect.kind === 'add')
    else if (effect.kind === 'add') this.fileSets(input, supersets(effect.table.component), true)
    else this.fileSets(input, subsets(this.model.components, effect.table.component), false)
  }

  private fileSets(input: Command, sets: readonly Component[], positive: boolean): void {
    for (const set of sets) this.file(input, tableOf(set), [], positive)
  }

  private file(input: Command, table: Table, terms: readonly Term[], positive: boolean): void {
    const shelves = positive ? this.adders : this.removers
    let shelf = shelves.get(table)
    if (!shelf) {
      shelf = { anyRow: [], byColumn: table.columns.map(() => new Map()) }
      shelves.set(table, shelf)
    }
    let column = terms.length - 1
    while (column >= 0 && terms[column]?.kind !== 'element') column--
    const [constant, byName] = [terms[column], shelf.byColumn[column]]
    if (constant?.kind !== 'element' || !byName) shelf.anyRow.push(input)
    else if (!byName.get(constant.name)?.push(input)) byName.set(constant.name, [input])
  }
}
