import {
  type Arg,
  type Condition,
  conjoin,
  eachLiteral,
  type Literal,
  type Operator,
  Slots,
} from '../../compile/conditions'
import { Regression } from '../../compile/regress'
import { copyQuery } from '../../compile/substitute'
import type { Budget } from '../../core/budget'
import type { CDG } from '../../graph/cdg'
import { CountRegression } from './count-steps'
import type { Draft, StateSet } from './state-set'

/** A fact whose coming, or going, may lead into a set of states. */
interface Trigger {
  readonly literal: Literal
  readonly positive: boolean
}

/** A step into a set of states from outside it changes one of these. Their order depends only on the conditions' shape. */
function triggersOf(conditions: readonly Condition[]): Trigger[] {
  const triggers: Trigger[] = []
  for (const condition of conditions) {
    eachLiteral(condition, (literal, positive) => literal.dynamic && triggers.push({ literal, positive }))
  }
  return triggers
}

/** The states from which the operator leads into the set of states, by way of its trigger with that number. */
function predecessors(states: StateSet, number: number, operator: Operator, budget: Budget): Draft[] {
  const slots = new Slots(operator.slots)
  const after = copyQuery(states, slots)
  const { literal, positive } = triggersOf(after.conditions)[number] as Trigger
  // Under a quantifier, a change for any value of its variables counts.
  const anyValue = new Map(literal.free.flatMap((arg) => (after.locals.includes(arg) ? [] : [[arg, slots.next()]])))
  const args = literal.args.map((arg): Arg => anyValue.get(arg) ?? arg)
  const regression = new Regression(operator.effects, slots, budget)
  const hits = regression.hits({ relation: literal.relation, args }, positive)
  if (hits.length === 0) return []
  const before = conjoin([
    operator,
    new CountRegression(regression, slots).query(after),
    { locals: [...anyValue.values()], conditions: [] },
  ])
  return hits.map((hit) => ({ ...conjoin([hit, before]), fresh: operator.fresh, slots: slots.count }))
}

/** Every step into the set of states from outside it is a step of one of these operators, from a state of its draft. */
export function* waysInto(states: StateSet, graph: CDG): Generator<{ draft: Draft; operator: Operator }> {
  for (const [number, { literal, positive }] of triggersOf(states.conditions).entries()) {
    for (const operator of graph.writersOf({ relation: literal.relation, row: literal.args, positive })) {
      for (const draft of predecessors(states, number, operator, graph.task.budget)) yield { draft, operator }
    }
  }
}
