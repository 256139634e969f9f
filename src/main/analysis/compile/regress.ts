import { ANY } from '../core/atoms'
import type { Budget } from '../core/budget'
import {
  type Arg,
  aggregate,
  all,
  type Condition,
  conjoin,
  type Effect,
  type Literal,
  literal,
  none,
  type Query,
  type Slots,
  same,
  some,
} from './conditions'
import { copyEffect } from './substitute'

/** Whether two lists of args could ever stand for the same row. */
export function mayCoincide(first: readonly Arg[], second: readonly Arg[]): boolean {
  for (let at = first.length - 1; at >= 0; at--) {
    const a = first[at] as Arg
    const b = second[at] as Arg
    if (a >= 0 && b >= 0 && a !== b) return false
  }
  return true
}

function sizeOf({ conditions }: Query): number {
  let size = conditions.length
  for (const each of conditions) if ('queries' in each) for (const query of each.queries) size += sizeOf(query)
  return size
}

/** Says in terms of the state before some effects what holds after them. */
export class Regression {
  constructor(
    readonly effects: readonly Effect[],
    private readonly slots: Slots,
    private readonly budget: Budget,
  ) {}

  query({ locals, conditions }: Query): Query {
    return { locals, conditions: conditions.map((condition) => this.condition(condition)) }
  }

  /** One query for each effect that may add, or remove, the row: it has a solution where that effect does. */
  hits({ relation, args }: Pick<Literal, 'relation' | 'args'>, positive: boolean): Query[] {
    this.budget.tick(this.effects.length)
    return this.effects
      .filter(
        (effect) => effect.relation === relation && effect.positive === positive && mayCoincide(effect.args, args),
      )
      .map((effect) => {
        // A loop that reads what an earlier one wrote holds copies of it, so these grow fast.
        if (effect.when) this.budget.tick(sizeOf(effect.when))
        const copy = copyEffect(effect, this.slots)
        const equalities = copy.args.flatMap((arg, at) => (arg === ANY ? [] : same(arg, args[at] as Arg)))
        return conjoin([copy.when ?? all(), all(...equalities)])
      })
  }

  private condition(condition: Condition): Condition {
    if (!condition.dynamic || condition.kind === 'same') return condition
    if (condition.kind !== 'literal') {
      const queries = condition.queries.map((query) => this.query(query))
      if (condition.kind === 'aggregate') return aggregate(condition, queries)
      return condition.kind === 'some' ? some(queries) : none(queries[0] as Query)
    }
    const [added, removed] = [this.hits(condition, true), this.hits(condition, false)]
    if (added.length + removed.length === 0) return condition
    const holds = some([all(literal(condition.relation, condition.args), ...removed.map(none)), ...added])
    return condition.positive ? holds : none(all(holds))
  }
}

/** One list of simultaneous effects that does what `first` and then `second` do. Both read the state before `first`. */
export function sequence(first: readonly Effect[], second: Regression): Effect[] {
  const surviving = first.map((effect) => {
    const undone = effect.positive ? second.hits(effect, false) : []
    return undone.length > 0 ? { ...effect, when: conjoin([effect.when ?? all(), all(...undone.map(none))]) } : effect
  })
  return [...surviving, ...second.effects]
}
