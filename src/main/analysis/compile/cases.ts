import { type Condition, conjoin, type Query } from './conditions'

/**
 * Splits a query at the alternatives that read dynamic facts, as far as that gives at most `most`
 * cases. The cases share their locals, so each belongs in an operator of its own, or is copied.
 */
export function splitCases(query: Query, most: number): Query[] {
  const cases = [query]
  for (let at = 0; at < cases.length; ) {
    const { locals, conditions } = cases[at] as Query
    const fits = (each: Condition): boolean =>
      each.kind === 'some' && each.dynamic && cases.length + each.queries.length - 1 <= most
    const choice = conditions.find(fits)
    if (choice?.kind !== 'some') {
      at++
      continue
    }
    const rest = { locals, conditions: conditions.filter((each) => each !== choice) }
    cases.splice(at, 1, ...choice.queries.map((option) => conjoin([rest, option])))
  }
  return cases
}
