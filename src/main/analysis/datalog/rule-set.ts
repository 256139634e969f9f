import {
  type Arg,
  type Binding,
  type Condition,
  isVariable,
  type Literal,
  literal,
  type Query,
} from '../compile/conditions'
import { ANY, type Atom, type Row } from '../core/atoms'
import { type Demand, Dispatch } from './dispatch'
import { PlanNode, type Purpose } from './plan'
import type { Partition, Predicate } from './predicate'
import { type Head, occurrencesIn, predicateOf, type Rule, slotsOf } from './rule'
import { StaticRelation } from './static-relation'
import type { Wanted } from './wanted'

/** One way to evaluate a rule: with a new tuple in one place of its body, or without one, on the start state alone. */
export class Trigger {
  private readonly roots = new Map<Partition | undefined, PlanNode>()
  readonly binding: Binding
  private other: Trigger | null | undefined = undefined
  /** The work of one evaluation, when it was last made as an `opposite`. */
  usualWork = 4
  /** Whether a join was cut off, and has left values in the binding. */
  isDirty = false
  /** Once it is known: the sets of which any member does as well as the tuple's. See `PlanNode.interchangeableIn`. */
  interchangeableIn: readonly Literal[] | undefined = undefined
  /** The rule's heads, with room for their values. */
  readonly heads: readonly (Head & { readonly row: number[] })[]
  readonly cost: number
  /** What the evaluation of this number has noted about the rule. */
  notedIn = 0
  isUsed = true
  wanted: Wanted | undefined = undefined
  private lastPartition: Partition | undefined = undefined
  private lastRoot: PlanNode | undefined = undefined

  constructor(
    readonly rule: Rule,
    /** Of equally cheap steps, that of the lower rank is taken first. */
    readonly rank: number,
    readonly opening: Binding,
    readonly rest: () => Query,
    private readonly purpose: Purpose,
    readonly literal?: Literal,
    /** A `forall` stays in the rest of its body, so one that has failed must be tried again for the next tuple. */
    readonly isUnderForall = false,
  ) {
    this.binding = opening.slice()
    this.heads = rule.heads.map(({ predicate, args }) => ({ predicate, args, row: args.slice() }))
    this.cost = rule.cost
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
      this.other =
        isApart && !this.isUnderForall
          ? new Trigger(this.rule, this.rank, this.opening, rest, this.purpose, premise)
          : null
    }
    return this.other ?? undefined
  }

  /** The tuple's values must be in the binding. */
  rootFor(partition?: Partition): PlanNode {
    if (this.lastRoot && partition === this.lastPartition) return this.lastRoot
    let root = this.roots.get(partition)
    if (!root) {
      const args = this.literal?.args ?? []
      const guards = args.flatMap((arg, column): Condition[] =>
        (partition?.wildcards[column] ?? []).map((set) => literal(set, [arg])),
      )
      // A `forall` needs every member, so no older one can stand in for the one that completes it.
      const isPivot = args.length === 1 && isVariable(args[0] as Arg) && !partition?.wildcards[0] && !this.isUnderForall
      const purpose = isPivot ? { ...this.purpose, pivot: this.literal } : this.purpose
      root = new PlanNode(purpose, [...guards, ...this.rest().conditions], this.binding)
      this.roots.set(partition, root)
      if (isPivot) this.interchangeableIn = root.interchangeableIn
    }
    this.lastPartition = partition
    this.lastRoot = root
    return root
  }
}

const FEW_VALUES = 64
/** A larger table is not gone through to see whether a column has few values. */
const MOST_ROWS = 100_000

/** Rules, indexed by what they read and by what they give. */
export class RuleSet {
  /** One for each rule that the start state alone may meet. */
  readonly initial: Trigger[] = []
  readonly predicates = new Set<Predicate>()
  private readonly readers = new Map<Predicate, Trigger[]>()
  private readonly demands = new Map<Trigger, Demand>()
  private readonly dispatches = new Map<Predicate, Dispatch<Trigger>>()
  private readonly givers = new Map<Predicate, { readonly rule: Rule; readonly head: Head }[]>()

