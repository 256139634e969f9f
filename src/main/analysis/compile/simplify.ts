import type { Budget } from '../core/budget'
import { sameRow } from '../core/row-map'
import {
  type Aggregate,
  type Arg,
  aggregate,
  all,
  type Compound,
  type Condition,
  type Effect,
  isVariable,
  type Literal,
  literal,
  negate,
  none,
  type Operator,
  type Query,
  type Same,
  type Slots,
  same,
  some,
} from './conditions'
import { copyEffect, copyQuery, type Substitution } from './substitute'

/** Gives the cases that a query falls into by its static conditions, where they are few. */
export type Unroll = (query: Query) => Substitution[] | undefined

const TRUE: Query = all()

/** Rewrites to an equivalent form: decides what is static, merges equal variables and flattens. `undefined` is false. */
export class Simplifier {
  private fresh: readonly Arg[] = []
  /** The operator's other parameters, which stand for entities that exist already. */
  private old: readonly Arg[] = []

  constructor(
    private readonly slots: Slots,
    private readonly budget: Budget,
    private readonly substitution: Substitution = new Map(),
    private readonly unroll?: Unroll,
  ) {}

  operator(operator: Operator): Operator | undefined {
    this.fresh = operator.fresh
    this.old = operator.args.filter((arg) => !operator.fresh.includes(arg))
    const query = this.query(operator, [])
    if (!query) return undefined
    const known = query.conditions.filter((condition) => condition.kind === 'literal')
    const effects = operator.effects.flatMap((effect) => this.effects(effect, known))
    const { command, fresh } = operator
    const args = this.replaceAll(operator.args)
    return {
      command,
      args,
      fresh,
      locals: query.locals,
      conditions: query.conditions,
      effects,
      slots: this.slots.count,
    }
  }

  /** `known` literals hold wherever the query is asked. */
  query(query: Query, known: readonly Literal[]): Query | undefined {
    const locals = new Set(query.locals)
    let pending = [...query.conditions]
    for (;;) {
      this.budget.tick(pending.length + 1)
      const merged = this.substitution.size
      const flat = this.flatConditions(pending, locals, known)
      if (!flat) return undefined
      const compounds = pending.filter((each) => 'queries' in each)
      if (this.substitution.size > merged) {
        pending = [...flat, ...compounds]
        continue
      }
      const context = [...known, ...flat.filter((each) => each.kind === 'literal')]
      const kept: Condition[] = []
      for (const condition of compounds) {
        const result =
          condition.kind === 'aggregate'
            ? this.aggregate(condition, context)
            : this.compound(condition as Compound, context)
        if (!result) return undefined
        for (const local of result.locals) locals.add(local)
        kept.push(...result.conditions)
      }
      pending = [...flat, ...kept]
      // What has risen out of a compound may merge further variables.
      if (!kept.some((each) => each.kind === 'literal' || each.kind === 'same')) {
        return { locals: [...locals].filter((local) => !this.substitution.has(local)), conditions: pending }
      }
    }
  }

  /** A `for` over a few static cases becomes an effect for each. */
  private effects(whole: Effect, known: readonly Literal[]): Effect[] {
    const effect = this.effect(whole, known)
    const cases = effect?.when && this.unroll?.(effect.when)
    if (!effect || !cases) return effect ? [effect] : []
    return cases.flatMap((values) => this.effect(copyEffect(effect, this.slots, values), known) ?? [])
  }

  private effect(effect: Effect, known: readonly Literal[]): Effect | undefined {
    const when = this.query(effect.when ?? TRUE, known)
    if (!when) return undefined
    const { relation, positive } = effect
    return {
      relation,
      args: this.replaceAll(effect.args),
      positive,
      when: when.conditions.length > 0 ? when : undefined,
    }
  }

  private replace(arg: Arg): Arg {
    const replaced = isVariable(arg) ? this.substitution.get(arg) : undefined
    return replaced === undefined ? arg : this.replace(replaced)
  }

  private replaceAll(args: readonly Arg[]): Arg[] {
    return args.map((arg) => this.replace(arg))
  }

