import { printCommand, printFormula } from '../language/print'
import { textOf } from '../language/span'
import type { Row } from '../model/facts'
import { allTables } from '../model/lookup'
import type { Component, Model } from '../model/model'
import { tailor } from './tailor'
import type { Tailoring } from './tailoring'
import { startRows } from './usage/usage'

const MOST_LISTED_COMMANDS = 200
const MOST_LISTED_ROWS = 50_000

export interface TableOutline {
  component: string
  field?: string
  shape: Component['shape']
  /** The set of each column. */
  columns: string[]
  within?: string
  /** The start state. Absent where it is too large to list; never for a set. */
  rows?: readonly Row[]
}

/** All that the Tailor screen shows of a model, cut to a size that a screen can use. */
export interface Outline {
  tailoring: Tailoring
  /** How many commands the ACF has, of which `tailoring` may list fewer. */
  acfSize: number
  tables: TableOutline[]
  commands: { name: string; text: string }[]
  commandCount: number
  leaks: { name: string; formula: string }[]
}

export function outlineOf(model: Model): Outline {
  const { acf, ...tailoring } = tailor(model)
  const conditions = acf.conditions.slice(0, MOST_LISTED_COMMANDS)
  const lastClause = conditions.flatMap(({ clauses }) => clauses).reduce((last, each) => Math.max(last, each), -1)
  const tables = allTables(model).map((table): TableOutline => {
    const { component, field, columns } = table
    const rows = startRows(model, table)
    return {
      component: component.name,
      field,
      shape: component.shape,
      columns: columns.map(({ name }) => name),
      within: component.within?.name,
      rows: component.shape === 'set' || (rows && rows.length <= MOST_LISTED_ROWS) ? rows : undefined,
    }
  })
  return {
    tailoring: {
      ...tailoring,
      acf: {
        commands: acf.commands.slice(0, conditions.length),
        conditions,
        clauses: acf.clauses.slice(0, lastClause + 1),
      },
    },
    acfSize: acf.commands.length,
    tables,
    commands: model.commands
      .slice(0, MOST_LISTED_COMMANDS)
      .map((command) => ({ name: command.name, text: command.span ? textOf(command.span) : printCommand(command) })),
    commandCount: model.commands.length,
    leaks: model.leaks.map(({ name, formula }) => ({ name, formula: printFormula(formula) })),
  }
}

export function membersOf({ tables }: Outline, set: string): string[] {
  return tables.find(({ component }) => component === set)?.rows?.flat() ?? []
}
