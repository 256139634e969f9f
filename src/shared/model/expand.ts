import type { Collection, Formula, Term, Variable } from './model'

/** That each of the terms has a value. */
export function definedness(terms: readonly Term[]): Formula[] {
  return terms.flatMap((term) =>
    term.kind === 'apply' ? { kind: 'equal', left: [term], right: [term], negated: false } : [],
  )
}

export function termsOfCollection(collection: Collection): readonly Term[] {
  return 'rows' in collection ? collection.rows.flat() : collection.keys
}

/** Says the same with `and`, `or`, `not` and quantifiers. The reference interpreter does without this. */
export function expand(formula: Formula & { kind: 'iff' | 'inclusion' }): Formula {
  if (formula.kind === 'iff') {
    const neither = formula.parts.map((body): Formula => ({ kind: 'not', body }))
    return { kind: 'or', parts: [allOf(formula.parts), allOf(neither)] }
  }
  const { operator, sides } = formula
  const [left, right] = sides
  const claim = operator === 'subset' ? subset(left, right) : allOf([subset(left, right), subset(right, left)])
  return allOf([
    ...definedness(sides.flatMap(termsOfCollection)),
    operator === '!=' ? { kind: 'not', body: claim } : claim,
  ])
}

function allOf(parts: readonly Formula[]): Formula {
  return { kind: 'and', parts }
}

function subset(inner: Collection, outer: Collection): Formula {
  if ('rows' in inner) return allOf(inner.rows.map((row) => contains(outer, row)))
  const { table, keys } = inner
  const variables = table.columns
    .map((set, column): Variable => ({ name: 'x', set, range: { table, keys: [], column }, isBlank: true }))
    .slice(keys.length)
  const row = variables.map((variable): Term => ({ kind: 'variable', variable }))
  return {
    kind: 'forall',
    variables,
    body: { kind: 'implies', premise: contains(inner, row), conclusion: contains(outer, row) },
  }
}

function contains(collection: Collection, row: readonly Term[]): Formula {
  if ('table' in collection)
    return { kind: 'member', table: collection.table, args: [...collection.keys, ...row], negated: false }
  return { kind: 'or', parts: collection.rows.map((right) => ({ kind: 'equal', left: row, right, negated: false })) }
}
