import type { Facts } from '../../model/facts'
import type { Component, Formula, Order, Sign, Table, Term } from '../../model/model'
import { Arithmetic, numberOf, numberSetOf, numbersIn, numberTable, undeclaredTable } from '../../model/numbers'
import type { Symbols } from './symbols'

/** Makes orders and sums into static tables, so that nothing after the checker needs to know arithmetic. */
export class ArithmeticTables {
  private readonly tables = new Map<string, Table>()
  private numbers?: ReturnType<typeof numberTable>

  constructor(
    private readonly symbols: Symbols,
    private readonly start: Map<Table, Facts>,
  ) {}

  order(operator: Order, args: readonly Term[]): Formula {
    return { kind: 'member', table: this.table(operator, args), args, negated: false }
  }

  /** It is undefined outside `result`. */
  sum(sign: Sign, args: readonly Term[], result: Component): Term {
    return { kind: 'apply', table: this.table(sign, args, result), args }
  }

  /** A sum that is put into a set of numbers is bounded by that set. */
  boundedBy(term: Term, set: Component): Term {
    const result = numberSetOf(set)
    return term.kind === 'apply' && term.table.operator && result
      ? this.sum(term.table.operator as Sign, term.args, result)
      : term
  }

  private table(operator: Order | Sign, args: readonly Term[], result?: Component): Table {
    const literals = args.map((term) => (term.kind === 'element' ? numberOf(term.name) : undefined))
    const key = JSON.stringify([operator, literals, result?.name])
    const known = this.tables.get(key)
    if (known) return known
    this.numbers ??= numberTable(this.symbols.components.values())
    const { names, facts, table: members } = this.numbers
    const set = members.component
    this.start.set(members, facts)
    const table = undeclaredTable(
      operator,
      result ? 'function' : 'relation',
      [set, set, ...(result ? [result] : [])],
      operator,
    )
    const operands = literals.map((literal) => (literal === undefined ? names : new Set([String(literal)])))
    this.start.set(table, new Arithmetic(operator, result ? [...operands, new Set(numbersIn(result))] : operands))
    this.tables.set(key, table)
    return table
  }
}
