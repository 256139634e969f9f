import { subsets, supersets, tableOf } from '../../../shared/model/lookup'
import type { Command, Component, Effect, Model, Table, Term } from '../../../shared/model/model'

/** Told of rows that may be added or removed. `terms` may be fewer than the columns; no table means any. */
export type HeadVisitor = (table: Table | undefined, terms: readonly Term[], positive: boolean) => void

/** Visits what a command may write, without compiling it. */
export function eachHead(model: Model, { parameters, stages }: Command, visit: HeadVisitor): void {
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
  } else if (effect.table.component.shape !== 'set') visit(effect.table, effect.args, effect.kind === 'add')
  else if (effect.kind === 'add') visitSets(supersets(effect.table.component), true, visit)
  else visitSets(subsets(model.components, effect.table.component), false, visit)
}

function visitSets(sets: readonly Component[], positive: boolean, visit: HeadVisitor): void {
  for (const set of sets) visit(tableOf(set), [], positive)
}

export function constantAt(terms: readonly Term[], column: number): string | undefined {
  const term = terms[column]
  return term?.kind === 'element' ? term.name : undefined
}
