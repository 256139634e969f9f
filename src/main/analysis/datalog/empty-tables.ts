// A family's model has steps for all that a policy may hold, and most policies have nothing for many of them. Each such
// step would still be compiled, and tried for every new fact. No row is ever added to a static table, so they never run.

import { FactList, NO_FACTS } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import type { Command, Model } from '../../../shared/model/model'
import { all, type Condition, conjoin, type Query, some } from '../compile/conditions'
import { ANY } from '../core/atoms'
import { StaticRelation } from './static-relation'

export function hasEmptyParameter({ parameters }: Command, model: Model): boolean {
  return parameters.some(({ set }) => {
    const members = set.dynamic ? undefined : (model.start.get(tableOf(set)) ?? NO_FACTS)
    return members instanceof FactList && !members.isComputed && members.size === 0
  })
}

/** A view or a closure is not asked, since it may have to work out all of its rows to tell. */
function isOfEmptyTable(condition: Condition): boolean {
  if (condition.kind !== 'literal' || !condition.positive) return false
  const { relation, args } = condition
  const isStored = relation instanceof StaticRelation && !relation.view && relation.aspect !== 'closure'
  return isStored && relation.count(args.map(() => ANY)) === 0
}

/** The query without the alternatives that read an empty static table. `undefined` is false. */
export function withoutEmptyTables({ locals, conditions }: Query): Query | undefined {
  const parts: Query[] = [{ locals, conditions: [] }]
  for (const condition of conditions) {
    const left =
      condition.kind === 'some' ? condition.queries.flatMap((each) => withoutEmptyTables(each) ?? []) : undefined
    if (isOfEmptyTable(condition) || left?.length === 0) return undefined
    parts.push(left?.length === 1 ? (left[0] as Query) : all(left ? some(left) : condition))
  }
  return conjoin(parts)
}
