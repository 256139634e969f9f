import {
  type Arg,
  all,
  type Condition,
  isVariable,
  type Literal,
  literal,
  none,
  type Query,
  some,
} from '../compile/conditions'
import type { Atom } from '../core/atoms'
import type { Relation } from '../core/relations'
import { Bounds, storedPart } from './bounds'
import { type Clock, testOnly } from './tables'

/**
 * Restates conditions over the bounds, in three-valued logic. A condition that holds in some reachable state
 * is `possible`; one that is certain holds in all. Both have the variables of the original.
 */
export class Approximation {
  readonly clock: Clock = { round: 0, horizon: 0 }
  readonly bounds = new Map<Relation, Bounds>()
  private readonly queries = new Map<Query, Query>()
  /** Two mentions of a summary may be one entity or two. */
  private readonly identical?: Relation

  constructor(isSummary?: (atom: Atom) => boolean) {
    this.identical = isSummary && testOnly(([first, second]) => first === second && !isSummary(first as Atom))
  }

  of(relation: Relation): Bounds {
    let bounds = this.bounds.get(relation)
    if (!bounds) {
      bounds = new Bounds(relation, this.clock, (set, atom) => (set.dynamic ? this.of(set).possible : set).has([atom]))
      this.bounds.set(relation, bounds)
    }
    return bounds
  }

  /** Every target must have been made by now. */
  possible(query: Query): Query {
    const known = this.queries.get(query) ?? this.query(query, true)
    this.queries.set(query, known)
    return known
  }

  private query({ locals, conditions }: Query, possibly: boolean): Query {
    return { locals, conditions: conditions.flatMap((each) => this.condition(each, possibly)) }
  }

  private condition(condition: Condition, possibly: boolean): Condition | Condition[] {
    const { identical } = this
    if (!condition.dynamic && !identical) return condition
    if (condition.kind === 'literal') return condition.dynamic ? this.literal(condition, possibly) : condition
    if (condition.kind === 'same') {
      if (!identical || condition.positive === possibly || !condition.args.every(isVariable)) return condition
      return possibly ? literal(identical, condition.args, false) : [condition, literal(identical, condition.args)]
    }
    if (condition.kind === 'some') return some(condition.queries.map((query) => this.query(query, possibly)))
    if (condition.kind === 'none') return none(this.query(condition.queries[0] as Query, !possibly))
    return possibly ? [] : some([])
  }

  private literal({ relation, args, positive }: Literal, possibly: boolean): Condition {
    const bounds = this.of(relation)
    if (positive !== possibly) return literal(bounds, args, positive)
    if (bounds.adders.length === 1) return literal(bounds.possible, args, positive)
    const ways = bounds.adders.map(({ wildcards, rows }) => {
      const memberships = wildcards.flatMap((sets = [], column) =>
        sets.map((set) => literal(set.dynamic ? this.of(set).possible : set, [args[column] as Arg])),
      )
      return all(literal(rows, storedPart(args, wildcards)), ...memberships)
    })
    return positive ? some(ways) : none(all(some(ways)))
  }
}
