import { splitCases } from '../../compile/cases'
import {
  type Aggregate,
  type Arg,
  type Condition,
  isVariable,
  type Literal,
  literal,
  negate,
  none,
  opposites,
  type Query,
  same,
} from '../../compile/conditions'
import { ANY, type Row } from '../../core/atoms'
import type { Budget } from '../../core/budget'
import type { Relation } from '../../core/relations'
import { sameRow } from '../../core/row-map'
import { boundOf } from './count-bounds'
import type { StaticSets } from './static-sets'

/** Values for the locals of a query that is being instantiated. */
export type Values = ReadonlyMap<Arg, Arg>

const NO_VALUES: Values = new Map()
const MOST_CASES = 16

export interface Setting {
  readonly budget: Budget
  readonly sets: StaticSets
  /** The entities that the step is going to create. Nothing is true of them yet. */
  readonly fresh: readonly Arg[]
}

/** One branch of a tableau: what has been assumed about a state. A method that gives `false` has met a contradiction. */
export class Branch {
  /** With each variable replaced by what it equals. */
  literals: Literal[] = []
  unequal: (readonly [Arg, Arg])[] = []
  /** Of each list, one query has a solution. */
  choices: (readonly Query[])[] = []
  /** These have no solution. */
  universals: Query[] = []
  /** Aggregates, which are only ever compared with each other. */
  tests: { readonly test: Aggregate; readonly holds: boolean }[] = []
  merged = new Map<Arg, Arg>()
  /** The instances of universals and lemmas that have been assumed. */
  instances = new Set<string>()

  constructor(readonly setting: Setting) {}

  copy(): Branch {
    this.setting.budget.tick(2 + ((this.literals.length + this.instances.size) >> 2))
    const other = new Branch(this.setting)
    other.literals = this.literals.slice()
    other.unequal = this.unequal.slice()
    other.choices = this.choices.slice()
    other.universals = this.universals.slice()
    other.tests = this.tests.slice()
    other.merged = new Map(this.merged)
    other.instances = new Set(this.instances)
    return other
  }

  /** All but the choices. */
  get conditions(): Condition[] {
    const unequal = this.unequal.map(([first, second]) => same(first, second, false))
    const tests = this.tests.map(({ test, holds }) => (holds ? test : negate(test)))
    return [...this.literals, ...unequal, ...this.universals.map(none), ...tests]
  }

  term(arg: Arg, values = NO_VALUES): Arg {
    let term = values.get(arg) ?? arg
    for (let next = this.merged.get(term); next !== undefined; next = this.merged.get(term)) term = next
    return term
  }

  assumeAll(conditions: readonly Condition[]): boolean {
    return conditions.every((condition) => this.assume(condition))
  }

  /** Drops the options that cannot hold, and takes each that is the last of its choice. */
  propagate(): boolean {
    for (let isSettled = false; !isSettled; ) {
      isSettled = true
      const { choices } = this
      this.choices = []
      for (const choice of choices) {
        const truths = choice.map((option) => this.truthOfAll(option.conditions))
        if (truths.includes(true)) continue
        const [first, second] = choice.filter((_, at) => truths[at] !== false)
        if (second) this.choices.push(choice.filter((_, at) => truths[at] !== false))
        else if (first && this.assumeAll(first.conditions)) isSettled = false
        else return false
      }
    }
    // Counts may have become comparable since they were assumed.
    return this.tests.every((each) => this.truthOfCount(each.test, NO_VALUES, each) !== !each.holds)
  }

  /** Whether the condition is known to hold, or to fail. */
  truthOf(condition: Condition, values = NO_VALUES): boolean | undefined {
    this.setting.budget.tick()
    if (condition.kind === 'literal' || condition.kind === 'same') {
      const row = condition.args.map((arg) => this.term(arg, values))
      const truth =
        condition.kind === 'same' ? this.areEqual(row[0] as Arg, row[1] as Arg) : this.has(condition.relation, row)
      return truth === undefined ? undefined : truth === condition.positive
    }
    if (condition.kind === 'aggregate') return this.truthOfCount(condition, values)
    const truths = condition.queries.map(({ conditions }) => this.truthOfAll(conditions, values))
    if (truths.includes(true)) return condition.kind === 'some'
    return truths.includes(undefined) ? undefined : condition.kind === 'none'
  }

  private truthOfCount(count: Aggregate, values: Values, except?: unknown): boolean | undefined {
    const asked = boundOf(count, (arg) => this.term(arg, values))
    if (!asked) return undefined
    this.setting.budget.tick(4 * (1 + this.tests.length))
    if (asked.isPlain && asked.least <= 0) return true
    if (asked.least > 0 && this.truthOfAll(count.queries[0]?.conditions ?? [], values) === false) return false
    for (const each of this.tests) {
      const known = each === except ? undefined : boundOf(each.test, (arg) => this.term(arg))
      if (known?.key === asked.key && (each.holds ? known.least >= asked.least : known.least <= asked.least))
        return each.holds
    }
    return undefined
  }

