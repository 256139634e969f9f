import {
  type Aggregate,
  type Arg,
  aggregate,
  all,
  type Condition,
  conjoin,
  eachLiteral,
  none,
  type Query,
  type Slots,
  same,
  some,
} from '../../compile/conditions'
import { mayCoincide, type Regression } from '../../compile/regress'
import { copyQuery } from '../../compile/substitute'
import { ANY, type Row } from '../../core/atoms'
import { sameRow } from '../../core/row-map'

/** Each row that a step may touch triples the cases. */
const MOST_TOUCHED = 2

/** As `Regression`, but a count after the step is the same count before it, plus the rows that come, less those that go. */
export class CountRegression {
  constructor(
    private readonly plain: Regression,
    private readonly slots: Slots,
  ) {}

  query({ locals, conditions }: Query): Query {
    return conjoin([{ locals, conditions: [] }, ...conditions.map((each) => this.condition(each))])
  }

  private condition(condition: Condition): Query {
    if (condition.kind === 'some') return all(some(condition.queries.map((query) => this.query(query))))
    if (condition.kind === 'none') return all(none(this.query(condition.queries[0] as Query)))
    const isCount = condition.kind === 'aggregate' && condition.test !== 'chain' && !readsState(condition.queries[1])
    return isCount ? this.count(condition, condition.test as number) : this.plain.query(all(condition))
  }

  private count(count: Aggregate, least: number): Query {
    const [rows, head] = [count.queries[0] as Query, count.heads[0] as Row]
    const { touched, mayGrow } = this.changesTo(rows, head)
    const before = (test: number): Query => copyQuery(all(aggregate({ ...count, test }, count.queries)), this.slots)
    if (!touched || touched.length > MOST_TOUCHED) {
      // Both follow from the count, and give the prover something to go on.
      const oneRow = least > 0 ? [this.plain.query(copyQuery(rows, this.slots))] : []
      return conjoin([this.plain.query(all(count)), ...oneRow, ...(mayGrow ? [] : [before(least)])])
    }
    const was = (row: Row): Query => copyQuery(rows, this.slots, new Map(head.map((arg, at) => [arg, row[at] as Arg])))
    const is = (row: Row): Query => this.plain.query(was(row))
    const not = (query: Query): Query => all(none(query))
    const from = (position: number, test: number): Query => {
      const row = touched[position]
      if (!row) return before(test)
      const repeats = touched
        .slice(0, position)
        .map((other) => all(...row.map((arg, at) => same(arg, other[at] as Arg))))
      const stays = some([...repeats, conjoin([was(row), is(row)]), conjoin([not(was(row)), not(is(row))])])
      return all(
        some([
          conjoin([...repeats.map(not), not(was(row)), is(row), from(position + 1, test - 1)]),
          conjoin([...repeats.map(not), was(row), not(is(row)), from(position + 1, test + 1)]),
          conjoin([all(stays), from(position + 1, test)]),
        ]),
      )
    }
    return from(0, least)
  }

  /** `touched` has every row that may come or go, where the step's parameters say which those are. */
  private changesTo({ conditions }: Query, head: Row): { touched?: Row[]; mayGrow: boolean } {
    const touched: Row[] = []
    let [isKnown, mayGrow] = [true, false]
    for (const condition of conditions) {
      eachLiteral(condition, (found, helps) => {
        for (const { relation, args, positive, when } of this.plain.effects) {
          if (relation !== found.relation || !mayCoincide(args, found.args)) continue
          const row = head.map((variable) => args[found.args.indexOf(variable)] ?? ANY)
          isKnown &&= row.every((arg) => arg !== ANY && !when?.locals.includes(arg))
          mayGrow ||= positive === helps
          if (!touched.some((other) => sameRow(other, row))) touched.push(row)
        }
      })
    }
    return { touched: isKnown ? touched : undefined, mayGrow }
  }
}

const readsState = (query?: Query): boolean => query?.conditions.some(({ dynamic }) => dynamic) === true
