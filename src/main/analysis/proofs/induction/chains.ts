import {
  type Arg,
  all,
  type Condition,
  literal,
  none,
  type Operator,
  same,
  some,
  variableAt,
} from '../../compile/conditions'
import type { Relation } from '../../core/relations'
import { StatedInvariant } from './stated-invariant'

/** What holds of any relation's chains, so far as first-order conditions can say it. */
export function lawsOfChains(pairs: Relation, chains: Relation): StatedInvariant[] {
  const [x, y, z] = [0, 1, 2].map(variableAt) as [Arg, Arg, Arg]
  const never = (locals: Arg[], ...conditions: Condition[]): Operator => ({
    locals,
    conditions,
    args: [],
    fresh: [],
    effects: [],
    slots: 3,
  })
  const leads = (from: Arg, to: Arg): Condition => some([all(same(from, to)), all(literal(chains, [from, to]))])
  const without = (...conditions: Condition[]): Condition => none({ locals: [z], conditions })
  return [
    never([x, y], literal(pairs, [x, y]), literal(chains, [x, y], false)),
    never([x, y, z], literal(chains, [x, z]), literal(chains, [z, y]), literal(chains, [x, y], false)),
    never([x, y], literal(chains, [x, y]), without(literal(pairs, [x, z]), leads(z, y))),
    never([x, y], literal(chains, [x, y]), without(literal(pairs, [z, y]), leads(x, z))),
  ].map((breach) => new StatedInvariant(undefined, breach))
}
