import type { Literal } from '../compile/conditions'
import type { Atom, Row } from '../core/atoms'
import type { Predicate, Tuple } from './predicate'
import { predicateOf } from './rule'

const OLDER_MEMBERS_TRIED = 8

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
