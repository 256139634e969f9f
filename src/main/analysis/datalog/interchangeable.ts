// When one member of a set does as well as another in a join. The pivot is the literal that a new member was put into.

import { type Arg, type Condition, type Literal, literal } from '../compile/conditions'
import type { Atom, Row } from '../core/atoms'
import type { Partition, Predicate, Tuple } from './predicate'
import { type Head, predicateOf } from './rule'

const OLDER_MEMBERS_TRIED = 8

/** What has been asked of the pivot's member: only sets, or `undefined` once it has played a greater part. */
export type PivotSets = readonly Literal[] | undefined

export function pivotSetsAfter(
  pivot: Literal | undefined,
  sets: PivotSets,
  condition: Condition,
  partition?: Partition,
): PivotSets {
  const member = pivot?.args[0] as Arg
  if (!pivot || !sets || !condition.free.includes(member)) return sets
  if (condition.kind === 'literal' && condition.args.length === 1) return [...sets, condition]
  const isWildcard = (arg: Arg, column: number): boolean => arg !== member || partition?.wildcards[column]?.length === 0
  return (condition.kind === 'literal' && condition.args.every(isWildcard)) || !singlesOut(pivot, condition)
    ? sets
    : undefined
}

/**
 * Whether the condition could hold for the pivot's member and not for an older one. A tuple that stores a guarded
 * value is derived after that value joins the set, so the join for a new member meets only wildcards there.
 */
function singlesOut(pivot: Literal, condition: Condition): boolean {
  const member = pivot.args[0] as Arg
  if (!condition.free.includes(member)) return false
  if ('queries' in condition)
    return condition.queries.some(({ conditions }) => conditions.some((each) => singlesOut(pivot, each)))
  const guards = condition.kind === 'literal' && condition.dynamic ? predicateOf(condition).guards : []
  return condition.args.some((arg, column) => arg === member && !guards[column]?.includes(pivot.relation as Predicate))
}

/** All the sets that a join asks the pivot's member to be in, if neither its heads nor the pending conditions ask more. */
export function interchangeability(
  { pivot, heads }: { readonly pivot?: Literal; readonly heads: readonly Head[] },
  asked: PivotSets,
  pending: readonly Condition[],
): PivotSets {
  if (!pivot || !asked) return undefined
  // In a definition's guarded column, the wildcard tuple is derived whoever is in the set.
  if (heads.some((head) => singlesOut(pivot, literal(head.predicate, head.args)))) return undefined
  return pending.reduce<PivotSets>((sets, condition) => pivotSetsAfter(pivot, sets, condition), asked)
}

/**
 * Whether an earlier member of the predicate is in all of these sets too. A join that asks no more than that of the
 * member can be left out, since the earlier one has had the same join, and is there for every later premise.
 */
export function hasOlderMember(predicate: Predicate, member: Atom, sets: readonly Literal[], horizon: number): boolean {
  const tuples = predicate.partitions[0]?.tuples ?? []
  members: for (let at = 0; at < tuples.length && at < OLDER_MEMBERS_TRIED; at++) {
    const { row } = tuples[at] as Tuple
    if (row[0] === member) return false
    for (const set of sets) if (!holdsFor(set, row, horizon)) continue members
    return true
  }
  return false
}

function holdsFor(set: Literal, row: Row, horizon: number): boolean {
  if (!set.dynamic) return set.relation.has(row) === set.positive
  const predicate = predicateOf(set)
  return predicate.start?.has(row) || (predicate.covering(row)?.id ?? Number.POSITIVE_INFINITY) <= horizon
}
