import { type Arg, type Condition, isVariable, type Literal, type Query, type Same } from '../../compile/conditions'
import { ANY } from '../../core/atoms'
import type { CDG } from '../../graph/cdg'
import type { Need } from '../../graph/vertices'
import { type Equalities, type Feature, isFixed } from './features'

/** A test on a projected state. It holds wherever the condition it stands for may. */
export type Guard =
  | boolean
  | { readonly bit: number; readonly value: boolean }
  | { readonly all: boolean; readonly parts: readonly Guard[] }

/** Values for the variables of one scope. */
export type Renaming = ReadonlyMap<Arg, Arg>

export const NO_RENAMING: Renaming = new Map()
const MOST_STATIC_ROWS = 16

export function passes(guard: Guard, state: number): boolean {
  if (typeof guard === 'boolean') return guard
  if ('bit' in guard) return ((state & guard.bit) !== 0) === guard.value
  return guard.all ? guard.parts.every((part) => passes(part, state)) : guard.parts.some((part) => passes(part, state))
}

/** All of the guards, or one of them. */
export function join(all: boolean, guards: readonly Guard[]): Guard {
  if (guards.includes(!all)) return !all
  const parts = guards.filter((guard) => guard !== all)
  return parts.length > 1 ? { all, parts } : (parts[0] ?? all)
}

/** Translates conditions into guards. Whatever the features and the static facts do not decide may hold. */
export class GuardBuilder {
  /** The needs behind the bits that have been tested: their supporters must be part of the projection. */
  readonly used = new Set<Need>()
  /** Facts about the keys that a condition read, but that are no features. */
  wishes: Feature[] = []

  constructor(
    private readonly graph: CDG,
    private readonly features: readonly Feature[],
    /** Static conditions that the keys are known to meet. */
    private readonly given: readonly (Literal | Same)[],
    private readonly equalities: Equalities,
  ) {}

  /** A guard for the condition's truth being `holds`. */
  condition(condition: Condition, holds: boolean, renaming: Renaming): Guard {
    if (condition.kind === 'literal') return this.literal(condition, condition.positive === holds, renaming)
    if (condition.kind === 'same') return this.same(condition, condition.positive === holds, renaming)
    const solvable = (condition.kind === 'some') === holds
    return join(
      !solvable,
      condition.queries.map((query) => this.query(query, solvable, renaming)),
    )
  }

  query(query: Query, solvable: boolean, renaming: Renaming): Guard {
    if (solvable)
      return join(
        true,
        query.conditions.map((each) => this.condition(each, true, renaming)),
      )
    const failing = (values: Renaming): Guard =>
      join(
        false,
        query.conditions.map((each) => this.condition(each, false, values)),
      )
    return join(true, this.instances(query, renaming).map(failing))
  }

  /** Whether what is known of the keys can still be true under the present equalities. */
  isConsistent(): boolean {
    return this.given.every((known) => this.decide(known, this.terms(known.args, NO_RENAMING)) !== !known.positive)
  }

  private terms(args: readonly Arg[], renaming: Renaming): Arg[] {
    return args.map((arg) => this.equalities.find(renaming.get(arg) ?? arg))
  }

  private isRow(args: readonly Arg[], row: readonly Arg[]): boolean {
    for (let at = args.length - 1; at >= 0; at--) if (this.equalities.find(args[at] as Arg) !== row[at]) return false
    return true
  }

  /** Whether a static fact or an equality is true of these terms, where that follows from the terms alone. */
  private decide(condition: Literal | Same, row: readonly Arg[]): boolean | undefined {
    if (condition.kind === 'same' && row[0] === row[1]) return true
    if (row.some(isVariable)) return undefined
    return condition.kind === 'literal' && condition.relation.has(row)
  }

  private same(condition: Same, wanted: boolean, renaming: Renaming): Guard {
    const row = this.terms(condition.args, renaming)
    const areKnownToDiffer = this.given.some(
      ({ kind, args, positive }) =>
        kind === 'same' && !positive && (this.isRow(args, row) || this.isRow(args, row.toReversed())),
    )
    return (this.decide(condition, row) ?? (areKnownToDiffer ? false : wanted)) === wanted
  }

  private literal(condition: Literal, wanted: boolean, renaming: Renaming): Guard {
    const { relation } = condition
    const row = this.terms(condition.args, renaming)
    if (!row.every(isFixed)) return true
    if (!relation.dynamic) {
      const known = this.given.find(
        (each) => each.kind === 'literal' && each.relation === relation && this.isRow(each.args, row),
      )
      return (this.decide(condition, row) ?? known?.positive ?? wanted) === wanted
    }
    const need = this.graph.needs.find(condition, wanted)
    if (!need?.supporters) return true
    const index = this.features.findIndex((feature) => feature.relation === relation && this.isRow(feature.args, row))
    if (index < 0) {
      this.wishes.push({ relation, args: row })
      return true
    }
    this.used.add(need)
    return { bit: 1 << index, value: wanted }
  }

  /** Values worth trying for the locals of a query that must have no solution. Any choice of them is sound. */
  private instances(query: Query, renaming: Renaming): Renaming[] {
    this.graph.task.budget.tick(query.conditions.length)
    const isOpen = (arg: Arg): boolean => query.locals.includes(arg) && !renaming.has(arg)
    const open = query.conditions.filter(
      (each): each is Literal => each.kind === 'literal' && each.positive && each.free.some(isOpen),
    )
    for (const { relation, args } of open.toSorted((a, b) => Number(b.dynamic) - Number(a.dynamic))) {
      const pattern = this.terms(args, renaming).map((term, at) => (isOpen(args[at] as Arg) ? ANY : term))
      const known = [...this.features, ...this.given].flatMap((each) =>
        'relation' in each && each.relation === relation ? [each.args] : [],
      )
      const isListable = !relation.dynamic && !pattern.some(isVariable) && relation.count(pattern) <= MOST_STATIC_ROWS
      const rows = [
        ...known.map((each) => this.terms(each, NO_RENAMING)),
        ...(isListable ? relation.match(pattern).map(({ row }) => row) : []),
      ]
      const fitting = rows.filter((row) => pattern.every((term, at) => term === ANY || term === row[at]))
      if (fitting.length === 0) continue
      return fitting.flatMap((row) => {
        const values = args.flatMap((arg, at) => (isOpen(arg) ? [[arg, row[at] as Arg] as const] : []))
        return this.instances(query, new Map([...renaming, ...values]))
      })
    }
    return [renaming]
  }
}
