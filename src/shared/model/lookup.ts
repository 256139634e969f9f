import { type Facts, NO_FACTS, type Row } from './facts'
import type { Command, Component, Model, Table } from './model'

/** The table of a component that has just one. */
export function tableOf(component: Component): Table {
  return component.tables[0] as Table
}

/** `acm`, or `con.type` for a field. */
export function tableName(table: Table): string {
  return table.field === undefined ? table.component.name : `${table.component.name}.${table.field}`
}

export function allTables(model: Model): Table[] {
  return model.components.flatMap((component) => component.tables)
}

export function findTable(model: Model, component: string, field?: string): Table {
  const table = model.components.find(({ name }) => name === component)?.tables.find((each) => each.field === field)
  if (!table) throw new Error(`Model ${model.name} has no table ${component}${field ? `.${field}` : ''}`)
  return table
}

/** The same model with these tables' start contents replaced: how an importer fills in its template. */
export function withStart(model: Model, contents: Iterable<readonly [Table, Facts]>): Model {
  return { ...model, start: new Map([...model.start, ...contents]) }
}

/** The set itself, then each set that it lies within. */
export function supersets(set: Component): Component[] {
  return set.within ? [set, ...supersets(set.within)] : [set]
}

/** The set itself and each set that lies within it. */
export function subsets(components: readonly Component[], set: Component): Component[] {
  return components.filter((other) => supersets(other).includes(set))
}

/** The tables that lose a row when it is removed from this one. */
export function losingWith(components: readonly Component[], table: Table): Table[] {
  return table.component.shape === 'set' ? subsets(components, table.component).map(tableOf) : [table]
}

/** Its members can be neither added to nor destroyed. */
export function isStaticSet({ shape, declared }: Component): boolean {
  return shape === 'set' && declared === 'static'
}

/** The model as if these commands were not there. A command that calls one of them goes too. */
export function withoutCommands(model: Model, names: readonly string[]): Model {
  const isGone = (command: Command): boolean =>
    names.includes(command.name) || command.stages.some((stage) => stage.kind === 'do' && isGone(stage.command))
  return names.length > 0 ? { ...model, commands: model.commands.filter((command) => !isGone(command)) } : model
}

export function startRows(model: Model, table: Table): Iterable<Row> {
  return (model.start.get(table) ?? NO_FACTS).match(table.columns.map(() => undefined))
}
