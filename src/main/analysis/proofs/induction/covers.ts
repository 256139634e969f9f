import { type Arg, type Condition, isVariable, negate, Slots } from '../../compile/conditions'
import { copyQuery, type Substitution } from '../../compile/substitute'
import type { Budget } from '../../core/budget'
import { sameRow } from '../../core/row-map'
import type { Prover } from './prover'
import { isFact, type Situation } from './situation'

/** Whether each state of `special` is one of `general`. It may wrongly say no, but never wrongly yes. */
export function covers(general: Situation, special: Situation, prover: Prover, budget: Budget): boolean {
  const wanted = general.conditions.filter(isFact)
  const given = special.conditions.filter(isFact)
  budget.tick(1 + (wanted.length >> 1))
  // The longest rows first, since they bind the most.
  wanted.sort((a, b) => b.args.length - a.args.length)

  const follows = (condition: Condition, slots: number): boolean =>
    special.conditions.some((each) => isAlike(each, condition)) ||
    prover.isContradictory({ ...special, conditions: [...special.conditions, negate(condition)], slots, fresh: [] })

  const extend = (position: number, values: Substitution): boolean => {
    const next = wanted[position]
    if (!next) {
      const slots = new Slots(special.slots)
      const rest = { locals: general.locals, conditions: general.conditions.filter((each) => !isFact(each)) }
      const { conditions } = copyQuery(rest, slots, new Map(values))
      return conditions.every((condition) => follows(condition, slots.count))
    }
    budget.tick(1 + (given.length >> 2))
    if (!next.dynamic && next.free.every((arg) => values.has(arg))) {
      const row = next.args.map((arg) => values.get(arg) ?? arg)
      if (!row.some(isVariable)) return next.relation.has(row) && extend(position + 1, values)
    }
    return given.some((fact) => {
      const more = fact.relation === next.relation && matched(next.args, fact.args, values)
      return more && extend(position + 1, more)
    })
  }
  return extend(0, new Map())
}

function matched(pattern: readonly Arg[], args: readonly Arg[], values: Substitution): Substitution | undefined {
  let more = values
  for (const [at, arg] of pattern.entries()) {
    const value = isVariable(arg) ? more.get(arg) : arg
    if (value === undefined) more = new Map(more).set(arg, args[at] as Arg)
    else if (value !== args[at]) return undefined
  }
  return more
}

function isAlike(first: Condition, second: Condition): boolean {
  if (first.kind === 'literal' && second.kind === 'literal')
    return first.relation === second.relation && first.positive === second.positive && sameRow(first.args, second.args)
  if (first.kind === 'same' && second.kind === 'same')
    return first.positive === second.positive && sameRow(first.args.toSorted(), second.args.toSorted())
  return false
}
