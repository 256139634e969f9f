import { printFormula } from '../../language/print-formula'
import type { Command, Formula, Model, Table, Term } from '../../model/model'
import { type Inlined, isMembership } from '../usage/inline'
import { startRows, type Usage } from '../usage/usage'
import { code } from '../words'

/** That a table has some row at all, or one with this name in this column. */
interface Need {
  readonly table: Table
  met: boolean
  readonly waiting: Inlined[]
}

/** What can ever be in the tables, column by column and with nothing ever removed: too much, never too little. */
class Supply {
  private readonly anyRow = new Map<Table, Need>()
  private readonly columns = new Map<Table, { start: Set<string>; needs: Map<string, Need>; open: boolean }[]>()
  private readonly byClause = new Map<Formula, Need[]>()

  constructor(private readonly model: Model) {}

  needsOf(clause: Formula): Need[] {
    const needs =
      this.byClause.get(clause) ?? requiredRows(clause).flatMap(([table, row]) => this.needsOfRow(table, row))
    this.byClause.set(clause, needs)
    return needs
  }

  /** The needs that adding such a row meets. All needs must have been asked for by now. */
  metBy(table: Table, row: readonly Term[]): Need[] {
    const inColumns = (this.columns.get(table) ?? []).flatMap((column, position) => {
      const term = row[position]
      if (term?.kind === 'element') return column.needs.get(term.name) ?? []
      const all = column.open ? [] : [...column.needs.values()]
      column.open = true
      return all
    })
    return inColumns.concat(this.anyRow.get(table) ?? [])
  }

  private needsOfRow(table: Table, row: readonly Term[]): Need[] {
    const rows = startRows(this.model, table)
    if (!rows) return []
    const any = this.anyRow.get(table) ?? { table, met: rows.length > 0, waiting: [] }
    this.anyRow.set(table, any)
    const named = row.flatMap((term, position) => {
      if (term.kind !== 'element') return []
      const columns = this.columns.get(table) ?? []
      this.columns.set(table, columns)
      columns[position] ??= {
        start: new Set(rows.map((each) => each[position] as string)),
        needs: new Map(),
        open: false,
      }
      const { start, needs } = columns[position]
      const need = needs.get(term.name) ?? { table, met: start.has(term.name), waiting: [] }
      needs.set(term.name, need)
      return need
    })
    return [any, ...named]
  }
}

function requiredRows(clause: Formula): [Table, readonly Term[]][] {
  if (clause.kind === 'and') return clause.parts.flatMap(requiredRows)
  if (clause.kind === 'exists') return requiredRows(clause.body)
  if (clause.kind === 'call') return requiredRows(clause.definition.body)
  if (clause.kind === 'member') return clause.negated ? [] : [[clause.table, clause.args]]
  if (clause.kind !== 'equal' || clause.negated) return []
  const withValue = (terms: readonly Term[], values: readonly Term[]): [Table, readonly Term[]][] =>
    terms.flatMap((term, at) => (term.kind === 'apply' ? [[term.table, [...term.args, values[at] as Term]]] : []))
  return [...withValue(clause.left, clause.right), ...withValue(clause.right, clause.left)]
}

/** The commands that wait for something that is not in the start state and that no command brings about. */
export function findStarved(usage: Usage, unrunnable: ReadonlyMap<Command, string>): Map<Command, string> {
  const supply = new Supply(usage.model)
  const candidates = usage.commands.filter(({ command }) => !command.internal && !unrunnable.has(command))
  const unmet = new Map<Inlined, number>()
  const ready: Inlined[] = []
  for (const inlined of candidates) {
    // A called command may need what an earlier stage has just added, so only its own clauses hold a command back.
    const needs = inlined.clauses.map((clause) => supply.needsOf(clause)).slice(0, inlined.ownClauses)
    const open = needs.flat().filter(({ met }) => !met)
    for (const need of open) need.waiting.push(inlined)
    if (open.length === 0) ready.push(inlined)
    else unmet.set(inlined, open.length)
  }
  for (const { writes } of ready) {
    for (const need of writes.flatMap(({ kind, table, row }) => (kind === 'remove' ? [] : supply.metBy(table, row)))) {
      if (need.met) continue
      need.met = true
      for (const inlined of need.waiting) {
        const left = (unmet.get(inlined) as number) - 1
        unmet.set(inlined, left)
        if (left === 0) ready.push(inlined)
      }
    }
  }

  const reasons = new Map<Formula, string>()
  const found = new Map<Command, string>()
  for (const { command, clauses } of candidates) {
    const clause = clauses.find((each) => supply.needsOf(each).some(({ met }) => !met))
    if (!clause) continue
    const reason = reasons.get(clause) ?? explain(clause, supply)
    reasons.set(clause, reason)
    found.set(command, reason)
  }
  return found
}

function explain(clause: Formula, supply: Supply): string {
  const { component } = (supply.needsOf(clause).find(({ met }) => !met) as Need).table
  const name = code(component.name)
  const cause = component.dynamic ? 'and no command that can run adds one' : 'and it never changes'
  if (isMembership(clause)) return `${name} has no member for it, ${cause}`
  return `${code(printFormula(clause))} never holds: ${name} has no such entry, ${cause}`
}
