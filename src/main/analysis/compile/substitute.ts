import {
  type Arg,
  aggregate,
  type Condition,
  type Effect,
  literal,
  none,
  type Query,
  type Slots,
  same,
  some,
} from './conditions'

export type Substitution = Map<Arg, Arg>

/** A copy of the query with locals of its own. Those in `substitution` are replaced, and no longer locals. */
export function copyQuery(query: Query, slots: Slots, substitution: Substitution = new Map()): Query {
  const locals = query.locals.flatMap((local) => {
    if (substitution.has(local)) return []
    const renamed = slots.next()
    substitution.set(local, renamed)
    return renamed
  })
  return { locals, conditions: query.conditions.map((condition) => copyCondition(condition, slots, substitution)) }
}

function copyCondition(condition: Condition, slots: Slots, substitution: Substitution): Condition {
  const replace = (arg: Arg): Arg => substitution.get(arg) ?? arg
  switch (condition.kind) {
    case 'literal':
      return literal(condition.relation, condition.args.map(replace), condition.positive)
    case 'same':
      return same(replace(condition.args[0]), replace(condition.args[1]), condition.positive)
    case 'some':
      return some(condition.queries.map((query) => copyQuery(query, slots, new Map(substitution))))
    case 'aggregate': {
      const inner = new Map(substitution)
      const queries = condition.queries.map((query) => copyQuery(query, slots, inner))
      const heads = condition.heads.map((head) => head.map((local) => inner.get(local) as Arg))
      return aggregate({ test: condition.test, heads }, queries)
    }
    case 'none':
      return none(copyQuery(condition.queries[0] as Query, slots, new Map(substitution)))
  }
}

export function copyEffect(effect: Effect, slots: Slots, substitution: Substitution = new Map()): Effect {
  if (!effect.when) return effect
  const when = copyQuery(effect.when, slots, substitution)
  return { ...effect, when, args: effect.args.map((arg) => substitution.get(arg) ?? arg) }
}
