import {
  type Arg,
  type Binding,
  type Condition,
  isVariable,
  type Literal,
  literal,
  type Query,
} from '../compile/conditions'
import { ANY, type Row } from '../core/atoms'
import { matches, RowMap } from '../core/row-map'
import { PlanNode, type Purpose } from './plan'
import type { Partition, Predicate } from './predicate'
import { type Head, occurrencesIn, predicateOf, type Rule, slotsOf } from './rule'

/** One way to evaluate a rule: with a new tuple in one place of its body, or without one, on the start state alone. */
export class Trigger {
  private readonly roots = new Map<Partition | undefined, PlanNode>()
  readonly binding: Binding
  private other?: Trigger | null
  /** The work of one evaluation, when it was last made as an `opposite`. */
  usualWork = 4

  constructor(
    readonly rule: Rule,
    /** Of equally cheap steps, that of the lower rank is taken first. */
    readonly rank: number,
    readonly opening: Binding,
    private readonly rest: () => Query,
    private readonly derives: Purpose['derives'],
    readonly literal?: Literal,
  ) {
    this.binding = opening.slice()
  }

  /**
   * The same alternatives of the rule, evaluated from another premise that all of them have. One pass over that
   * premise's tuples stands for this trigger's evaluations with any number of tuples.
   */
  get opposite(): Trigger | undefined {
    if (this.other === undefined) {
      const { locals, conditions } = this.rest()
      const premise = conditions.find(
        (each): each is Literal =>
          each.kind === 'literal' && each.dynamic && !predicateOf(each).start && !predicateOf(each).demand,
      )
      const rest = (): Query => ({
        locals,
        conditions: [this.literal as Literal, ...conditions.filter((each) => each !== premise)],
      })
      const isApart = premise && this.literal && !this.literal.free.some((arg) => premise.free.includes(arg))
      this.other = isApart ? new Trigger(this.rule, this.rank, this.opening, rest, this.derives, premise) : null
    }
    return this.other ?? undefined
  }

  /** The tuple's values must be in the binding. */
  rootFor(partition?: Partition): PlanNode {
    let root = this.roots.get(partition)
    if (!root) {
      const { heads, filters } = this.rule
      const args = this.literal?.args ?? []
      const guards = args.flatMap((arg, column): Condition[] =>
        (partition?.wildcards[column] ?? []).map((set) => literal(set, [arg])),
      )
      const isPivot = args.length === 1 && isVariable(args[0] as Arg) && !partition?.wildcards[0]
      const purpose = { heads, filters, derives: this.derives, pivot: isPivot ? this.literal : undefined }
      root = new PlanNode(purpose, [...guards, ...this.rest().conditions], this.binding)
      this.roots.set(partition, root)
    }
    return root
  }
}

/** The triggers of one predicate, found by the constants in their literals. */
class Dispatch {
  private readonly all: { readonly trigger: Trigger; readonly constants: Row }[] = []
  /** The columns in which any literal has a constant, and the constants that occur there. */
  private readonly telling = new Map<number, Set<number>>()
  private readonly known = new RowMap<{ readonly row: Row; readonly triggers: readonly Trigger[] }>()
  private readonly key: number[] = []
  private columns: readonly (readonly [column: number, constants: ReadonlySet<number>])[] = []

  add(trigger: Trigger): void {
    const constants = (trigger.literal as Literal).args.map((arg) => (isVariable(arg) ? ANY : arg))
    this.all.push({ trigger, constants })
    for (const [column, atom] of constants.entries())
      if (atom !== ANY) this.telling.set(column, (this.telling.get(column) ?? new Set<number>()).add(atom))
    this.columns = [...this.telling]
  }

  triggersFor(row: Row): readonly Trigger[] {
    const { key, columns } = this
    for (let at = 0; at < columns.length; at++) {
      const [column, constants] = columns[at] as (typeof columns)[number]
      const atom = row[column] as number
      // All the values that no literal names behave alike.
      key[at] = atom === ANY || constants.has(atom) ? atom : ANY - 1
    }
    const known = this.known.get(key)
    if (known) return known.triggers
    const fits = (constants: Row): boolean =>
      matches(
        row,
        constants.map((atom, column) => (row[column] === ANY ? ANY : atom)),
      )
    const triggers = this.all.flatMap(({ trigger, constants }) => (fits(constants) ? trigger : []))
    return this.known.add({ row: key.slice(), triggers }).triggers
  }
}

/** Rules, indexed by what they read and by what they give. */
export class RuleSet {
  /** One for each rule. */
  readonly initial: Trigger[] = []
  readonly predicates = new Set<Predicate>()
  private readonly dispatches = new Map<Predicate, Dispatch>()
  private readonly givers = new Map<Predicate, { readonly rule: Rule; readonly head: Head }[]>()

  /** Goals are always ground, since each is reported by name. */
  constructor(
    readonly all: readonly Rule[],
    goal?: Predicate,
  ) {
    for (const [rank, rule] of all.entries()) {
      const derives = rule.heads[0]?.predicate === goal ? 'ground' : 'wildcards'
      const slots = slotsOf(rule)
      // What is derived on demand never changes, so nothing waits for it.
      const occurrences = occurrencesIn(rule.body, slots).filter((each) => !predicateOf(each.literal).demand)
      const opening = Array.from({ length: slots.count }, (_, slot) => rule.opening[slot] ?? ANY)
      this.initial.push(new Trigger(rule, rank, rule.opening, () => rule.body, derives))
      for (const { literal: place, rest } of occurrences) {
        const dispatch = this.dispatches.get(predicateOf(place)) ?? new Dispatch()
        this.dispatches.set(predicateOf(place), dispatch)
        this.predicates.add(predicateOf(place))
        dispatch.add(new Trigger(rule, rank, opening, rest, derives, place))
      }
      for (const head of rule.heads) {
        this.predicates.add(head.predicate)
        if (!this.givers.get(head.predicate)?.push({ rule, head })) this.givers.set(head.predicate, [{ rule, head }])
      }
    }
  }

  triggersFor(predicate: Predicate, row: Row): readonly Trigger[] {
    return this.dispatches.get(predicate)?.triggersFor(row) ?? []
  }

  giving(predicate: Predicate): readonly { readonly rule: Rule; readonly head: Head }[] {
    return this.givers.get(predicate) ?? []
  }
}
