import { expand } from '../../../shared/model/expand'
import { tableOf } from '../../../shared/model/lookup'
import type { Count, Formula, Term, Variable } from '../../../shared/model/model'
import { type Arg, all, type Condition, conjoin, literal, none, type Query, type Slots, same, some } from './conditions'
import { CountCompiler, type Rows } from './counts'
import type { Store } from './store'

export interface Scope {
  readonly variables: ReadonlyMap<Variable, Arg>
  /** Whether this is inside `initially`. */
  readonly initial: boolean
}

export const EMPTY_SCOPE: Scope = { variables: new Map(), initial: false }

export function scopeOf(variables: readonly Variable[], args: readonly Arg[], outer = EMPTY_SCOPE): Scope {
  const inner = variables.map((variable, position) => [variable, args[position] as Arg] as const)
  return { variables: new Map([...outer.variables, ...inner]), initial: outer.initial }
}

/** Terms as plain args, with the query that reads their values. It fails where one is undefined. */
export interface Reading extends Query {
  readonly args: Arg[]
}

const FALSE: Query = all(some([]))

/** Turns formulas into queries: no nested terms, no calls, and negation only where it cannot go further in. */
export class FormulaCompiler {
  constructor(
    private readonly store: Store,
    private readonly slots: Slots,
  ) {}

  read(terms: readonly Term[], scope: Scope): Reading {
    const locals: Arg[] = []
    const conditions: Condition[] = []
    const flatten = (term: Term): Arg => {
      if (term.kind === 'element') return this.store.atoms.intern(term.name)
      if (term.kind === 'variable') return scope.variables.get(term.variable) as Arg
      const args = term.args.map(flatten)
      const value = this.slots.next()
      locals.push(value)
      conditions.push(literal(this.store.relation(term.table, scope.initial), [...args, value]))
      return value
    }
    return { args: terms.map(flatten), locals, conditions }
  }

  /** New locals for the variables, which are the `args`, each within its range. */
  quantify(variables: readonly Variable[], outer: Scope): Reading & { scope: Scope } {
    const args = variables.map(() => this.slots.next())
    const scope = scopeOf(variables, args, outer)
    const ranges = variables.map(({ set, range, isBlank }, at): Query => {
      // The atom in which a blank stands keeps it to its column anyway.
      if (range && isBlank) return all()
      const keys = this.read(range?.keys ?? [], scope)
      const relation = this.store.relation(range?.table ?? tableOf(set), outer.initial)
      return conjoin([keys, all(literal(relation, [...keys.args, args[at] as Arg]))])
    })
    return { ...conjoin([{ locals: args, conditions: [] }, ...ranges]), args, scope }
  }

  /** The query that has a solution where the formula's truth is `holds`. */
  compile(formula: Formula, scope: Scope, holds = true): Query {
    const unless = (query: Query, wanted: boolean): Query => (wanted ? query : all(none(query)))
    switch (formula.kind) {
      case 'truth':
        return formula.value === holds ? all() : FALSE
      case 'not':
        return this.compile(formula.body, scope, !holds)
      case 'initially':
        return this.compile(formula.body, { ...scope, initial: true }, holds)
      case 'and':
      case 'or': {
        const parts = formula.parts.map((part) => this.compile(part, scope, holds))
        return (formula.kind === 'and') === holds ? conjoin(parts) : all(some(parts))
      }
      case 'implies':
        return this.compile(
          { kind: 'or', parts: [{ kind: 'not', body: formula.premise }, formula.conclusion] },
          scope,
          holds,
        )
      case 'iff':
      case 'inclusion':
        return this.compile(expand(formula), scope, holds)
      case 'count':
        return unless(this.count(formula, scope), holds)
      case 'exists':
      case 'forall': {
        const isExists = formula.kind === 'exists'
        const members = this.quantify(formula.variables, scope)
        return unless(conjoin([members, this.compile(formula.body, members.scope, isExists)]), isExists === holds)
      }
      default:
        return unless(this.atom(formula, scope), holds)
    }
  }

  private count({ count, operator, than }: Formula & { kind: 'count' }, scope: Scope): Query {
    const rowsOf =
      ({ variables, body }: Count): Rows =>
      () => {
        const members = this.quantify(variables, scope)
        return { ...conjoin([members, this.compile(body, members.scope)]), args: members.args }
      }
    const counts = new CountCompiler(this.store, this.slots)
    if (than.kind === 'count') return counts.againstCount(rowsOf(count), operator, rowsOf(than))
    if (than.kind === 'element') return counts.againstNumber(rowsOf(count), operator, Number(than.name))
    const reading = this.read([than], scope)
    return conjoin([reading, counts.againstValue(rowsOf(count), operator, reading.args[0] as Arg)])
  }

  private atom(formula: Formula & { kind: 'member' | 'closure' | 'equal' | 'call' }, scope: Scope): Query {
    const reading = this.read(formula.kind === 'equal' ? [...formula.left, ...formula.right] : formula.args, scope)
    const { args } = reading
    if (formula.kind === 'call') {
      const { parameters, body } = formula.definition
      return conjoin([
        reading,
        this.compile(body, scopeOf(parameters, args, { ...EMPTY_SCOPE, initial: scope.initial })),
      ])
    }
    let test: Query
    if (formula.kind === 'equal') {
      const width = formula.left.length
      test = all(...args.slice(0, width).map((arg, at) => same(arg, args[width + at] as Arg)))
    } else if (formula.kind === 'member') test = all(literal(this.store.relation(formula.table, scope.initial), args))
    else {
      const chain = all(literal(this.store.closure(formula.table, scope.initial), args))
      test = formula.reflexive ? all(some([all(same(args[0] as Arg, args[1] as Arg)), chain])) : chain
    }
    return conjoin([reading, formula.negated ? all(none(test)) : test])
  }
}