  /** Goals are always ground, since each is reported by name. */
  constructor(
    readonly all: readonly Rule[],
    goal?: Predicate,
  ) {
    for (const [rank, rule] of all.entries()) {
      const { heads, filters } = rule
      const purpose: Purpose = { heads, filters, derives: heads[0]?.predicate === goal ? 'ground' : 'wildcards' }
      const slots = slotsOf(rule)
      // What is derived on demand never changes, so nothing waits for it.
      const occurrences = occurrencesIn(rule.body, slots).filter((each) => !predicateOf(each.literal).demand)
      const opening = Array.from({ length: slots.count }, (_, slot) => rule.opening[slot] ?? ANY)
      if (mayHoldAtStart(rule.body)) this.initial.push(new Trigger(rule, rank, rule.opening, () => rule.body, purpose))
      for (const { literal: place, rest, isUnderForall } of occurrences) {
        const trigger = new Trigger(
          rule,
          rank,
          opening,
          rest,
          isUnderForall ? { ...purpose } : purpose,
          place,
          isUnderForall,
        )
        this.predicates.add(predicateOf(place))
        if (!this.readers.get(predicateOf(place))?.push(trigger)) this.readers.set(predicateOf(place), [trigger])
      }
      for (const head of rule.heads) {
        this.predicates.add(head.predicate)
        if (!this.givers.get(head.predicate)?.push({ rule, head })) this.givers.set(head.predicate, [{ rule, head }])
      }
    }
  }

  triggersFor(predicate: Predicate, row: Row): readonly Trigger[] {
    let dispatch = this.dispatches.get(predicate)
    if (!dispatch) {
      dispatch = new Dispatch(
        (this.readers.get(predicate) ?? []).map((item) => ({ item, demand: this.demandOf(item) })),
      )
      this.dispatches.set(predicate, dispatch)
    }
    return dispatch.itemsFor(row)
  }

  giving(predicate: Predicate): readonly { readonly rule: Rule; readonly head: Head }[] {
    return this.givers.get(predicate) ?? []
  }

  /**
   * The static part of magic sets. A value is of no use where the literal has another constant, where a static
   * table that the body joins it with has few values and lacks it, or where it goes into a definition whose readers have no use for it.
   */
  private demandOf(trigger: Trigger): Demand {
    const known = this.demands.get(trigger)
    if (known) return known
    const { literal: place, rule } = trigger
    const [head] = rule.heads
    const isDefinition = predicateOf(place as Literal).kind === 'definition'
    const tables = (isDefinition ? trigger.rest().conditions : []).filter(isStoredTable)
    const demand = (place as Literal).args.map((arg): ReadonlySet<Atom> | undefined => {
      if (!isVariable(arg)) return new Set([arg])
      const limits = tables.flatMap((table) => fewValuesIn(table, arg) ?? [])
      const isPassedOn = head?.predicate.kind === 'definition' && head.args.includes(arg)
      const further = isPassedOn
        ? (this.readers.get(head.predicate) ?? []).map((reader) => this.demandOf(reader)[head.args.indexOf(arg)])
        : [undefined]
      if (!further.includes(undefined)) limits.push(new Set(further.flatMap((values = new Set()) => [...values])))
      const [first, ...others] = limits
      return first && new Set([...first].filter((atom) => others.every((limit) => limit.has(atom))))
    })
    this.demands.set(trigger, demand)
    return demand
  }
}

function mayHoldAtStart({ conditions }: Query): boolean {
  return conditions.every((condition) => {
    if (condition.kind === 'some') return condition.queries.some(mayHoldAtStart)
    const predicate = condition.kind === 'literal' && condition.dynamic ? predicateOf(condition) : undefined
    return !predicate || !!predicate.start || !!predicate.demand
  })
}

function isStoredTable(condition: Condition): condition is Literal {
  if (condition.kind !== 'literal' || !condition.positive || !(condition.relation instanceof StaticRelation))
    return false
  return !condition.relation.view && condition.relation.count(condition.args.map(() => ANY)) <= MOST_ROWS
}

function fewValuesIn({ args, relation }: Literal, variable: Arg): Set<Atom> | undefined {
  const column = args.indexOf(variable)
  if (column < 0) return undefined
  const values = new Set<Atom>()
  for (const { row } of relation.match(args.map(() => ANY)))
    if (values.add(row[column] as Atom).size > FEW_VALUES) return undefined
  return values
}