  private truthOfAll(conditions: readonly Condition[], values = NO_VALUES): boolean | undefined {
    let truth: true | undefined = true
    for (const condition of conditions) {
      const own = this.truthOf(condition, values)
      if (own === false) return false
      truth &&= own
    }
    return truth
  }

  private areEqual(first: Arg, second: Arg): boolean | undefined {
    if (first === second) return true
    const { fresh } = this.setting
    const isNamed = (arg: Arg): boolean => !isVariable(arg) || fresh.includes(arg)
    if (isNamed(first) && isNamed(second)) return false
    for (const [a, b] of this.unequal) if (a === first ? b === second : a === second && b === first) return false
    return undefined
  }

  private has(relation: Relation, row: Row): boolean | undefined {
    const { fresh, sets } = this.setting
    if (fresh.length > 0 && row.some((arg) => fresh.includes(arg))) return false
    if (!relation.dynamic && !row.some(isVariable)) return relation.has(row)
    const isStaticSet = row.length === 1 && !relation.dynamic
    for (const known of this.literals) {
      if (known.relation === relation) {
        if (sameRow(known.args, row)) return known.positive
        const isRival = known.positive && hasSameKey(relation, known.args, row)
        if (isRival && this.areEqual(known.args.at(-1) as Arg, row.at(-1) as Arg) === false) return false
      } else if (known.positive && isStaticSet && known.args.includes(row[0] as Arg)) {
        const isOwnRange = !known.dynamic && known.relation.table.component.shape === 'set'
        const range = isOwnRange ? known.relation : sets.rangeOf(known.relation, known.args.indexOf(row[0] as Arg))
        const truth = range && sets.compare(range, relation)
        if (truth !== undefined) return truth
      }
    }
    return undefined
  }

  private assume(condition: Condition): boolean {
    const truth = this.truthOf(condition)
    if (truth !== undefined) return truth
    if (condition.kind === 'literal') return this.assumeLiteral(condition)
    if (condition.kind === 'same') {
      const [first, second] = [this.term(condition.args[0]), this.term(condition.args[1])]
      if (condition.positive) return this.merge(first, second)
      this.unequal.push([first, second])
    } else if (condition.kind === 'some') this.choices.push(condition.queries)
    else if (condition.kind === 'none') this.deny(condition.queries[0] as Query)
    else if (condition.kind === 'aggregate') this.tests.push({ test: condition, holds: true })
    return true
  }

  private deny(query: Query): void {
    const [only, other] = query.conditions
    if (query.locals.length === 0 && only?.kind === 'aggregate' && !other) this.tests.push({ test: only, holds: false })
    else if (query.locals.length === 0) this.choices.push(query.conditions.flatMap(opposites))
    else this.universals.push(...splitCases(query, MOST_CASES))
  }

  private assumeLiteral({ relation, args, positive }: Literal): boolean {
    const row = args.map((arg) => this.term(arg))
    const rival =
      positive &&
      this.literals.find((each) => each.positive && each.relation === relation && hasSameKey(relation, each.args, row))
    if (rival) return this.merge(rival.args.at(-1) as Arg, row.at(-1) as Arg)
    this.literals.push(literal(relation, row, positive))
    const rows = positive ? staticRows(relation, row, 1) : undefined
    if (!rows) return true
    const [only] = rows
    return only !== undefined && this.assumeAll(row.map((arg, at) => same(arg, only[at] as Arg)))
  }

  private merge(first: Arg, second: Arg): boolean {
    const { fresh } = this.setting
    const firstStays =
      !isVariable(first) || fresh.includes(first) || (isVariable(second) && !fresh.includes(second) && first > second)
    const gone = firstStays ? second : first
    this.merged.set(gone, firstStays ? first : second)
    const changed = [
      ...this.literals.filter(({ args }) => args.includes(gone)),
      ...this.unequal.filter((pair) => pair.includes(gone)).map(([a, b]) => same(a, b, false)),
    ]
    this.literals = this.literals.filter(({ args }) => !args.includes(gone))
    this.unequal = this.unequal.filter((pair) => !pair.includes(gone))
    return this.assumeAll(changed)
  }
}

/** Whether two rows of a map are about the same arguments. */
function hasSameKey({ table, aspect }: Relation, first: Row, second: Row): boolean {
  if (table.component.shape !== 'function' || aspect === 'closure') return false
  for (let at = first.length - 2; at >= 0; at--) if (first[at] !== second[at]) return false
  return true
}

/** The rows of a static relation that fit the atoms among the terms, where there are at most so many. */
export function staticRows(relation: Relation, terms: Row, most: number): Row[] | undefined {
  const pattern = terms.map((arg) => (isVariable(arg) ? ANY : arg))
  if (relation.dynamic || relation.count(pattern) > most) return undefined
  const rows = relation.match(pattern)
  return rows.length > most ? undefined : rows.map(({ row }) => row)
}
