import {
  type Arg,
  type Condition,
  isMembership,
  isVariable,
  type Literal,
  type Operator,
} from '../../compile/conditions'
import { sameRow } from '../../core/row-map'
import { isAlive, type Vertex } from '../../graph/vertices'
import { type Feature, MOST_FEATURES, toKey } from './features'

const MOST_RIVALS = 64
const MOST_SHARED_FEATURES = 10

export function featureOf({ relation, args }: Literal): Feature {
  return { relation, args: args.map((arg) => (isVariable(arg) ? toKey(arg) : arg)) }
}

export function indexOfFeature(features: readonly Feature[], { relation, args }: Feature): number {
  return features.findIndex((each) => each.relation === relation && sameRow(each.args, args))
}

/** The groups of dynamic clauses that are tied together by variables, the simplest first. Clauses without any form a group, and join each other one. */
export function relatedClauses({ operator, influences }: Vertex, thorough = false): Literal[][] {
  const clauses = operator.conditions.filter(
    (each): each is Literal => each.kind === 'literal' && each.dynamic && !isMembership(each),
  )
  const ground = clauses.filter(({ free }) => free.length === 0)
  const groups = linkedVariables(operator).map((linked) =>
    clauses.filter(({ free }) => linked.includes(free[0] as Arg)),
  )
  const telling = groups.filter((group) => group.length > 0)
  const isRestricted = influences.length > 0 || operator.conditions.some((each) => !each.dynamic && !isMembership(each))
  const isWorthwhile = (group: readonly Literal[]): boolean => group.length > 1 || isRestricted
  const joined = telling.filter((group) => thorough || isWorthwhile(group)).map((group) => [...group, ...ground])
  return [...(ground.length > 1 || joined.length === 0 ? [ground] : []), ...joined]
    .filter(isWorthwhile)
    .map((group) => group.slice(0, MOST_FEATURES))
}

function linkedVariables({ conditions }: Operator): Arg[][] {
  let groups: Arg[][] = []
  for (const { free } of conditions) {
    const touched = groups.filter((group) => free.some((arg) => group.includes(arg)))
    if (free.length === 0 || (touched.length === 1 && free.length === 1)) continue
    groups = [...groups.filter((group) => !touched.includes(group)), [...touched.flat(), ...free]]
  }
  return groups
}

/**
 * The other supporters of the vertex's need that read much the same facts under the very same static
 * conditions, each with its clauses, so that one projection can judge them all.
 */
export function rivalsOf(vertex: Vertex, clauses: readonly Literal[]): Map<Vertex, readonly Literal[]> {
  const fixed = ({ conditions }: Operator): Condition[] => conditions.filter(({ dynamic }) => !dynamic)
  const own = fixed(vertex.operator)
  const shared = new Set(clauses)
  const rivals = new Map<Vertex, readonly Literal[]>()
  const supporters = vertex.serves[0]?.supporters ?? []
  for (const rival of supporters.length <= MOST_RIVALS ? supporters : []) {
    const { operator } = rival
    const overlap = clauses.filter((clause) => operator.conditions.includes(clause))
    if (rival === vertex || !isAlive(rival) || overlap.length < 2 || !sameRow(operator.locals, vertex.operator.locals))
      continue
    const others = fixed(operator)
    if (others.length !== own.length || others.some((condition, at) => condition !== own[at])) continue
    const group = relatedClauses(rival).find((each) => each.includes(overlap[0] as Literal))
    if (!group || new Set([...shared, ...group]).size > MOST_SHARED_FEATURES) continue
    for (const clause of group) shared.add(clause)
    rivals.set(rival, group)
  }
  return rivals
}
