import type { CommandIndex, Head } from '../../../shared/model/command-index'
import { losingWith, subsets, supersets, tableOf } from '../../../shared/model/lookup'
import type { Command, Component, Effect, Model, Table, Term } from '../../../shared/model/model'
import { NumberLists } from '../../../shared/model/number-lists'

/** Told of rows that may be added or removed. `terms` may be fewer than the columns; no table means any. */
type HeadVisitor = (table: Table | undefined, terms: readonly Term[], positive: boolean) => void

/** The index of a model whose importer has supplied none. */
export class DerivedIndex implements CommandIndex {
  readonly heads: Head[] = []
  readonly writes = new NumberLists()
  private readonly commands: readonly Command[]
  /** The numbers of the heads, by table, then by direction and column, then by name. */
  private readonly numbers = new Map<Table | undefined, Map<string | undefined, number>[]>()

  constructor(model: Model) {
    this.commands = model.commands.filter(({ internal }) => !internal)
    const file: HeadVisitor = (table, terms, positive) => {
      const column = terms.findLastIndex(({ kind }) => kind === 'element')
      this.writes.push(this.headOf(table, positive, column, constantAt(terms, column)))
    }
    for (const command of this.commands) {
      eachHead(model, command, file)
      this.writes.close()
    }
  }

  needs(): NumberLists {
    const needs = new NumberLists()
    for (const { pre } of this.commands) {
      for (const clause of pre) {
        if (clause.kind !== 'member' || clause.negated) continue
        for (let column = 0; column < clause.args.length; column++) {
          const name = constantAt(clause.args, column)
          if (name !== undefined) needs.push(this.headOf(clause.table, true, column, name))
        }
      }
      needs.close()
    }
    return needs
  }

  command(number: number): Command {
    return this.commands[number] as Command
  }

  private headOf(table: Table | undefined, positive: boolean, column: number, name: string | undefined): number {
    const shelves = this.numbers.get(table) ?? []
    this.numbers.set(table, shelves)
    const place = 2 * (column + 1) + Number(positive)
    shelves[place] ??= new Map()
    const known = shelves[place].get(name)
    if (known !== undefined) return known
    shelves[place].set(name, this.heads.length)
    return this.heads.push({ table, positive, label: name === undefined ? undefined : { column, name } }) - 1
  }
}

/** Visits what a command may write, without compiling it. */
function eachHead(model: Model, { parameters, stages }: Command, visit: HeadVisitor): void {
  for (const parameter of parameters) if (parameter.isNew) visitSets(supersets(parameter.set), true, visit)
  for (const stage of stages) {
    if (stage.kind === 'do') eachHead(model, stage.command, visit)
    else for (const effect of stage.effects) visitEffect(model, effect, visit)
  }
}

function visitEffect(model: Model, effect: Effect, visit: HeadVisitor): void {
  if (effect.kind === 'for') for (const each of effect.effects) visitEffect(model, each, visit)
  else if (effect.kind === 'destroy') visit(undefined, [], false)
  else if (effect.kind === 'assign') {
    for (const [field, table] of effect.tables.entries()) {
      visit(table, [...effect.args, effect.values[field] as Term], true)
      visit(table, effect.args, false)
    }
  } else if (effect.kind === 'clear') {
    for (const table of effect.tables.flatMap((each) => losingWith(model.components, each))) visit(table, [], false)
  } else if (effect.table.component.shape !== 'set') visit(effect.table, effect.args, effect.kind === 'add')
  else if (effect.kind === 'add') visitSets(supersets(effect.table.component), true, visit)
  else visitSets(subsets(model.components, effect.table.component), false, visit)
}

function visitSets(sets: readonly Component[], positive: boolean, visit: HeadVisitor): void {
  for (const set of sets) visit(tableOf(set), [], positive)
}

function constantAt(terms: readonly Term[], column: number): string | undefined {
  const term = terms[column]
  return term?.kind === 'element' ? term.name : undefined
}
