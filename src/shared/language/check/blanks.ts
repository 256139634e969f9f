import { definedness } from '../../model/expand'
import type { Component, Formula, Table, Term, Variable } from '../../model/model'
import type { Span } from '../span'
import type { Symbols, Writable } from './symbols'

/** Stands for the set of a `_` until its place in the atom tells. */
const UNPLACED: Component = { name: '_', shape: 'set', dynamic: false, tables: [] }

export function isBlank(term: Term | undefined): term is Term & { kind: 'variable' } {
  return term?.kind === 'variable' && term.variable.isBlank === true
}

function hasBlank(term: Term): boolean {
  return term.kind === 'apply' ? term.args.some(hasBlank) : isBlank(term)
}

/** Gives each `_` its meaning: "some value" in an atom, and "any value" in what is removed. */
export class Blanks {
  private readonly unplaced = new Map<Variable, Span>()

  constructor(private readonly symbols: Symbols) {}

  make(span: Span): Term {
    const variable: Variable = { name: '_', set: UNPLACED, isBlank: true }
    this.unplaced.set(variable, span)
    return { kind: 'variable', variable }
  }

  /** Puts a quantifier for its blanks around the atom. With `not in`, it says that no row fits. */
  quantify(atom: Formula): Formula {
    const variables: Variable[] = []
    const place = (term: Term | undefined, set: Component, table?: Table, column = 0): void => {
      if (term?.kind === 'apply') inRow(term.table, term.args)
      if (!isBlank(term) || !this.unplaced.delete(term.variable)) return
      const variable: Writable<Variable> = term.variable
      variable.set = set
      variable.range = table && { table, keys: [], column }
      variables.push(variable)
    }
    const inRow = (table: Table, row: readonly Term[]): void => {
      for (const [column, term] of row.entries()) {
        if (!table.operator || term.kind === 'apply') place(term, table.columns[column] as Component, table, column)
      }
    }
    if (atom.kind === 'member') inRow(atom.table, atom.args)
    else if (atom.kind === 'closure') for (const [at, set] of atom.table.columns.entries()) place(atom.args[at], set)
    else if (atom.kind === 'call')
      for (const [at, { set }] of atom.definition.parameters.entries()) place(atom.args[at], set)
    else if (atom.kind === 'equal' && !atom.negated) {
      const { left, right } = atom
      for (const [term, other] of left.flatMap((each, at) => [
        [each, right[at]],
        [right[at], each],
      ]) as [Term, Term][]) {
        if (term.kind === 'apply') inRow(term.table, [...term.args, other])
      }
    }
    if (variables.length === 0) return atom
    if (!('table' in atom && atom.negated)) return { kind: 'exists', variables, body: atom }
    const absent: Formula = { kind: 'not', body: { kind: 'exists', variables, body: { ...atom, negated: false } } }
    const defined = definedness(atom.args.filter((term) => !hasBlank(term)))
    return defined.length > 0 ? { kind: 'and', parts: [...defined, absent] } : absent
  }

  /** The row with a gap for each blank. */
  pattern(row: readonly Term[]): (Term | undefined)[] {
    return row.map((term) => (isBlank(term) && this.unplaced.delete(term.variable) ? undefined : term))
  }

  reportUnplaced(): void {
    // An atom with a fault of its own has been given up before its blanks were placed.
    if (this.symbols.diagnostics.length > 0) return
    for (const span of this.unplaced.values()) {
      this.symbols.report(span, '`_` has no meaning here', 'name the value with `exists`, `forall` or `for`')
    }
  }
}
