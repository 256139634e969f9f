import { type Aggregate, type Arg, type Condition, isVariable, type Query } from '../../compile/conditions'
import { ANY } from '../../core/atoms'
import type { Relation } from '../../core/relations'

/** Says that a quantity is at least so much. Equal keys stand for the same quantity. */
export interface Bound {
  readonly key: string
  readonly least: number
  /** Whether the quantity is a plain number of rows, and not a difference. */
  readonly isPlain: boolean
}

const relationNumbers = new WeakMap<Relation, number>()
let numbered = 0

function numberOf(relation: Relation): number {
  if (!relationNumbers.has(relation)) relationNumbers.set(relation, numbered++)
  return relationNumbers.get(relation) as number
}

/** Spells out queries so that those which differ only in the names of their locals come out alike. */
function keyOf({ queries, heads }: Pick<Aggregate, 'queries' | 'heads'>, term: (arg: Arg) => Arg): string {
  const names = new Map<Arg, string>()
  const nameOf = (arg: Arg): string => names.get(arg) ?? String(term(arg))
  const ofQuery = ({ locals, conditions }: Query, head: readonly Arg[] = []): string => {
    for (const local of [...head, ...locals]) if (!names.has(local)) names.set(local, `#${names.size}`)
    return `(${head.map(nameOf)};${locals.map(nameOf).sort()}|${conditions.map(ofCondition).sort()})`
  }
  const ofCondition = (each: Condition): string => {
    if (each.kind === 'literal') return `${each.positive} ${numberOf(each.relation)}(${each.args.map(nameOf)})`
    if (each.kind === 'same') return `${each.positive} =(${each.args.map(nameOf).sort()})`
    if (each.kind !== 'aggregate') return `${each.kind}[${each.queries.map((query) => ofQuery(query))}]`
    return `${each.test}[${each.queries.map((query, at) => ofQuery(query, each.heads[at]))}]`
  }
  return queries.map((query, at) => ofQuery(query, heads[at])).join('-')
}

/** How many rows a query has that only lists one column of a static relation, once the others are known. */
function sizeOf({ locals, conditions: [only, other] }: Query, term: (arg: Arg) => Arg): number | undefined {
  if (only?.kind !== 'literal' || other || only.dynamic || !only.positive || locals.length !== 1) return undefined
  const pattern = only.args.map((arg) => (arg === locals[0] ? ANY : term(arg)))
  const isListing = !pattern.some(isVariable) && pattern.filter((arg) => arg === ANY).length === 1
  return isListing ? only.relation.match(pattern).length : undefined
}

/** Nothing for a test of chains. `term` gives what each outer variable is known to equal. */
export function boundOf({ test, queries, heads }: Aggregate, term: (arg: Arg) => Arg): Bound | undefined {
  if (test === 'chain') return undefined
  const offset = queries[1] ? sizeOf(queries[1], term) : 0
  const isPlain = offset !== undefined
  return {
    key: keyOf({ queries: isPlain ? queries.slice(0, 1) : queries, heads }, term),
    least: test + (offset ?? 0),
    isPlain,
  }
}
