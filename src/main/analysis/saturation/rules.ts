import {
  type Arg,
  all,
  type Condition,
  conjoin,
  type Effect,
  effectVariables,
  isMembership,
  isVariable,
  type Literal,
  literal,
  type Operator,
  type Query,
} from '../compile/conditions'
import { ANY } from '../core/atoms'
import type { Approximation } from './approximation'
import { storedPart, type Wildcards } from './bounds'
import { GrowingRelation } from './tables'

/** A Datalog rule. Its body is in the model's own relations, and its variables are the operator's. */
export interface Rule {
  readonly operator: Operator
  readonly body: Query
  readonly head: GrowingRelation
  readonly args: readonly Arg[]
  /** Absent in the rule for the leak, and in one that creates: there `args` go on with the new entities. */
  readonly effect?: Effect
  /** For an effect of a creating operator: the creation that it belongs to. */
  readonly creation?: Literal
}

/** One rule for each of the effects. An operator that creates has one more, whose rows the others read. */
export function rulesOf(operator: Operator, effects: readonly Effect[], approximation: Approximation): Rule[] {
  const ruleFor = (effect: Effect, body: Query, creation?: Literal): Rule => {
    const wildcards = wildcardsOf(effect, [...body.conditions, ...(creation ? [creation] : [])])
    const { rows } = approximation.of(effect.relation).target(wildcards, effect.positive)
    return { operator, body, head: rows, args: storedPart(effect.args, wildcards), effect, creation }
  }
  if (operator.fresh.length === 0) {
    return effects.map((effect) => ruleFor(effect, effect.when ? conjoin([operator, effect.when]) : operator))
  }
  // In the order of the parameters, since the creator usually comes first.
  const args = effectVariables({ ...operator, effects }).sort((a, b) => b - a)
  const head = new GrowingRelation(approximation.clock)
  const creation = literal(head, [...args, ...operator.fresh])
  // Nothing is true of a new entity that could be removed.
  const real = effects.filter(({ args, positive }) => positive || !args.some((arg) => operator.fresh.includes(arg)))
  return [
    { operator, body: operator, head, args },
    ...real.map((effect) => ruleFor(effect, effect.when ?? all(), creation)),
  ]
}

/** A variable is left open where nothing but its set restricts it. */
function wildcardsOf({ args }: Effect, conditions: readonly Condition[]): Wildcards {
  return args.map((arg) => {
    if (arg === ANY) return []
    if (args.length === 1 || !isVariable(arg) || args.indexOf(arg) !== args.lastIndexOf(arg)) return undefined
    const about = conditions.filter(({ free }) => free.includes(arg))
    return about.every(isMembership) ? about.map(({ relation }) => relation) : undefined
  })
}

/** A place where a body reads a growing relation. */
export interface Trigger {
  readonly literal: Literal
  /** The body with only the latest rows in that place, and only the alternatives that lead to it. */
  body(): Query
}

export function triggersOf({ locals, conditions }: Query): Trigger[] {
  return conditions.flatMap((condition, at): Trigger[] => {
    const putIn = (part: Query): Query => conjoin([part, { locals, conditions: conditions.toSpliced(at, 1) }])
    if (condition.kind === 'some') {
      return condition.queries.flatMap(triggersOf).map((inner) => ({ ...inner, body: () => putIn(inner.body()) }))
    }
    if (condition.kind !== 'literal' || !condition.positive || !(condition.relation instanceof GrowingRelation))
      return []
    const { latest } = condition.relation
    return [{ literal: condition, body: () => putIn(all(literal(latest, condition.args))) }]
  })
}