  private flatConditions(
    conditions: readonly Condition[],
    locals: ReadonlySet<Arg>,
    known: readonly Literal[],
  ): (Literal | Same)[] | undefined {
    const kept: (Literal | Same)[] = []
    const context = [...known]
    for (const condition of conditions) {
      if (condition.kind !== 'literal' && condition.kind !== 'same') continue
      let result = condition.kind === 'literal' ? this.literal(condition, context) : condition
      if (typeof result !== 'boolean' && result.kind === 'same') result = this.same(result, locals)
      if (result === false) return undefined
      if (result === true) continue
      kept.push(result)
      if (result.kind === 'literal') context.push(result)
    }
    return kept
  }

  private literal(condition: Literal, known: readonly Literal[]): Literal | Same | boolean {
    const { relation, positive } = condition
    const args = this.replaceAll(condition.args)
    if (args.some((arg) => this.fresh.includes(arg))) return !positive
    if (!relation.dynamic && !args.some(isVariable)) return relation.has(args) === positive
    const isFunction = relation.table.component.shape === 'function'
    for (const other of known) {
      if (other.relation !== relation) continue
      if (sameRow(other.args, args)) return other.positive === positive
      if (isFunction && other.positive && sameRow(other.args.slice(0, -1), args.slice(0, -1))) {
        return same(args.at(-1) as Arg, other.args.at(-1) as Arg, positive)
      }
    }
    return sameRow(args, condition.args) ? condition : literal(relation, args, positive)
  }

  private same({ args, positive }: Same, locals: ReadonlySet<Arg>): Same | boolean {
    const [left, right] = this.replaceAll(args) as [Arg, Arg]
    if (left === right) return positive
    if (this.differ(left, right) || this.differ(right, left)) return !positive
    if (!positive || !(locals.has(left) || locals.has(right))) return same(left, right, positive)
    // The later variable gives way, so that parameters outlive the variables made for terms.
    if (locals.has(left) && (!locals.has(right) || left < right)) this.substitution.set(left, right)
    else this.substitution.set(right, left)
    return true
  }

  private differ(first: Arg, second: Arg): boolean {
    if (!isVariable(second)) return !isVariable(first) || this.fresh.includes(first)
    return this.fresh.includes(first) && (this.fresh.includes(second) || this.old.includes(second))
  }

  private compound({ kind, queries }: Compound, known: readonly Literal[]): Query | undefined {
    const options = queries.flatMap((query) => this.options(this.query(query, known)))
    if (kind === 'none') {
      const denials = options.flatMap((option) => this.unrolled(option, known)).map(deny)
      return denials.includes(undefined) ? undefined : all(...(denials as Condition[][]).flat())
    }
    if (options.some(({ conditions }) => conditions.length === 0)) return TRUE
    return options.length > 1 ? all(some(options)) : options[0]
  }

  /** The heads must stay variables, so they are passed off as coming from outside. */
  private aggregate(condition: Aggregate, known: readonly Literal[]): Query {
    const queries = condition.queries.map(({ locals, conditions }, position): Query => {
      const head = condition.heads[position] as readonly Arg[]
      const simple =
        this.query({ locals: locals.filter((local) => !head.includes(local)), conditions }, known) ?? all(some([]))
      return { locals: [...head, ...simple.locals], conditions: simple.conditions }
    })
    return all(aggregate(condition, queries))
  }

  /** The alternatives of a query that is nothing but a `some`, and otherwise the query itself. */
  private options(query: Query | undefined): readonly Query[] {
    if (!query) return []
    const [only, other] = query.conditions
    return only?.kind === 'some' && !other && query.locals.length === 0 ? only.queries : [query]
  }

  private unrolled(query: Query, known: readonly Literal[]): readonly Query[] {
    const cases = query.conditions.some(({ dynamic }) => dynamic) ? this.unroll?.(query) : undefined
    if (!cases) return [query]
    return cases.flatMap((values) => this.options(this.query(copyQuery(query, this.slots, values), known)))
  }
}

/** Conditions that hold where the simplified query has no solution. */
function deny(query: Query): Condition[] | undefined {
  const { locals, conditions } = query
  if (conditions.length === 0) return undefined
  if (locals.length > 0) return [none(query)]
  const alternatives = conditions.flatMap((condition): readonly Query[] => {
    if (condition.kind === 'none') return condition.queries
    return condition.kind === 'some'
      ? [all(...condition.queries.flatMap((option) => deny(option) ?? []))]
      : [all(negate(condition))]
  })
  const [only, other] = alternatives
  return only && !other && only.locals.length === 0 ? [...only.conditions] : [some(alternatives)]
}
