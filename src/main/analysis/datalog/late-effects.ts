import { conjoin, type Effect, none, type Operator, type Query, Slots } from '../compile/conditions'
import { Simplifier } from '../compile/simplify'
import { copyEffect } from '../compile/substitute'
import type { Budget } from '../core/budget'

/** Whether the effect's condition reads what can change, and so has to hold at the very time of the step. */
export function isLate({ when }: Effect): boolean {
  return when?.conditions.some(({ dynamic }) => dynamic) === true
}

export interface LateCases {
  /** For each dynamic condition: the operator where that holds, with the effects that are then sure. */
  readonly cases: readonly Operator[]
  /** The operator wherever the sure effects do not come with one of those cases. */
  readonly otherwise: Operator | undefined
  /** Whether one step may be several of these at once, so that a route could pay for it twice. */
  readonly overlap: boolean
}

export function lateCases(operator: Operator, effects: readonly Effect[], budget: Budget): LateCases {
  const relations: unknown[] = []
  const numbered = (key: string, value: unknown): unknown =>
    key === 'relation' ? (relations.includes(value) ? relations.indexOf(value) : relations.push(value) - 1) : value
  const groups = new Map<string, { when: Query; effects: Effect[]; slots: number }>()
  for (const effect of effects.filter(isLate)) {
    // Copies from the same first slot make equal conditions look alike.
    const slots = new Slots(operator.slots)
    const { when, ...sure } = copyEffect(effect, slots)
    const key = JSON.stringify(when, numbered)
    if (!groups.get(key)?.effects.push(sure))
      groups.set(key, { when: when as Query, effects: [sure], slots: slots.count })
  }
  const all = [...groups.values()]
  // Simplifying the two together drops the alternatives of the precondition that the condition rules out.
  const under = (conditions: readonly Query[], own: readonly Effect[], slots: number): Operator | undefined =>
    new Simplifier(new Slots(slots), budget).operator({
      ...operator,
      ...conjoin([operator, ...conditions]),
      effects: [...own, ...effects.filter(({ when }) => !when)],
    })
  const mayCoincide = (one: (typeof all)[number], other: (typeof all)[number]): boolean =>
    one.slots > operator.slots || (one !== other && under([one.when, other.when], [], other.slots) !== undefined)
  const [only, other] = all
  const isSimple =
    only && !other && only.slots === operator.slots && effects.every((each) => !each.when || isLate(each))
  return {
    otherwise: isSimple ? under([{ locals: [], conditions: [none(only.when)] }], [], only.slots) : operator,
    cases: all.flatMap(({ when, effects: own, slots }) => under([when], own, slots) ?? []),
    overlap: all.some((one) => all.some((other) => mayCoincide(one, other))),
  }
}
