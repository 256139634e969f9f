import { type Arg, type Condition, isMembership, isVariable, type Literal, type Query } from '../../compile/conditions'
import { ANY, type Row } from '../../core/atoms'
import { type Branch, staticRows, type Values } from './branch'

const MOST_STATIC_ROWS = 16

export interface Matching {
  /** How many conditions of an instance may be neither known to hold nor to fail. */
  readonly mostOpen: number
  /** Whether a fact is tried also where it may only turn out to be equal to what is asked for. */
  readonly isLoose: boolean
  /** Told of the conditions that are still open. Returns true to stop. */
  visit(values: Values, open: readonly Condition[]): boolean
}

/**
 * Finds values for the locals of a query by matching its facts against the branch's (E-matching). Any choice
 * of values is sound, and those are left out with which a condition is known to fail.
 */
export function eachInstance(query: Query, branch: Branch, { mostOpen, isLoose, visit }: Matching): boolean {
  const extend = (values: Values, waiting: readonly Condition[], earlier: readonly Condition[]): boolean => {
    const isUnbound = (arg: Arg): boolean => isVariable(arg) && !values.has(arg) && query.locals.includes(arg)
    const rest: Condition[] = []
    let open = earlier
    for (const condition of waiting) {
      if (condition.free.some(isUnbound)) {
        rest.push(condition)
        continue
      }
      const truth = branch.truthOf(condition, values)
      if (truth === undefined) open = [...open, condition]
      if (truth === false || open.length > mostOpen) return false
    }
    if (rest.length === 0) return visit(values, open)

    let best: { args: Row; rows: readonly Row[]; rank: number } | undefined
    for (const condition of rest) {
      if ((condition.kind !== 'literal' && condition.kind !== 'same') || !condition.positive) continue
      const terms = condition.args.map((arg) => (isUnbound(arg) ? ANY : branch.term(arg, values)))
      const known = terms.find((term) => term !== ANY)
      const rows =
        condition.kind === 'literal'
          ? rowsFor(condition, terms, branch, isLoose)
          : known !== undefined && [[known, known]]
      if (!rows) continue
      // Only a missing dynamic fact rules out every instance: a set or a static table may still fit what is found later.
      const isWeak = isMembership(condition) || (!condition.dynamic && rows.length === 0)
      const rank = rows.length + (isWeak ? (rows.length === 0 ? 2e6 : 1e6) : 0)
      if (!best || rank < best.rank) best = { args: condition.args, rows, rank }
      if (rank === 0) return false
    }
    const { args = [], rows = [] } = best ?? {}
    return rows.some((row) => {
      const more = new Map(values)
      for (const [at, arg] of args.entries()) if (isUnbound(arg)) more.set(arg, row[at] as Arg)
      return extend(more, rest, open)
    })
  }
  return extend(new Map(), query.conditions, [])
}

function rowsFor(wanted: Literal, terms: Row, branch: Branch, isLoose: boolean): readonly Row[] {
  const { relation } = wanted
  branch.setting.budget.tick(1 + (branch.literals.length >> 3))
  const isListable = !terms.some(isVariable)
  const listed = (isListable && staticRows(relation, terms, MOST_STATIC_ROWS)) || []
  if (isMembership(wanted)) {
    const mentioned = branch.literals.flatMap((each) =>
      each.args.filter((_, at) => isMembership(each) || each.relation.table.columns[at] === relation.table.component),
    )
    return [...new Set([...mentioned, ...listed.flat()])].map((term) => [term])
  }
  const fits = (arg: Arg, at: number): boolean => {
    const term = terms[at] as Arg
    return term === ANY || term === arg || (isLoose && (isVariable(term) || isVariable(arg)))
  }
  const assumed = branch.literals.filter((each) => each.relation === relation && each.positive && each.args.every(fits))
  return [...assumed.map(({ args }) => args), ...listed]
}
