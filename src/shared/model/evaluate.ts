import { type Candidates, candidates, chainedTo, fewest, isInRange, rangeOf } from './candidates'
import { rowKey } from './facts'
import type { Collection, Count, Formula, Term, Variable } from './model'
import { COMPARISONS, numberOf } from './numbers'
import type { State } from './state'
import { bindAll, NO_VALUES, nameOf, type Values, valuesOf } from './values'
import { peel } from './walk'

/**
 * Goes through the values of the variables that give the body this truth, and returns the first that `accepts`
 * takes. To spare trying every combination, it binds next whichever variable the facts narrow down most.
 */
export function findValues(
  { variables, body }: { variables: readonly Variable[]; body: Formula },
  truth: boolean,
  state: State,
  outer: Values,
  accepts: (values: Values) => boolean = () => true,
): Values | undefined {
  const values = new Map(outer)
  const extend = (open: readonly Variable[]): boolean => {
    if (open.length === 0) return holds(body, state, values) === truth && accepts(values)
    // The range `m(a)` is known only once the variables before it have their values.
    const ready = open.filter(({ range }, position) => position === 0 || !range?.keys.length)
    const options = ready.map((each) =>
      fewest([rangeOf(each, state, values), candidates(each, body, truth, state, values)]),
    )
    const best = fewest(options) as Candidates
    const variable = ready[options.indexOf(best)] as Variable
    const rest = open.filter((each) => each !== variable)
    for (const name of new Set(best.list())) {
      if (isInRange(variable, name, state, values) && values.set(variable, name) && extend(rest)) return true
    }
    values.delete(variable)
    return false
  }
  if (!extend(variables)) return undefined
  return new Map(variables.map((variable) => [variable, values.get(variable) as string]))
}

/** Its rows by their keys, or nothing where a term is undefined. */
function contents(collection: Collection, state: State, values: Values): Set<string> | undefined {
  if ('rows' in collection) {
    const rows = collection.rows.map((row) => valuesOf(row, state, values))
    return rows.every((row) => row !== undefined) ? new Set(rows.map(rowKey)) : undefined
  }
  const { table } = collection
  const keys = valuesOf(collection.keys, state, values)
  if (!keys) return undefined
  const pattern = table.columns.map((_, at) => keys[at])
  return new Set(state.match(table, pattern).map((row) => rowKey(row.slice(keys.length))))
}

function quantity(term: Count | Term, state: State, values: Values): number | undefined {
  if (term.kind !== 'count') return numberOf(nameOf(term, state, values))
  let count = 0
  findValues(term, true, state, values, () => {
    count++
    return false
  })
  return count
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
      return (
        pair !== undefined && chainedTo(formula, pair[0] as string, 1, state).has(pair[1] as string) !== formula.negated
      )
    }
    case 'equal': {
      const left = valuesOf(formula.left, state, values)
      const right = valuesOf(formula.right, state, values)
      if (!left || !right) return false
      return left.every((name, position) => name === right[position]) !== formula.negated
    }
    case 'inclusion': {
      const [left, right] = formula.sides.map((side) => contents(side, state, values))
      if (!left || !right) return false
      const isSubset = [...left].every((row) => right.has(row))
      if (formula.operator === 'subset') return isSubset
      return (isSubset && left.size === right.size) === (formula.operator === '=')
    }
    case 'count': {
      const [left, right] = [formula.count, formula.than].map((side) => quantity(side, state, values))
      return left !== undefined && right !== undefined && COMPARISONS[formula.operator](left, right)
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
    case 'iff': {
      const [left, right] = formula.parts.map((part) => holds(part, state, values))
      return left === right
    }
    case 'exists':
      return findValues(formula, true, state, values) !== undefined
    case 'forall':
      return findValues(formula, false, state, values) === undefined
  }
}

/** Values of the outer `exists` that make the formula true, if it is. */
export function example(formula: Formula, state: State): Values | undefined {
  return findValues(peel('exists', formula), true, state, NO_VALUES)
}

/** Values of the outer `forall` that make the formula false, if it is. */
export function counterexample(formula: Formula, state: State): Values | undefined {
  return findValues(peel('forall', formula), false, state, NO_VALUES)
}
