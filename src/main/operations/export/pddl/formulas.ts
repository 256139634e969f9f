import { expand } from '../../../../shared/model/expand'
import { tableOf } from '../../../../shared/model/lookup'
import type { Component, Count, Formula, Table, Term, Variable } from '../../../../shared/model/model'
import { COMPARISONS } from '../../../../shared/model/numbers'
import { and, type Expression, equal, exists, FALSE, forall, implies, not, or, TRUE } from './expression'
import type { Vocabulary } from './vocabulary'

export interface Scope {
  readonly vocabulary: Vocabulary
  /** Whether a row is there at this point of a step, said in terms of the state before the step. */
  has(table: Table, row: readonly string[]): Expression
  readonly values: ReadonlyMap<Variable, string>
  /** Inside `initially`. */
  readonly isInitial?: boolean
}

/** Variables, and what must hold of them. */
export interface Binding {
  readonly variables: readonly string[]
  readonly guard: Expression
}

export function openingScope(vocabulary: Vocabulary): Scope {
  return { vocabulary, has: (table, row) => vocabulary.atom(table, row), values: new Map() }
}

export function withValues(scope: Scope, variables: readonly Variable[], names: readonly string[]): Scope {
  const added = variables.map((variable, position) => [variable, names[position] as string] as const)
  return { ...scope, values: new Map([...scope.values, ...added]) }
}

/** New variables that range over the current members of their sets. */
export function quantify(scope: Scope, bound: readonly Variable[]): Binding & { inner: Scope } {
  const variables = bound.map(({ name }) => scope.vocabulary.variable(name))
  const inner = withValues(scope, bound, variables)
  const ranges = bound.map(({ set, range, isBlank }, position) => {
    // The atom in which a blank stands keeps it to its column anyway.
    if (range && isBlank) return TRUE
    const keys = flatten(inner, range?.keys ?? [])
    return exists(
      keys.variables,
      and([keys.guard, scope.has(range?.table ?? tableOf(set), [...keys.row, variables[position] as string])]),
    )
  })
  return { variables, guard: and(ranges), inner }
}

/** PDDL has no functions here, so each value that is looked up becomes a variable. An undefined one has no match. */
export function flatten(scope: Scope, terms: readonly Term[]): Binding & { row: string[] } {
  const variables: string[] = []
  const lookups: Expression[] = []
  const nameOf = (term: Term): string => {
    if (term.kind === 'element') return scope.vocabulary.objects.of(term.name)
    if (term.kind === 'variable') return scope.values.get(term.variable) as string
    const value = scope.vocabulary.variable(term.table.field ?? term.table.component.name)
    lookups.push(scope.has(term.table, [...term.args.map(nameOf), value]))
    variables.push(value)
    return value
  }
  return { row: terms.map(nameOf), variables, guard: and(lookups) }
}

export function translate(formula: Formula, scope: Scope): Expression {
  const { vocabulary } = scope
  const about = (terms: readonly Term[], negated: boolean, claim: (row: string[]) => Expression): Expression => {
    const { variables, guard, row } = flatten(scope, terms)
    return exists(variables, and([guard, negated ? not(claim(row)) : claim(row)]))
  }
  switch (formula.kind) {
    case 'truth':
      return formula.value ? TRUE : FALSE
    case 'member':
      return about(formula.args, formula.negated, (row) => scope.has(formula.table, row))
    case 'closure':
      return about(formula.args, formula.negated, (row) =>
        or([formula.reflexive ? equal(row.slice(0, 1), row.slice(1)) : FALSE, chain(scope, formula.table, row)]),
      )
    case 'equal': {
      const { left, right, negated } = formula
      return about([...left, ...right], negated, (row) => equal(row.slice(0, left.length), row.slice(left.length)))
    }
    case 'call': {
      const { parameters, body } = formula.definition
      return about(formula.args, false, (row) => translate(body, withValues(scope, parameters, row)))
    }
    case 'iff':
    case 'inclusion':
      return translate(expand(formula), scope)
    case 'count':
      return compareCount(formula, scope)
    case 'not':
      return not(translate(formula.body, scope))
    case 'initially':
      return translate(formula.body, {
        ...scope,
        isInitial: true,
        has: (table, row) => vocabulary.atom(table, row, table.component.dynamic ? 'initial' : 'current'),
      })
    case 'and':
    case 'or':
      return (formula.kind === 'and' ? and : or)(formula.parts.map((part) => translate(part, scope)))
    case 'implies':
      return implies(translate(formula.premise, scope), translate(formula.conclusion, scope))
    case 'exists':
    case 'forall': {
      const { variables, guard, inner } = quantify(scope, formula.variables)
      const body = translate(formula.body, inner)
      return formula.kind === 'exists' ? exists(variables, and([guard, body])) : forall(variables, implies(guard, body))
    }
  }
}

