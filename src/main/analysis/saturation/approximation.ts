import {
  type Aggregate,
  type Arg,
  aggregate,
  all,
  type Condition,
  conjoin,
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
import { EXACT_START, type StartState } from './start-state'
import { type Clock, testOnly } from './tables'

/**
 * Restates conditions over the bounds, in three-valued logic. A condition that holds in some reachable state
 * is `possible`; one that is certain holds in all. Both have the variables of the original.
 */
export class Approximation {
  readonly clock: Clock = { round: 0, horizon: 0 }
  readonly bounds = new Map<Relation, Bounds>()
  private readonly queries = new Map<Query, Query>()
  /** The same bounds, with nothing ever added or removed. */
  private atStart?: Approximation
  /** Two mentions of a summary may be one entity or two. */
  private readonly identical?: Relation
  private readonly summaries?: Relation

  constructor(
    readonly start: StartState,
    readonly isSummary?: (atom: Atom) => boolean,
  ) {
    this.summaries = isSummary && testOnly(([atom]) => isSummary(atom as Atom))
    this.identical = isSummary && testOnly(([first, second]) => first === second && !isSummary(first as Atom))
  }

  of(relation: Relation): Bounds {
    let bounds = this.bounds.get(relation)
    if (!bounds) {
      const mayBeIn = (set: Relation, atom: Atom): boolean => this.possibleMembers(set).has([atom])
      bounds = new Bounds(this.start.possible(relation), this.start.certain(relation), this.clock, mayBeIn)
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

  /** Holds where the query does in the start state, for all members of the classes that it is about. */
  certainAtStart(query: Query): Query {
    this.atStart ??= new Approximation(this.start, this.isSummary)
    return this.atStart.query(query, false)
  }

  private possibleMembers(set: Relation): Relation {
    return set.dynamic ? this.of(set).possible : this.start.possible(set)
  }

  private query({ locals, conditions }: Query, possibly: boolean): Query {
    return { locals, conditions: conditions.flatMap((each) => this.condition(each, possibly)) }
  }

  private condition(condition: Condition, possibly: boolean): Condition | Condition[] {
    const { identical } = this
    if (!condition.dynamic && !identical && this.start === EXACT_START) return condition
    if (condition.kind === 'literal') return this.literal(condition, possibly)
    if (condition.kind === 'same') {
      if (!identical || condition.positive === possibly || !condition.args.every(isVariable)) return condition
      return possibly ? literal(identical, condition.args, false) : [condition, literal(identical, condition.args)]
    }
    if (condition.kind === 'aggregate') return this.aggregate(condition, possibly)
    if (condition.kind === 'some') return some(condition.queries.map((query) => this.query(query, possibly)))
    return none(this.query(condition.queries[0] as Query, !possibly))
  }

  private aggregate(condition: Aggregate, possibly: boolean): Condition | Condition[] {
    const { summaries } = this
    const { test, heads } = condition
    // A chain that passes through a summary may be in pieces.
    if (test === 'chain' && summaries && !possibly) return some([])
    const queries = condition.queries.map((query, at) =>
      this.query(query, test === 'chain' || at === 0 ? possibly : !possibly),
    )
    const bounded = aggregate(condition, queries)
    // Of the side whose rows are only possible, one row with a summary stands for any number.
    const side = possibly ? 0 : 1
    const rows = queries[side]
    if (test === 'chain' || !summaries || !rows) return bounded
    const hasSummary = some((heads[side] as readonly Arg[]).map((arg) => all(literal(summaries, [arg]))))
    const countless = conjoin([rows, all(hasSummary)])
    return possibly ? some([all(bounded), countless]) : [bounded, none(countless)]
  }

  private literal({ relation, args, positive, dynamic }: Literal, possibly: boolean): Condition {
    if (!dynamic) return literal(this.start[positive === possibly ? 'possible' : 'certain'](relation), args, positive)
    const bounds = this.of(relation)
    if (positive !== possibly) return literal(bounds, args, positive)
    if (bounds.adders.length === 1) return literal(bounds.possible, args, positive)
    const ways = bounds.adders.map(({ wildcards, rows }) => {
      const memberships = wildcards.flatMap((sets = [], column) =>
        sets.map((set) => literal(this.possibleMembers(set), [args[column] as Arg])),
      )
      return all(literal(rows, storedPart(args, wildcards)), ...memberships)
    })
    return positive ? some(ways) : none(all(some(ways)))
  }
}
