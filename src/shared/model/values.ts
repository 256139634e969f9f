import type { Pattern } from './facts'
import type { Term, Variable } from './model'
import type { State } from './state'

export type Values = ReadonlyMap<Variable, string>

export const NO_VALUES: Values = new Map()

export function nameOf(term: Term, state: State, values: Values): string | undefined {
  if (term.kind === 'element') return term.name
  if (term.kind === 'variable') return values.get(term.variable)
  const args = valuesOf(term.args, state, values)
  return args && state.value(term.table, args)
}

/** The terms' values, or `undefined` where any of them has none. */
export function valuesOf(terms: readonly Term[], state: State, values: Values): string[] | undefined {
  const names = patternOf(terms, state, values)
  return names.includes(undefined) ? undefined : (names as string[])
}

/** The terms' values, with a gap for each that has none. */
export function patternOf(terms: readonly (Term | undefined)[], state: State, values: Values): Pattern {
  return terms.map((term) => term && nameOf(term, state, values))
}

export function bindAll(variables: readonly Variable[], names: readonly string[]): Values {
  return new Map(variables.map((variable, position) => [variable, names[position] as string]))
}
