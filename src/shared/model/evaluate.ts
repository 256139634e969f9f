import type { Formula, Table, Term, Variable } from './model'
import type { State } from './state'
import { peel } from './walk'

export type Values = ReadonlyMap<Variable, string>

const NO_VALUES: Values = new Map()

/** The terms' values, or `undefined` where any of them has none. */
export function valuesOf(terms: readonly Term[], state: State, values: Values): string[] | undefined {
  const names = terms.map((term) => {
    if (term.kind === 'element') return term.name
    if (term.kind === 'variable') return values.get(term.variable)
    const args = valuesOf(term.args, state, values)
    return args && state.value(term.table, args)
  })
  return names.includes(undefined) ? undefined : (names as string[])
}

export function bindAll(variables: readonly Variable[], names: readonly string[]): Values {
  return new Map(variables.map((variable, position) => [variable, names[position] as string]))
}

/** The first way to give the variables current members of their sets that `accepts` takes. */
export function findValues(
  variables: readonly Variable[],
  state: State,
  outer: Values,
  accepts: (values: Values) => boolean,
): Values | undefined {
  const values = new Map(outer)
  const extend = (position: number): boolean => {
    const variable = variables[position]
    if (!variable) return accepts(values)
    return state.members(variable.set).some((member) => values.set(variable, member) && extend(position + 1))
  }
  return extend(0) ? values : undefined
}

function inClosure(table: Table, [from, to]: readonly string[], state: State): boolean {
  const reached = new Set([from])
  const pairs = state.model.start.get(table)
  for (const name of reached) for (const [, next] of pairs?.match([name, undefined]) ?? []) reached.add(next)
  return reached.has(to)
}

export function holds(formula: Formula, state: State, values: Values = NO_VALUES): boolean {
  switch (formula.kind) {
    case 'truth':
      return formula.value
    case 'member': {
      const row = valuesOf(formula.args, state, values)
      return row !== undefined && state.has(formula.table, row) !== formula.negated
    }
    case 'closure': {
      const pair = valuesOf(formula.args, state, values)
      return pair !== undefined && inClosure(formula.table, pair, state) !== formula.negated
    }
    case 'equal': {
      const left = valuesOf(formula.left, state, values)
      const right = valuesOf(formula.right, state, values)
      if (!left || !right) return false
      return left.every((name, position) => name === right[position]) !== formula.negated
    }
    case 'call': {
      const args = valuesOf(formula.args, state, values)
      return args !== undefined && holds(formula.definition.body, state, bindAll(formula.definition.parameters, args))
    }
    case 'not':
      return !holds(formula.body, state, values)
    case 'initially':
      return holds(formula.body, state.initial, values)
    case 'and':
      return formula.parts.every((part) => holds(part, state, values))
    case 'or':
      return formula.parts.some((part) => holds(part, state, values))
    case 'implies':
      return !holds(formula.premise, state, values) || holds(formula.conclusion, state, values)
    case 'exists':
      return findValues(formula.variables, state, values, (inner) => holds(formula.body, state, inner)) !== undefined
    case 'forall':
      return findValues(formula.variables, state, values, (inner) => !holds(formula.body, state, inner)) === undefined
  }
}

/** Values of the outer `exists` that make the formula true, if it is. */
export function example(formula: Formula, state: State): Values | undefined {
  const { variables, body } = peel('exists', formula)
  return findValues(variables, state, NO_VALUES, (values) => holds(body, state, values))
}

/** Values of the outer `forall` that make the formula false, if it is. */
export function counterexample(formula: Formula, state: State): Values | undefined {
  const { variables, body } = peel('forall', formula)
  return findValues(variables, state, NO_VALUES, (values) => !holds(body, state, values))
}
