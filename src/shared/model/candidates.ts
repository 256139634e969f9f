import type { Pattern } from './facts'
import { tableOf } from './lookup'
import type { Formula, Table, Term, Variable } from './model'
import type { State } from './state'
import { nameOf, patternOf, type Values, valuesOf } from './values'

/** Names to try for a variable. They may repeat, and `size` is a guess. */
export interface Candidates {
  readonly size: number
  list(): readonly string[]
}

type Closure = Formula & { kind: 'closure' }

const NONE: Candidates = { size: 0, list: () => [] }

function inColumn(table: Table, pattern: Pattern, column: number, state: State): Candidates {
  const size = state.estimate(table, pattern)
  return { size, list: () => state.match(table, pattern).map((row) => row[column] as string) }
}

/** The names that chains lead to from this one, or with `column` 0 those whose chains lead to it. */
export function chainedTo({ table, reflexive }: Closure, name: string, column: 0 | 1, state: State): Set<string> {
  // A relation that is declared static keeps its chains through what has been destroyed.
  const pairs = table.component.declared === 'static' ? state.initial : state
  const neighbours = (each: string): string[] =>
    pairs.match(table, column === 1 ? [each, undefined] : [undefined, each]).map((row) => row[column] as string)
  const reached = new Set(reflexive ? [name] : neighbours(name))
  for (const each of reached) for (const next of neighbours(each)) reached.add(next)
  return reached
}

export function fewest(options: readonly (Candidates | undefined)[]): Candidates | undefined {
  let best: Candidates | undefined
  for (const option of options) if (option && option.size < (best?.size ?? Number.POSITIVE_INFINITY)) best = option
  return best
}

/** All that a variable ranges over, or just `only` if that is among them. */
export function rangeOf({ set, range }: Variable, state: State, values: Values, only?: string): Candidates {
  const { table, keys, column } = range ?? { table: tableOf(set), keys: [], column: 0 }
  const given = valuesOf(keys, state, values)
  if (!given) return NONE
  const pattern = table.columns.map((_, at) => (at === column ? only : given[at]))
  return inColumn(table, pattern, column, state)
}

export function isInRange(variable: Variable, name: string, state: State, values: Values): boolean {
  if (!variable.range) return state.has(tableOf(variable.set), [name])
  return rangeOf(variable, state, values, name).list().length > 0
}

/**
 * Names among which is every value of the variable that can give the formula this truth, whatever the variables
 * without a value turn out to be. Nothing where the facts do not narrow it down.
 */
export function candidates(
  variable: Variable,
  formula: Formula,
  truth: boolean,
  state: State,
  values: Values,
): Candidates | undefined {
  const of = (part: Formula, wanted = truth): Candidates | undefined =>
    candidates(variable, part, wanted, state, values)
  const joined = (needsAll: boolean, parts: readonly (Candidates | undefined)[]): Candidates | undefined => {
    if (needsAll) return fewest(parts)
    if (!parts.every((part) => part !== undefined)) return undefined
    return { size: parts.reduce((sum, { size }) => sum + size, 0), list: () => parts.flatMap(({ list }) => list()) }
  }
  const isSought = (term: Term): boolean => term.kind === 'variable' && term.variable === variable
  const inRows = (table: Table, row: readonly Term[]): Candidates | undefined => {
    const pattern = patternOf(row, state, values)
    if (row.some(isSought)) return inColumn(table, pattern, row.findIndex(isSought), state)
    // A row that cannot be there rules out every value.
    return state.estimate(table, pattern) === 0 && state.match(table, pattern).length === 0 ? NONE : undefined
  }
  // An atom may also be false because a term in it is undefined, which says nothing about any row.
  const isTelling = (terms: readonly Term[]): boolean => truth || terms.every(({ kind }) => kind !== 'apply')

  switch (formula.kind) {
    case 'member':
      return truth !== formula.negated && isTelling(formula.args) ? inRows(formula.table, formula.args) : undefined
    case 'closure': {
      const column = formula.args.findIndex(isSought) as -1 | 0 | 1
      if (column === -1 || truth === formula.negated || !isTelling(formula.args)) return undefined
      const pattern = patternOf(formula.args, state, values)
      const other = pattern[1 - column]
      if (other === undefined || state.estimate(formula.table, pattern) === Number.POSITIVE_INFINITY) return undefined
      const names = [...chainedTo(formula, other, column, state)]
      return { size: names.length, list: () => names }
    }
    case 'equal': {
      const { left, right, negated } = formula
      if (truth === negated || !isTelling([...left, ...right])) return undefined
      const equalTo = (term: Term, other: Term): Candidates | undefined => {
        if (term.kind === 'apply') return inRows(term.table, [...term.args, other])
        const name = isSought(term) ? nameOf(other, state, values) : undefined
        return name === undefined ? undefined : { size: 1, list: () => [name] }
      }
      return fewest(left.flatMap((term, at) => [equalTo(term, right[at] as Term), equalTo(right[at] as Term, term)]))
    }
    case 'call': {
      const { parameters, body } = formula.definition
      const parameter = parameters[formula.args.findIndex(isSought)]
      if (!parameter || !isTelling(formula.args)) return undefined
      const given = patternOf(formula.args, state, values)
      const known = parameters.flatMap((each, at) => (given[at] === undefined ? [] : [[each, given[at]] as const]))
      return candidates(parameter, body, truth, state, new Map(known))
    }
    case 'not':
      return of(formula.body, !truth)
    case 'initially':
      return candidates(variable, formula.body, truth, state.initial, values)
    case 'and':
    case 'or':
      return joined(
        (formula.kind === 'and') === truth,
        formula.parts.map((part) => of(part)),
      )
    case 'implies':
      return joined(!truth, [of(formula.premise, !truth), of(formula.conclusion)])
    case 'exists':
    case 'forall':
      return (formula.kind === 'exists') === truth ? of(formula.body) : undefined
    default:
      return undefined
  }
}
