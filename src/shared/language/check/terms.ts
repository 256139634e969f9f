import { tableOf } from '../../model/lookup'
import type { Component, Table, Term, Variable } from '../../model/model'
import { numberOf, numberSetOf } from '../../model/numbers'
import { QUOTING_HINT } from '../parse/foreign'
import type { Binder, Call, Expression, Name } from '../parse/syntax'
import { type Span, textOf } from '../span'
import type { ArithmeticTables } from './arithmetic'
import { type Blanks, isBlank } from './blanks'
import type { Sorts } from './sorts'
import { plural, type Range, type Scope, type Symbols } from './symbols'

/** A term with the text it came from. A tuple or a record is several of them. */
export interface Part {
  readonly term: Term
  readonly span: Span
}

/** `f(x)` or `f(x).field`. */
export interface Application {
  readonly tables: readonly Table[]
  readonly args: readonly Term[]
}

export class TermChecker {
  constructor(
    private readonly symbols: Symbols,
    private readonly sorts: Sorts,
    readonly arithmetic: ArithmeticTables,
    readonly blanks: Blanks,
  ) {}

  parts(expression: Expression, scope: Scope): Part[] | undefined {
    if (expression.kind === 'tuple') return this.allParts(expression.items, scope)
    if (expression.kind === 'count') {
      return this.symbols.report(
        expression,
        'a count can only be compared',
        'write `count(…) = n`, with a parameter `n`',
      )
    }
    if (expression.kind === 'sum') {
      const term = this.sum(expression, scope)
      return term && [{ term, span: expression }]
    }
    if (expression.kind === 'name' && !this.isBareMap(expression, scope)) {
      const term = this.name(expression, scope)
      return term && [{ term, span: expression }]
    }
    const application = this.application(expression, scope)
    return application?.tables.map((table) => ({
      term: { kind: 'apply', table, args: application.args },
      span: expression,
    }))
  }

  /** A term from a set of numbers, or a number, which need be in no set. */
  number(expression: Expression, scope: Scope): Term | undefined {
    if (
      expression.kind === 'name' &&
      !this.isBound(expression, scope) &&
      !this.isBareMap(expression, scope) &&
      numberOf(expression.text) !== undefined
    ) {
      return { kind: 'element', name: expression.text }
    }
    const [part, further] = this.parts(expression, scope) ?? []
    if (!part) return undefined
    const sets = this.sorts.setsOf(part.term)
    if (!further && part.term.kind !== 'element' && sets.some(numberSetOf)) return part.term
    const from = further || isBlank(part.term) ? 'no number' : `from \`${sets[0]?.name}\`, which is no set of numbers`
    return this.symbols.report(expression, `\`${textOf(expression)}\` is ${from}`, 'declare one as `set N = 0..5`')
  }

  /** The variables of a quantifier, a count or a loop. */
  bind(binders: readonly Binder[], outer: Scope): { variables: Variable[]; scope: Scope } {
    const rangeOf = ({ set, keys: call }: Binder, scope: Scope): Range | undefined => {
      const shape = this.symbols.components.get(set.text)?.shape
      if (shape !== 'setMap' && !(call && shape !== 'relation')) return this.symbols.rangeOfSet(set)
      const found = this.container(call ?? set, scope)
      const column = found?.keys.length ?? 0
      return found && { set: found.table.columns[column] as Component, range: { ...found, column } }
    }
    return this.symbols.bind(binders, outer, { rangeOf })
  }

  /** Whether it stands for a set, a relation or an entry of a map to sets, rather than for a single value. */
  isCollection(expression: Expression, scope: Scope): boolean {
    if (expression.kind !== 'name' && expression.kind !== 'call') return expression.kind === 'collection'
    if (expression.kind === 'name' && (this.isBound(expression, scope) || this.symbols.elements.has(expression.text)))
      return false
    const shape = this.symbols.components.get((expression.kind === 'call' ? expression.callee : expression).text)?.shape
    return shape !== undefined && shape !== 'function'
  }

  /** One term for each of the sets. */
  fit(whole: Span, parts: Part[] | undefined, sets: readonly Component[], owner: string): Term[] | undefined {
    if (!parts) return undefined
    if (parts.length !== sets.length) {
      const wanted = `${plural(sets.length, 'value')} here (${sets.map(({ name }) => name).join(', ')})`
      return this.symbols.report(whole, `\`${owner}\` takes ${wanted}, not ${parts.length}`)
    }
    return parts.map(({ term: given, span }, column) => {
      const term = this.arithmetic.boundedBy(given, sets[column] as Component)
      if (!isBlank(term)) this.sorts.expect(span, term, sets.slice(column, column + 1), sets[column]?.name === owner)
      return term
    })
  }

  arguments(call: Call | Name, sets: readonly Component[], scope: Scope): Term[] | undefined {
    if (call.kind === 'name') return this.fit(call, [], sets, call.text)
    return this.fit(call, this.allParts(call.args, scope), sets, call.callee.text)
  }

