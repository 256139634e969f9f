import { ANY } from '../core/atoms'
import type { Budget } from '../core/budget'
import type { StoredRelation } from '../core/relations'
import {
  type Arg,
  aggregate,
  all,
  conjoin,
  type Effect,
  literal,
  none,
  type Query,
  type Slots,
  same,
  some,
} from './conditions'
import { Regression } from './regress'
import { copyEffect } from './substitute'

/**
 * Keeps the transitive closure of a dynamic relation up to date, as further effects beside those on the relation.
 * Adding one pair changes the closure in a way that first-order conditions can say. For anything else they
 * narrow down which chains can come or go, and an aggregate decides.
 */
export class ClosureKeeper {
  private readonly own: readonly Effect[]

  constructor(
    private readonly pairs: StoredRelation,
    private readonly closure: StoredRelation,
    simultaneous: readonly Effect[],
    private readonly slots: Slots,
    private readonly budget: Budget,
  ) {
    this.own = simultaneous.filter(({ relation }) => relation === pairs)
  }

  effects(): Effect[] {
    const additions = this.own.filter(({ positive }) => positive)
    const removals = this.own.filter(({ positive }) => !positive)
    const isOnePair = ({ args, when }: Effect): boolean => !args.some((arg) => when?.locals.includes(arg))
    const isExact = removals.length === 0
    return [
      ...(isExact ? additions.flatMap((addition) => this.through(addition)) : []),
      ...additions.flatMap((first) =>
        additions.flatMap((last) => (isExact && first === last && isOnePair(first) ? [] : this.between(first, last))),
      ),
      ...removals.map((removal) => this.broken(removal)),
    ]
  }

  /** The chains with just this one new pair in them. */
  private through(addition: Effect): Effect[] {
    return [false, true].flatMap((extendsBack) =>
      [false, true].map((extendsOn): Effect => {
        const { args, when } = copyEffect(addition, this.slots)
        const [a, b] = args as [Arg, Arg]
        const [x, y] = [extendsBack ? this.slots.next() : a, extendsOn ? this.slots.next() : b]
        const parts = [
          ...(when ? [when] : []),
          ...(extendsBack ? [{ locals: [x], conditions: [literal(this.closure, [x, a])] }] : []),
          ...(extendsOn ? [{ locals: [y], conditions: [literal(this.closure, [b, y])] }] : []),
        ]
        return {
          relation: this.closure,
          args: [x, y],
          positive: true,
          when: parts.length > 0 ? conjoin(parts) : undefined,
        }
      }),
    )
  }

  /** The chains whose first new pair comes from one effect, and whose last from another or the same. */
  private between(first: Effect, last: Effect): Effect {
    const [opening, closing] = [copyEffect(first, this.slots), copyEffect(last, this.slots)]
    const [x, y] = [this.slots.next(), this.slots.next()]
    const when = conjoin([
      { locals: [x, y], conditions: [] },
      opening.when ?? all(),
      closing.when ?? all(),
      this.leads(x, opening.args[0] as Arg),
      this.leads(closing.args[1] as Arg, y),
      this.chainAfter(x, y),
    ])
    return { relation: this.closure, args: [x, y], positive: true, when }
  }

  /** The chains through a removed pair that no other way replaces. */
  private broken(removal: Effect): Effect {
    const { args, when: condition } = copyEffect(removal, this.slots)
    const [a, b] = args.map((arg) => (arg === ANY ? this.slots.next() : arg)) as [Arg, Arg]
    const [x, y] = [this.slots.next(), this.slots.next()]
    const locals = [x, y, ...[a, b].filter((_, at) => args[at] === ANY)]
    const when = conjoin([
      { locals, conditions: [literal(this.pairs, [a, b]), literal(this.closure, [x, y])] },
      condition ?? all(),
      this.leads(x, a),
      this.leads(b, y),
      all(none(this.chainAfter(x, y))),
    ])
    return { relation: this.closure, args: [x, y], positive: false, when }
  }

  /** In no steps or more, before the effects. */
  private leads(from: Arg, to: Arg): Query {
    return all(some([all(same(from, to)), all(literal(this.closure, [from, to]))]))
  }

  private chainAfter(from: Arg, to: Arg): Query {
    const pair = [this.slots.next(), this.slots.next()]
    const pairsAfter = new Regression(this.own, this.slots, this.budget).query({
      locals: pair,
      conditions: [literal(this.pairs, pair)],
    })
    const ends = [from, to].map((end): Query => {
      const value = this.slots.next()
      return { locals: [value], conditions: [same(value, end)] }
    })
    return all(aggregate({ test: 'chain', heads: [pair, ...ends.map(({ locals }) => locals)] }, [pairsAfter, ...ends]))
  }
}
