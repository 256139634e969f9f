// Symmetry of a start state: which names a model cannot tell apart.

import { rowKey } from './facts'
import { allTables, startRows } from './lookup'
import type { Model, NamedFormula, Term } from './model'

/** Where a formula leads to declarations or to text, which hold no constants. */
const NOT_FOLLOWED = new Set(['span', 'set', 'table', 'tables'])

/**
 * The names in classes. Swapping two of a class leaves the start state as it is, and no formula spells either, so a
 * run for one becomes a run for the other by the same swap. A number is told apart by arithmetic.
 */
export function interchangeable(model: Model, leak: NamedFormula, names: Iterable<string>): string[][] {
  const constants = constantsIn([model.commands, model.constraints, leak])
  const rowsOf = new Map(Array.from(names, (name) => [name, [] as string[]]))
  for (const [at, table] of allTables(model).entries()) {
    for (const row of startRows(model, table)) {
      for (const name of row) {
        if (table.component.numbers) constants.add(name)
        rowsOf.get(name)?.push(rowKey([String(at), ...row.map((each) => (each === name ? '' : `=${each}`))]))
      }
    }
  }
  const classes = new Map<string, string[]>()
  for (const [name, rows] of rowsOf) {
    const key = constants.has(name) ? `=${name}` : JSON.stringify(rows.sort())
    if (!classes.get(key)?.push(name)) classes.set(key, [name])
  }
  return [...classes.values()]
}

/** It goes by structure and not by kind of formula, so that no kind can be overlooked. */
function constantsIn(root: object): Set<string> {
  const constants = new Set<string>()
  const nodes = new Set([root])
  for (const node of nodes) {
    const term = node as Term
    if (term.kind === 'element') constants.add(term.name)
    for (const [key, value] of Object.entries(node)) {
      if (typeof value === 'object' && value !== null && !NOT_FOLLOWED.has(key)) nodes.add(value)
    }
  }
  return constants
}
