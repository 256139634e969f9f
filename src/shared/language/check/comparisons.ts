import { tableOf } from '../../model/lookup'
import type { Collection, Component, Count, Formula, Order, Term } from '../../model/model'
import type { Comparison, Expression } from '../parse/syntax'
import type { Span } from '../span'
import { isBlank } from './blanks'
import type { Sorts } from './sorts'
import { plural, type Scope, type Symbols, type Writable } from './symbols'
import type { Part, TermChecker } from './terms'

type CountOperator = Order | '=' | '!='

const MIRRORED: Readonly<Record<CountOperator, CountOperator>> = {
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  '=': '=',
  '!=': '!=',
}

/** Tells from its operator and its two sides which kind of atom a comparison is. Nothing where it is faulty. */
export class ComparisonChecker {
  constructor(
    private readonly symbols: Symbols,
    private readonly sorts: Sorts,
    private readonly terms: TermChecker,
    private readonly checkFormula: (expression: Expression, scope: Scope) => Formula,
  ) {}

  check(expression: Comparison, scope: Scope): Formula | undefined {
    const { operator, left, right } = expression
    const { terms } = this
    if (operator === 'in' || operator === 'not in') return this.membership(expression, scope)
    if (operator === 'subset') return this.inclusion(operator, expression, scope)
    if (left.kind === 'count') return this.count(left, operator, right, scope)
    if (right.kind === 'count') return this.count(right, MIRRORED[operator], left, scope)
    if (operator !== '=' && operator !== '!=') {
      const [first, second] = [terms.number(left, scope), terms.number(right, scope)]
      return first && second && terms.blanks.quantify(terms.arithmetic.order(operator, [first, second]))
    }
    if (terms.isCollection(left, scope) && terms.isCollection(right, scope))
      return this.inclusion(operator, expression, scope)
    return this.equality(expression, terms.parts(left, scope), terms.parts(right, scope), operator === '!=')
  }

  private membership({ operator, left, right }: Comparison, scope: Scope): Formula | undefined {
    const { terms, symbols } = this
    const negated = operator === 'not in'
    if (right.kind === 'collection') {
      // The left side is read anew for each option, so that each has blanks of its own.
      const options = right.items.map((item) =>
        this.equality(item, terms.parts(left, scope), terms.parts(item, scope), negated),
      )
      if (options.length === 0) return symbols.report(right, 'nothing is in `{}`', 'write `true` or `false`')
      return options.every((option) => option !== undefined)
        ? { kind: negated ? 'and' : 'or', parts: options }
        : undefined
    }
    const parts = terms.parts(left, scope)
    if (right.kind === 'closure') {
      const { reflexive } = right
      const relation: Writable<Component> | undefined = symbols.component(right.relation, 'relation')
      if (!relation) return undefined
      const table = tableOf(relation)
      if (relation.shape !== 'relation' || table.columns.length !== 2) {
        return symbols.report(right, `\`${reflexive ? '*' : '+'}\` needs a relation of pairs`)
      }
      relation.isChained = true
      const args = terms.fit(left, parts, table.columns, relation.name)
      return args && terms.blanks.quantify({ kind: 'closure', table, args, negated, reflexive })
    }
    const container = terms.container(right, scope)
    if (!container) return undefined
    const { table, keys } = container
    const member = terms.fit(left, parts, table.columns.slice(keys.length), table.component.name)
    return member && terms.blanks.quantify({ kind: 'member', table, args: [...keys, ...member], negated })
  }

  private equality(
    span: Span,
    left: Part[] | undefined,
    right: Part[] | undefined,
    negated: boolean,
  ): Formula | undefined {
    if (!left || !right) return undefined
    if (left.length !== right.length) {
      return this.symbols.report(span, `this compares ${plural(left.length, 'value')} with ${right.length}`)
    }
    left.forEach((first, position) => {
      const second = right[position] as Part
      if (isBlank(first.term) || isBlank(second.term)) return
      // Where one side is a constant, that is the likelier mistake.
      const [judged, other] = first.term.kind === 'element' ? [first, second] : [second, first]
      this.sorts.expect(judged.span, judged.term, this.sorts.setsOf(other.term))
    })
    const termsOf = (parts: readonly Part[]): Term[] => parts.map(({ term }) => term)
    return this.terms.blanks.quantify({ kind: 'equal', left: termsOf(left), right: termsOf(right), negated })
  }

  private inclusion(operator: 'subset' | '=' | '!=', whole: Comparison, scope: Scope): Formula | undefined {
    const { terms, symbols } = this
    const written = [whole.left, whole.right]
    if (written.every(({ kind }) => kind === 'collection'))
      return symbols.report(whole, 'this compares two lists', 'compare their members')
    const named = written.map((side) => (side.kind === 'collection' ? undefined : terms.container(side, scope)))
    const first = named.find((side) => side)
    if (!first) return undefined
    const { name } = first.table.component
    const columns = first.table.columns.slice(first.keys.length)
    const [left, right] = written.map((side, at): Collection | undefined => {
      if (side.kind === 'collection') {
        const rows = side.items.map((item) => terms.fit(item, terms.parts(item, scope), columns, name))
        return rows.every((row) => row !== undefined) ? { rows } : undefined
      }
      const found = named[at]
      const members = found?.table.columns
        .slice(found.keys.length)
        .map((set): Part => ({ term: { kind: 'variable', variable: { name, set } }, span: side }))
      return terms.fit(side, members, columns, name) && found
    })
    return left && right && { kind: 'inclusion', operator, sides: [left, right] }
  }

  private count(left: Expression, operator: CountOperator, right: Expression, scope: Scope): Formula | undefined {
    const [count, than] = [left, right].map((side): Count | Term | undefined => {
      if (side.kind !== 'count') return this.terms.number(side, scope)
      const { variables, scope: inner } = this.terms.bind(side.binders, scope)
      return { kind: 'count', variables, body: this.checkFormula(side.body, inner) }
    })
    return than && { kind: 'count', count: count as Count, operator, than }
  }
}