/** That one pair or more lead from the first of the row to the second. */
function chain(scope: Scope, table: Table, [from = '', to = '']: readonly string[]): Expression {
  const { vocabulary } = scope
  const { dynamic, declared } = table.component
  if (scope.isInitial || !dynamic || declared === 'static') return vocabulary.atom(table, [from, to], 'closure')
  const anyPair = ['?from', '?to']
  if (String(scope.has(table, anyPair)) === String(vocabulary.atom(table, anyPair)))
    return vocabulary.atom(table, [from, to], 'chain')
  // A derived predicate knows only the state before a step. For a later one, the chains are written out by halves.
  const within = (pairs: number, start: string, end: string): Expression => {
    if (pairs === 1) return scope.has(table, [start, end])
    const [middle, a, b] = ['via', 'a', 'b'].map((name) => vocabulary.variable(name)) as [string, string, string]
    const isHalf = or([equal([a, b], [start, middle]), equal([a, b], [middle, end])])
    return or([
      scope.has(table, [start, end]),
      exists([middle], forall([a, b], implies(isHalf, within(Math.ceil(pairs / 2), a, b)))),
    ])
  }
  return within(Math.max(1, vocabulary.mostObjects(table.columns[0] as Component)), from, to)
}

function atLeast(least: number, { variables: bound, body }: Count, scope: Scope): Expression {
  if (least > bound.reduce((product, { set }) => product * scope.vocabulary.mostObjects(set), 1)) return FALSE
  scope.vocabulary.spend(least * least)
  const rows = Array.from({ length: least }, () => quantify(scope, bound))
  const claims = rows.map(({ variables, guard, inner }, position) =>
    and([
      guard,
      translate(body, inner),
      ...rows.slice(0, position).map((other) => not(equal(variables, other.variables))),
    ]),
  )
  return exists(
    rows.flatMap(({ variables }) => variables),
    and(claims),
  )
}

/** There are no numbers here, so there is one case for each number that the other side can be. */
function compareCount({ count, operator, than }: Formula & { kind: 'count' }, scope: Scope): Expression {
  const { vocabulary } = scope
  const against = (number: number, counted = count, by = operator): Expression => {
    const [below, same, above] = [-1, 0, 1].map((sign) => COMPARISONS[by](sign, 0))
    const [reaches, exceeds] = [number, number + 1].map(
      (least) => (): Expression => atLeast(least, counted, scope),
    ) as [() => Expression, () => Expression]
    if (!same) return or([below ? not(reaches()) : FALSE, above ? exceeds() : FALSE])
    return and([below ? TRUE : reaches(), above ? TRUE : not(exceeds())])
  }
  if (than.kind === 'element') return against(Number(than.name))
  if (than.kind === 'count') {
    const most = than.variables.reduce((product, { set }) => product * vocabulary.mostObjects(set), 1)
    vocabulary.spend(most)
    return or(Array.from({ length: most + 1 }, (_, number) => and([against(number, than, '='), against(number)])))
  }
  const { variables, guard, row } = flatten(scope, [than])
  const cases = vocabulary
    .numbers()
    .map((name) => and([equal(row, [vocabulary.objects.of(name)]), against(Number(name))]))
  return exists(variables, and([guard, or(cases)]))
}
