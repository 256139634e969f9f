import { type Arg, type Condition, type Literal, type Query, Slots, variablesOf } from '../../compile/conditions'
import { copyQuery } from '../../compile/substitute'

/** The states in which some entities and labels meet all conditions. Its locals are the first of its slots. */
export interface StateSet extends Query {
  readonly slots: number
}

/** A set of states that is being worked out, in the state before a step. */
export interface Draft extends StateSet {
  /** The entities that the step is going to create. */
  readonly fresh: readonly Arg[]
}

export const isFact = (condition: Condition): condition is Literal => condition.kind === 'literal' && condition.positive

/** The variables that stand for something that exists, since a fact mentions them. */
export function anchored(conditions: readonly Condition[]): Arg[] {
  return variablesOf(conditions.filter(isFact).flatMap(({ free }) => free))
}

/** Leaves out what is said of variables that no fact mentions. Fewer conditions mean more states. */
export function stateSetOf(conditions: readonly Condition[]): StateSet {
  const locals = anchored(conditions)
  const kept = conditions.filter(({ free }) => free.every((arg) => locals.includes(arg)))
  const slots = new Slots()
  return { ...copyQuery({ locals, conditions: kept }, slots), slots: slots.count }
}
