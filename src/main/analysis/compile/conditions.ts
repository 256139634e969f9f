import type { Command } from '../../../shared/model/model'
import { ANY, type Row } from '../core/atoms'
import type { Relation, StoredRelation } from '../core/relations'

/** An atom (0 and up), `ANY`, or a variable (below `ANY`). */
export type Arg = number

/** The value of each variable by its slot, `ANY` while it is unbound. */
export type Binding = number[]

export const isVariable = (arg: Arg): boolean => arg < ANY
export const slotOf = (variable: Arg): number => -2 - variable
export const variableAt = (slot: number): Arg => -2 - slot
export const resolve = (arg: Arg, binding: Row): number => (arg < ANY ? (binding[-2 - arg] as number) : arg)

export function resolveAll(args: Row, binding: Row): number[] {
  const row = args.slice()
  for (let at = 0; at < row.length; at++) row[at] = resolve(row[at] as Arg, binding)
  return row
}

/** Binds the variables among `args` to the row's atoms, leaving gaps alone. On a clash, some stay bound. */
export function unify(args: Row, row: Row, binding: Binding): boolean {
  for (let at = 0; at < args.length; at++) {
    const arg = args[at] as Arg
    const atom = row[at] as number
    if (atom === ANY || arg === ANY) continue
    const value = resolve(arg, binding)
    if (value === ANY) binding[slotOf(arg)] = atom
    else if (value !== atom) return false
  }
  return true
}

interface Common {
  /** The variables that it takes from outside. */
  readonly free: readonly Arg[]
  /** Whether it reads a relation that can change. */
  readonly dynamic: boolean
}

export interface Literal extends Common {
  readonly kind: 'literal'
  readonly relation: Relation
  readonly args: readonly Arg[]
  readonly positive: boolean
}

export interface Same extends Common {
  readonly kind: 'same'
  readonly args: readonly [Arg, Arg]
  readonly positive: boolean
}

/** `some` holds where one of the queries has a solution, `none` where its one query has none. */
export interface Compound extends Common {
  readonly kind: 'some' | 'none'
  readonly queries: readonly Query[]
}

/**
 * A test of all the solutions of some queries, which first-order conditions cannot make. It binds nothing.
 * Only the solver can decide it, so any other method must allow for both outcomes.
 */
export interface Aggregate extends Common {
  readonly kind: 'aggregate'
  /**
   * `chain`: pairs of the first query lead from the one value of the second to the one value of the third.
   * A number: the first query has at least so many rows more than the second, if there is one.
   */
  readonly test: 'chain' | number
  readonly queries: readonly Query[]
  /** For each query, the locals whose values make up a row. */
  readonly heads: readonly (readonly Arg[])[]
}

export type Condition = Literal | Same | Compound | Aggregate

/** There are values for `locals` that meet all conditions. No two queries share a local. */
export interface Query {
  readonly locals: readonly Arg[]
  readonly conditions: readonly Condition[]
}

/** A removal may have `ANY` among its args. The args may use the locals of `when`. */
export interface Effect {
  readonly relation: StoredRelation
  readonly args: readonly Arg[]
  readonly positive: boolean
  readonly when?: Query
}

/**
 * A command, or a special case of one, with its calls and the model's constraints worked in: one
 * precondition and simultaneous effects. A leak is an operator without a command.
 */
export interface Operator extends Query {
  readonly command?: Command
  /** One for each parameter, or for each variable of the leak's outer `exists`. */
  readonly args: readonly Arg[]
  /** The variables for `new` parameters. They are bound before anything is solved, and are not locals. */
  readonly fresh: readonly Arg[]
  readonly effects: readonly Effect[]
  readonly slots: number
  /** Known to have only sure effects, and only memberships and dynamic literals as conditions. */
  readonly isPlain?: true
}

/** Hands out the variables of one operator. */
export class Slots {
  constructor(public count = 0) {}

  next(): Arg {
    return variableAt(this.count++)
  }
}

