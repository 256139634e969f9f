import { tableOf } from '../../../../shared/model/lookup'
import type { Formula, Table, Term, Variable } from '../../../../shared/model/model'
import { and, type Expression, equal, exists, FALSE, forall, implies, not, or, TRUE } from './expression'
import type { Vocabulary } from './vocabulary'

export interface Scope {
  readonly vocabulary: Vocabulary
  /** Whether a row is there at this point of a step, said in terms of the state before the step. */
  has(table: Table, row: readonly string[]): Expression
  readonly values: ReadonlyMap<Variable, string>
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
  const guard = and(bound.map(({ set }, position) => scope.has(tableOf(set), [variables[position] as string])))
  return { variables, guard, inner: withValues(scope, bound, variables) }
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
        or([equal(row.slice(0, 1), row.slice(1)), vocabulary.atom(formula.table, row, 'closure')]),
      )
    case 'equal': {
      const { left, right, negated } = formula
      return about([...left, ...right], negated, (row) => equal(row.slice(0, left.length), row.slice(left.length)))
    }
    case 'call': {
      const { parameters, body } = formula.definition
      return about(formula.args, false, (row) => translate(body, withValues(scope, parameters, row)))
    }
    case 'not':
      return not(translate(formula.body, scope))
    case 'initially':
      return translate(formula.body, {
        ...scope,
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
