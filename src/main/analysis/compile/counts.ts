import type { Order } from '../../../shared/model/model'
import { type Arg, aggregate, all, conjoin, literal, none, type Query, type Slots, same, some } from './conditions'
import type { Store } from './store'

/** What is counted, with locals of its own at each call: the solutions that differ in `args`. */
export type Rows = () => Query & { readonly args: readonly Arg[] }

type Operator = Order | '=' | '!='

/**
 * Up to here, "at least k" is k different rows, which every method can reason about. Beyond it, ruling that out
 * would take k! tries, so these few rows only stand beside an aggregate, as something for the methods to go on.
 */
const MOST_SPELLED_OUT = 5

/** Every comparison is made of `exceeds(0)`, "at least", and `exceeds(1)`, "more than". */
function compare(operator: Operator, exceeds: (margin: number) => Query): Query {
  const [atLeast, above] = [(): Query => exceeds(0), (): Query => exceeds(1)]
  if (operator === '>=') return atLeast()
  if (operator === '>') return above()
  if (operator === '<') return all(none(atLeast()))
  if (operator === '<=') return all(none(above()))
  return operator === '=' ? conjoin([atLeast(), all(none(above()))]) : all(some([all(none(atLeast())), above()]))
}

function differ(first: readonly Arg[], second: readonly Arg[]): Query {
  return all(some(first.map((arg, at) => all(same(arg, second[at] as Arg, false)))))
}

function surplus(margin: number, ...sides: ReturnType<Rows>[]): Query {
  return all(aggregate({ test: margin, heads: sides.map(({ args }) => args) }, sides))
}

export class CountCompiler {
  constructor(
    private readonly store: Store,
    private readonly slots: Slots,
  ) {
    store.hasCounts = true
  }

  againstNumber(rows: Rows, operator: Operator, number: number): Query {
    return compare(operator, (margin) => {
      const least = number + margin
      if (this.store.counts === 'whole') return surplus(least, rows())
      const few = Array.from({ length: Math.min(least, MOST_SPELLED_OUT) }, rows)
      const differences = few.flatMap(({ args }, at) => few.slice(0, at).map((other) => differ(args, other.args)))
      return conjoin([...(least > MOST_SPELLED_OUT ? [surplus(least, rows())] : []), ...few, ...differences])
    })
  }

  againstCount(rows: Rows, operator: Operator, others: Rows): Query {
    return compare(operator, (margin) => conjoin([surplus(margin, rows(), others()), ...(margin > 0 ? [rows()] : [])]))
  }

  /** A value that is no number is below nothing, and makes the comparison false. */
  againstValue(rows: Rows, operator: Operator, value: Arg): Query {
    const { store, slots } = this
    const { numbers, below } = store.counting()
    const isAbove = (number: number, positive: boolean): Query =>
      all(literal(below, [store.atoms.intern(String(number)), value], positive))
    const exceeds = (margin: number): Query => {
      // Either the rows so far are enough, or there is one more, different from them all.
      const further = (earlier: readonly (readonly Arg[])[]): Query => {
        if (earlier.length === MOST_SPELLED_OUT) return all()
        const row = rows()
        const more = conjoin([row, ...earlier.map((args) => differ(row.args, args)), further([...earlier, row.args])])
        return earlier.length < margin ? more : all(some([isAbove(earlier.length - margin, false), more]))
      }
      const smaller = slots.next()
      const counted = surplus(margin, rows(), {
        ...all(literal(below, [smaller, value])),
        locals: [smaller],
        args: [smaller],
      })
      if (store.counts === 'whole') return counted
      return conjoin([all(some([isAbove(MOST_SPELLED_OUT - margin, false), counted])), further([])])
    }
    return conjoin([all(literal(numbers, [value])), compare(operator, exceeds)])
  }
}
