import type { Formula } from '../../model/model'
import type { Call, Expression, Name } from '../parse/syntax'
import type { Span } from '../span'
import { ComparisonChecker } from './comparisons'
import type { Sorts } from './sorts'
import type { Scope, Symbols } from './symbols'
import type { TermChecker } from './terms'

/** Stands in for a faulty formula, so that checking goes on. */
const FAULTY: Formula = { kind: 'truth', value: false }

export class FormulaChecker {
  private readonly comparisons: ComparisonChecker

  constructor(
    private readonly symbols: Symbols,
    sorts: Sorts,
    private readonly terms: TermChecker,
  ) {
    this.comparisons = new ComparisonChecker(symbols, sorts, terms, (part, scope) => this.check(part, scope))
  }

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
      case 'iff':
        return { kind: 'iff', parts: [this.check(expression.left, scope), this.check(expression.right, scope)] }
      case 'count':
        return this.reportValue(expression, 'compare it, as in `count(…) >= 2`') ?? FAULTY
      case 'exists':
      case 'forall': {
        const { variables, scope: inner } = this.terms.bind(expression.binders, scope)
        return { kind: expression.kind, variables, body: this.check(expression.body, inner) }
      }
      case 'compare':
        return this.comparisons.check(expression, scope) ?? FAULTY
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
      return args && this.terms.blanks.quantify({ kind: 'call', definition, args })
    }
    if (components.get(name.text)?.shape === 'relation')
      return this.reportValue(expression, `write \`(…) in ${name.text}\``)
    if (components.has(name.text) || elements.has(name.text) || scope.some((each) => each.name.text === name.text)) {
      return this.reportValue(expression)
    }
    const known = (): string[] => [...definitions.keys(), 'initially', 'true', 'false']
    return this.symbols.reportUnknown(name, `no \`define\` is named \`${name.text}\``, known)
  }
}
