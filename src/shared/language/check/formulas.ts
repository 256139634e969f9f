import { tableOf } from '../../model/lookup'
import type { Component, Formula } from '../../model/model'
import type { Call, Comparison, Expression, Name } from '../parse/syntax'
import type { Span } from '../span'
import type { Sorts } from './sorts'
import { plural, type Scope, type Symbols } from './symbols'
import type { Part, TermChecker } from './terms'

/** Stands in for a faulty formula, so that checking goes on. */
const FAULTY: Formula = { kind: 'truth', value: false }

export class FormulaChecker {
  /** Where `*` is used: whether the relation is static is known only once all commands are read. */
  readonly closures: { span: Span; relation: Component }[] = []

  constructor(
    private readonly symbols: Symbols,
    private readonly sorts: Sorts,
    private readonly terms: TermChecker,
  ) {}

  check(expression: Expression, scope: Scope): Formula {
    switch (expression.kind) {
      case 'and':
      case 'or':
        return { kind: expression.kind, parts: expression.items.map((item) => this.check(item, scope)) }
      case 'not':
        return { kind: 'not', body: this.check(expression.body, scope) }
      case 'implies':
        return {
          kind: 'implies',
          premise: this.check(expression.left, scope),
          conclusion: this.check(expression.right, scope),
        }
      case 'exists':
      case 'forall': {
        const { variables, scope: inner } = this.symbols.bind(expression.binders, scope)
        return { kind: expression.kind, variables, body: this.check(expression.body, inner) }
      }
      case 'compare':
        return this.comparison(expression, scope) ?? FAULTY
      case 'name':
      case 'call':
        return this.named(expression, scope) ?? FAULTY
      default:
        return this.reportValue(expression) ?? FAULTY
    }
  }

  private reportValue(span: Span, hint = 'compare it with `=` or `in`'): undefined {
    return this.symbols.report(span, 'expected a condition, found a value', hint)
  }

  private named(expression: Name | Call, scope: Scope): Formula | undefined {
    const name = expression.kind === 'call' ? expression.callee : expression
    const { definitions, components, elements } = this.symbols
    if (expression.kind === 'name' && !name.quoted && (name.text === 'true' || name.text === 'false')) {
      return { kind: 'truth', value: name.text === 'true' }
    }
    if (expression.kind === 'call' && !name.quoted && name.text === 'initially') {
      const [body, extra] = expression.args
      if (!body || extra) return this.symbols.report(expression, '`initially` takes one formula')
      return { kind: 'initially', body: this.check(body, scope) }
    }
    const definition = definitions.get(name.text)
    if (definition) {
      const sets = definition.parameters.map(({ set }) => set)
      const args = this.symbols.broken.has(name.text) ? undefined : this.terms.arguments(expression, sets, scope)
      return args && { kind: 'call', definition, args }
    }
    if (components.get(name.text)?.shape === 'relation')
      return this.reportValue(expression, `write \`(…) in ${name.text}\``)
    if (components.has(name.text) || elements.has(name.text) || scope.some((each) => each.name.text === name.text)) {
      return this.reportValue(expression)
    }
    const known = (): string[] => [...definitions.keys(), 'initially', 'true', 'false']
    return this.symbols.reportUnknown(name, `no \`define\` is named \`${name.text}\``, known)
  }

  private comparison(expression: Comparison, scope: Scope): Formula | undefined {
    const { operator, left, right } = expression
    const negated = operator === '!=' || operator === 'not in'
    const parts = this.terms.parts(left, scope)
    if (operator === '=' || operator === '!=') {
      return this.equality(expression, parts, this.terms.parts(right, scope), negated)
    }
    if (right.kind === 'collection') {
      const options = right.items.map((item) => this.equality(item, parts, this.terms.parts(item, scope), negated))
      if (options.length === 0) return this.symbols.report(right, 'nothing is in `{}`', 'write `true` or `false`')
      return { kind: negated ? 'and' : 'or', parts: options.map((option) => option ?? FAULTY) }
    }
    if (right.kind === 'closure') {
      const relation = this.symbols.component(right.relation, 'relation')
      if (!relation) return undefined
      const table = tableOf(relation)
      if (relation.shape !== 'relation' || table.columns.length !== 2) {
        return this.symbols.report(right, '`*` needs a relation of pairs')
      }
      this.closures.push({ span: right, relation })
      const args = this.terms.fit(left, parts, table.columns, relation.name)
      return args && { kind: 'closure', table, args, negated }
    }
    const container = this.terms.container(right, scope)
    if (!container) return undefined
    const { table, keys } = container
    const member = this.terms.fit(left, parts, table.columns.slice(keys.length), table.component.name)
    return member && { kind: 'member', table, args: [...keys, ...member], negated }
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
      // Where one side is a constant, that is the likelier mistake.
      const [judged, other] = first.term.kind === 'element' ? [first, second] : [second, first]
      this.sorts.expect(judged.span, judged.term, this.sorts.setsOf(other.term))
    })
    return { kind: 'equal', left: left.map(({ term }) => term), right: right.map(({ term }) => term), negated }
  }
}