  application(expression: Expression, scope: Scope): Application | undefined {
    const call = expression.kind === 'field' ? expression.record : expression
    if (call.kind !== 'call' && call.kind !== 'name') return this.symbols.report(call, 'expected a single value here')
    if (call.kind === 'name' && !this.symbols.components.has(call.text)) {
      const hint = expression.kind === 'field' ? 'a name with a dot goes in double quotes' : undefined
      return this.symbols.report(call, `\`${call.text}\` is not a map`, hint)
    }
    if (call.kind === 'call' && call.callee.text === 'initially' && !this.symbols.components.has('initially')) {
      return this.symbols.report(call, '`initially` gives no value', 'put the whole comparison inside it')
    }
    const map = this.symbols.component(call.kind === 'call' ? call.callee : call, 'map')
    if (!map) return undefined
    if (map.shape !== 'function') {
      const hint = map.shape === 'setMap' ? 'use `in`, `add` or `remove` on it' : `write \`… in ${map.name}\``
      return this.symbols.report(call, `\`${map.name}\` does not give a single value`, hint)
    }
    const args = this.arguments(call, tableOf(map).columns.slice(0, -1), scope)
    const field = expression.kind === 'field' ? this.symbols.field(map, expression.field) : undefined
    if (!args || (expression.kind === 'field' && !field)) return undefined
    return { tables: field ? [field] : map.tables, args }
  }

  /** What follows `in`, `to` or `from`: the table, and the arguments that come before the member. */
  container(expression: Expression, scope: Scope): { table: Table; keys: Term[] } | undefined {
    if (expression.kind !== 'name' && expression.kind !== 'call') {
      return this.symbols.report(expression, 'expected a set, a relation or a set-valued map here')
    }
    const name = expression.kind === 'call' ? expression.callee : expression
    const component = this.symbols.component(name, 'set, relation or map')
    if (!component) return undefined
    const table = tableOf(component)
    if (component.shape === 'function') {
      return this.symbols.report(
        expression,
        `\`${name.text}\` gives a single value, not a set`,
        'use `=` or `:=` on it',
      )
    }
    if (component.shape !== 'setMap') {
      if (expression.kind === 'name') return { table, keys: [] }
      return this.symbols.report(expression, `\`${name.text}\` is not a map`, `write \`(…) in ${name.text}\``)
    }
    const keys = this.arguments(expression, table.columns.slice(0, -1), scope)
    return keys && { table, keys }
  }

  private sum(expression: Expression & { kind: 'sum' }, scope: Scope): Term | undefined {
    if (this.symbols.elements.has(textOf(expression))) {
      return this.symbols.report(expression, `\`${textOf(expression)}\` is read as arithmetic`, QUOTING_HINT)
    }
    const [left, right] = [this.number(expression.left, scope), this.number(expression.right, scope)]
    if (!left || !right) return undefined
    const sets = [left, right].flatMap((term) =>
      term.kind === 'element' ? [] : this.sorts.setsOf(term).flatMap((set) => numberSetOf(set) ?? []),
    )
    const [widest] = sets.sort((a, b) => (b.numbers?.high ?? 0) - (a.numbers?.high ?? 0))
    if (widest) return this.arithmetic.sum(expression.sign, [left, right], widest)
    return this.symbols.report(expression, 'a sum needs a term from a set of numbers', 'write its result')
  }

  private isBound({ text }: Name, scope: Scope): boolean {
    return scope.some(({ name }) => name.text === text)
  }

  private allParts(expressions: readonly Expression[], scope: Scope): Part[] | undefined {
    const parts = expressions.map((each) => this.parts(each, scope))
    return parts.includes(undefined) ? undefined : (parts as Part[][]).flat()
  }

  /** A map without arguments may go without its parentheses. */
  private isBareMap(name: Name, scope: Scope): boolean {
    if (this.isBound(name, scope) || this.symbols.elements.has(name.text)) return false
    return this.symbols.components.get(name.text)?.shape === 'function'
  }

  private name(name: Name, scope: Scope): Term | undefined {
    const bound = scope.findLast((each) => each.name.text === name.text)
    const { elements, components } = this.symbols
    const isElement = elements.has(name.text)
    // Quotes reach an element that a variable hides.
    if (bound && !(isElement && name.quoted && !bound.name.quoted)) {
      return bound.variable && { kind: 'variable', variable: bound.variable }
    }
    if (isElement) return { kind: 'element', name: name.text }
    if (name.text === '_' && !name.quoted) return this.blanks.make(name)
    const { admission } = this.sorts
    const known = (): string[] => [...scope.map((each) => each.name.text), ...elements.keys()]
    const hint =
      admission.covers(name) && !name.quoted
        ? 'it is no variable, and a name from the policy goes in double quotes'
        : 'it is neither a variable nor a member of any set'
    const report = (): undefined =>
      components.has(name.text)
        ? this.symbols.report(name, `\`${name.text}\` is not a single value`)
        : this.symbols.reportUnknown(name, `unknown name \`${name.text}\``, known, hint)
    return admission.defer(name, report) ? { kind: 'element', name: name.text } : report()
  }
}
