import type { Table } from '../../../shared/model/model'
import {
  all,
  type Condition,
  conjoin,
  isVariable,
  type Literal,
  literal,
  negate,
  none,
  type Query,
  some,
} from '../compile/conditions'
import type { Store } from '../compile/store'
import { ANY, type Atom, type Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import type { RowMap } from '../core/row-map'
import { Predicate } from './predicate'
import { auxiliaryTable, StaticRelation, testOf } from './static-relation'

/** What relaxing one body has taken for granted. */
export interface Assumed {
  readonly negates: Set<Predicate>
  isInexact: boolean
}

/**
 * The delete relaxation of a model's conditions: they are restated so that no new fact can make them false. A
 * condition that holds in some reachable state then holds once all facts have been derived, which makes "safe" sound.
 */
export class Relaxation {
  /** Each stands for all the entities that one `new` parameter creates. */
  readonly summaries = new Set<Atom>()
  /** Facts that are taken to have come for good, so that no step may rely on their absence. See `orders.ts`. */
  present = new Map<Predicate, RowMap<{ readonly row: Row }>>()
  private readonly statics = new Map<Relation, StaticRelation>()
  private readonly added = new Map<Relation, Predicate>()
  private readonly removed = new Map<Relation, Predicate>()
  /** Two mentions of a summary may be one entity or two. */
  private readonly identical = testOf('=', ([a, b]) => a === b && !this.summaries.has(a as Atom))
  private readonly summary = testOf('new', ([atom]) => this.summaries.has(atom as Atom))

  constructor(
    private readonly store: Store,
    private readonly isRemovable: (table: Table) => boolean,
    private readonly isDefinition: (table: Table) => boolean,
  ) {}

  predicate(relation: Relation, positive = true): Predicate {
    const known = positive ? this.added : this.removed
    let predicate = known.get(relation)
    if (!predicate) {
      const { table } = relation
      const isEmpty = !positive || relation.count(table.columns.map(() => ANY)) === 0
      const kind = !positive
        ? 'removed'
        : this.isDefinition(table)
          ? 'definition'
          : table.closureOf
            ? 'auxiliary'
            : 'table'
      predicate = positive
        ? new Predicate(kind, table, isEmpty ? undefined : this.atStart(relation))
        : new Predicate(kind, auxiliaryTable(`not ${table.component.name}`))
      known.set(relation, predicate)
    }
    return predicate
  }

  possible({ locals, conditions }: Query, assumed: Assumed): Query {
    return { locals, conditions: conditions.flatMap((each) => this.possibleCondition(each, assumed)) }
  }

  atStart(relation: Relation): StaticRelation {
    let known = this.statics.get(relation)
    if (!known) {
      known = new StaticRelation(relation)
      this.statics.set(relation, known)
    }
    return known
  }

  private possibleCondition(condition: Condition, assumed: Assumed): Condition | Condition[] {
    switch (condition.kind) {
      case 'literal':
        if (!condition.dynamic) return literal(this.atStart(condition.relation), condition.args, condition.positive)
        return condition.positive
          ? literal(this.predicate(condition.relation), condition.args)
          : this.absence(condition, assumed)
      case 'same':
        return this.summaries.size > 0 && !condition.positive && condition.args.every(isVariable)
          ? literal(this.identical, condition.args, false)
          : condition
      case 'some':
        return some(condition.queries.map((query) => this.possible(query, assumed)))
      case 'none':
        return this.forall(condition.queries[0] as Query, assumed)
      case 'aggregate':
        if (!condition.dynamic && this.summaries.size === 0) return condition
        assumed.isInexact = true
        return []
    }
  }

  /** A row can be absent if the start state lacks it, or once a step has removed it. */
  private absence({ relation, args }: Literal, assumed: Assumed): Condition | Condition[] {
    const { table } = relation
    const predicate = this.predicate(relation)
    assumed.negates.add(table.closureOf ? this.predicate(this.store.relation(table.closureOf)) : predicate)
    if (table.closureOf && this.isRemovable(table.closureOf)) {
      assumed.isInexact = true
      return []
    }
    const isThere = (row: Row): boolean =>
      predicate.start?.has(row) === true || this.present.get(predicate)?.get(row) !== undefined
    const lacked = literal(testOf(table.component.name, isThere), args, false)
    if (table.closureOf || !this.isRemovable(table)) return lacked
    return some([all(lacked), all(literal(this.predicate(relation, false), args))])
  }

  /** Each solution that the query has by the start state's facts must lose one of its dynamic conditions. */
  private forall(query: Query, assumed: Assumed): Condition | Condition[] {
    const changing = query.conditions.filter(({ dynamic }) => dynamic)
    const range = query.conditions.flatMap((each) => {
      if (!each.dynamic) return this.certain(each, assumed)
      return each.kind === 'literal' && each.positive ? literal(this.atStart(each.relation), each.args) : []
    })
    if (changing.length === 0) return none({ locals: query.locals, conditions: range })
    const escapes = changing.map((each) => this.possible(opposite(each), assumed))
    if (escapes.some(({ conditions }) => conditions.length === 0)) {
      assumed.isInexact = true
      return []
    }
    const [only, other] = escapes
    const body = only && !other ? only : all(some(escapes))
    return none({ locals: query.locals, conditions: [...range, none(body)] })
  }

  /** For a static condition: it holds whichever entities the summaries stand for. */
  private certain(condition: Condition, assumed: Assumed): Condition | Condition[] {
    const { identical, summary, summaries } = this
    if (condition.kind === 'literal') return this.possibleCondition(condition, assumed)
    if (condition.kind === 'same')
      return summaries.size > 0 && condition.positive ? [condition, literal(identical, condition.args)] : condition
    if (condition.kind === 'aggregate')
      return [condition, ...condition.free.map((arg) => literal(summary, [arg], false))]
    if (condition.kind === 'none') return none(this.possible(condition.queries[0] as Query, assumed))
    return some(
      condition.queries.map(({ locals, conditions }) => ({
        locals,
        conditions: conditions.flatMap((each) => this.certain(each, assumed)),
      })),
    )
  }
}

/** Holds where the condition fails. A count may always fail, as far as the relaxation can tell. */
function opposite(condition: Condition): Query {
  if (condition.kind === 'aggregate') return all()
  if (condition.kind === 'none') return condition.queries[0] as Query
  return condition.kind === 'some'
    ? conjoin(condition.queries.map((query) => all(none(query))))
    : all(negate(condition))
}