export function emptyBinding(slots: number): Binding {
  return new Array<number>(slots).fill(ANY)
}

/** The binding, with the values that the solution has for the query's own locals and for no inner one. */
export function withLocals(binding: Binding, { locals }: Query, solution: Binding): Binding {
  const extended = binding.slice()
  for (const local of locals) extended[slotOf(local)] = resolve(local, solution)
  return extended
}

export function variablesOf(args: readonly Arg[]): Arg[] {
  // `slice` drops the spare room that `filter` leaves, which counts when there are very many literals.
  return args.filter((arg, at) => isVariable(arg) && args.indexOf(arg) === at).slice()
}

export function literal(relation: Relation, args: readonly Arg[], positive = true): Literal {
  return { kind: 'literal', free: variablesOf(args), dynamic: relation.dynamic, relation, args, positive }
}

export function same(left: Arg, right: Arg, positive = true): Same {
  return { kind: 'same', free: variablesOf([left, right]), dynamic: false, args: [left, right], positive }
}

function compound<Kind>(kind: Kind, queries: readonly Query[]): Common & { kind: Kind; queries: readonly Query[] } {
  const free = new Set<Arg>()
  for (const { locals, conditions } of queries) {
    for (const condition of conditions) for (const arg of condition.free) if (!locals.includes(arg)) free.add(arg)
  }
  const dynamic = queries.some(({ conditions }) => conditions.some((condition) => condition.dynamic))
  return { kind, free: [...free], dynamic, queries }
}

export const some = (queries: readonly Query[]): Compound => compound('some' as const, queries)
export const none = (query: Query): Compound => compound('none' as const, [query])
export const all = (...conditions: Condition[]): Query => ({ locals: [], conditions })

export function aggregate({ test, heads }: Pick<Aggregate, 'test' | 'heads'>, queries: readonly Query[]): Aggregate {
  return { ...compound('aggregate' as const, queries), test, heads }
}

export function conjoin(queries: readonly Query[]): Query {
  return {
    locals: queries.flatMap(({ locals }) => locals),
    conditions: queries.flatMap(({ conditions }) => conditions),
  }
}

export function negate(condition: Condition): Condition {
  if (condition.kind === 'literal' || condition.kind === 'same') return { ...condition, positive: !condition.positive }
  return condition.kind === 'none' ? some(condition.queries) : none(all(condition))
}

/** The queries of which one has a solution where the condition fails. */
export function opposites(condition: Condition): readonly Query[] {
  if (condition.kind === 'none') return condition.queries
  return [condition.kind === 'some' ? all(...condition.queries.map(none)) : all(negate(condition))]
}

/** Says that a variable is a member of its set, and no more. */
export function isMembership(condition: Condition): condition is Literal & { readonly positive: true } {
  return condition.kind === 'literal' && condition.positive && condition.relation.table.component.shape === 'set'
}

/** Visits each literal, with whether its fact being true helps the condition to hold. */
export function eachLiteral(
  condition: Condition,
  visit: (found: Literal, positive: boolean) => void,
  holds = true,
): void {
  if (condition.kind === 'literal') visit(condition, condition.positive === holds)
  else if (condition.kind !== 'same') {
    for (const [position, { conditions }] of condition.queries.entries()) {
      const hinders =
        condition.kind === 'aggregate' ? condition.test !== 'chain' && position > 0 : condition.kind === 'none'
      for (const inner of conditions) eachLiteral(inner, visit, holds !== hinders)
    }
  }
}

/** The variables whose values decide what the operator does. */
export function effectVariables({ effects, fresh }: Operator): Arg[] {
  const used = effects.flatMap(({ args, when }) => {
    const mentioned = [...args, ...(when?.conditions.flatMap(({ free }) => free) ?? [])]
    return mentioned.filter((arg) => !when?.locals.includes(arg) && !fresh.includes(arg))
  })
  return variablesOf(used)
}
