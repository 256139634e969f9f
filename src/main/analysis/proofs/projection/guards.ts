import {
  type Arg,
  type Condition,
  isMembership,
  isVariable,
  type Literal,
  type Query,
  type Same,
} from '../../compile/conditions'
import { ANY } from '../../core/atoms'
import type { CDG } from '../../graph/cdg'
import type { Need } from '../../graph/vertices'
import { type Equalities, type Feature, isFixed } from './features'

/** Bits that must be set, bits that must be clear, and lists of guards of each of which one must pass. */
interface Test {
  readonly set: number
  readonly clear: number
  readonly others: readonly (readonly Guard[])[]
}

/** A test on a projected state. It passes wherever the condition that it stands for may hold. */
export type Guard = boolean | Test

/** Values for the variables of one scope. */
export type Renaming = ReadonlyMap<Arg, Arg>

export const NO_RENAMING: Renaming = new Map()
const MOST_STATIC_ROWS = 16

const NO_OTHERS: Test['others'] = []

export function passes(guard: Guard, state: number): boolean {
  if (typeof guard === 'boolean') return guard
  if ((state & guard.set) !== guard.set || (state & guard.clear) !== 0) return false
  return guard.others.every((options) => options.some((option) => passes(option, state)))
}

export function allClear(bits: number): Guard {
  return bits === 0 || { set: 0, clear: bits, others: NO_OTHERS }
}

export function both(first: Guard, second: Guard): Guard {
  if (typeof first === 'boolean') return first && second
  if (typeof second === 'boolean') return second && first
  const others = second.others.length > 0 ? [...first.others, ...second.others] : first.others
  return { set: first.set | second.set, clear: first.clear | second.clear, others }
}

function either(guards: readonly Guard[]): Guard {
  const options = guards.filter((guard) => guard !== false)
  if (options.includes(true)) return true
  return options.length > 1 ? { set: 0, clear: 0, others: [options] } : (options[0] ?? false)
}

/** Translates conditions into guards. Whatever the features and the static facts do not decide may hold. */
export class GuardBuilder {
  /** The needs behind the bits that have been tested: their supporters must be part of the projection. */
  readonly used = new Set<Need>()
  /** Where present, gathers the facts about the keys that a condition reads, but that are no features. */
  wishes?: Feature[]
  private readonly row: Arg[] = []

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
    if (condition.kind === 'aggregate') return true
    const solvable = (condition.kind === 'some') === holds
    const guards = condition.queries.map((query) => this.query(query, solvable, renaming))
    return solvable ? either(guards) : guards.reduce(both, true)
  }

  query(query: Query, solvable: boolean, renaming: Renaming): Guard {
    let guard: Guard = true
    if (solvable) for (const each of query.conditions) guard = both(guard, this.condition(each, true, renaming))
    else {
      for (const values of this.instances(query, renaming)) {
        guard = both(guard, either(query.conditions.map((each) => this.condition(each, false, values))))
      }
    }
    return guard
  }

  /** Whether what is known of the keys can still be true under the present equalities. */
  isConsistent(): boolean {
    for (const known of this.given) {
      const isDecided = known.kind === 'same' || known.free.every((key) => !isVariable(this.equalities.find(key)))
      if (isDecided && this.decide(known, this.terms(known.args, NO_RENAMING)) === !known.positive) return false
    }
    return true
  }

  private terms(args: readonly Arg[], renaming: Renaming): Arg[] {
    return args.map((arg) => this.equalities.find(renaming.get(arg) ?? arg))
  }

  private isRow(args: readonly Arg[], row: readonly Arg[]): boolean {
    for (let at = args.length - 1; at >= 0; at--) {
      const arg = args[at] as Arg
      if ((isVariable(arg) ? this.equalities.find(arg) : arg) !== row[at]) return false
    }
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
    const { relation, args } = condition
    const { row, features } = this
    row.length = args.length
    for (let at = 0; at < args.length; at++) {
      const arg = args[at] as Arg
      const term = isVariable(arg) ? this.equalities.find(renaming.get(arg) ?? arg) : arg
      if (!isFixed(term)) return true
      row[at] = term
    }
    if (!relation.dynamic) {
      const known = this.given.find(
        (each) => each.kind === 'literal' && each.relation === relation && this.isRow(each.args, row),
      )
      return (this.decide(condition, row) ?? known?.positive ?? wanted) === wanted
    }
    let index = features.length - 1
    while (
      index >= 0 &&
      !(features[index]?.relation === relation && this.isRow((features[index] as Feature).args, row))
    )
      index--
    if (index < 0 && !this.wishes) return true
    const need = this.graph.needs.find(condition, wanted)
    if (!need) return true
    if (index < 0) {
      // That an entity exists is seldom what stands in the way, and following it multiplies the start states.
      if (!wanted || !isMembership(condition)) this.wishes?.push({ relation, args: row.slice() })
      return true
    }
    this.used.add(need)
    return wanted ? { set: 1 << index, clear: 0, others: NO_OTHERS } : { set: 0, clear: 1 << index, others: NO_OTHERS }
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
