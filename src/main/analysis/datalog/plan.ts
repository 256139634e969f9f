import {
  type Arg,
  type Binding,
  type Condition,
  isMembership,
  isVariable,
  type Literal,
  literal,
  type Query,
  resolve,
  resolveAll,
  variableAt,
  variablesOf,
} from '../compile/conditions'
import { ANY, type Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import type { RowMap } from '../core/row-map'
import { interchangeability, type PivotSets, pivotSetsAfter } from './interchangeable'
import type { Index, Partition } from './predicate'
import { forallParts, type Head } from './rule'
import { type Rows, StaticRelation } from './static-relation'

/** What a join is for. */
export interface Purpose {
  /** Once their variables are bound, one solution is enough. */
  readonly heads: readonly Head[]
  /** Further variables of that kind. */
  readonly wanted?: readonly Arg[]
  /** Whether it derives the heads, so that it can stop at heads that are known, and leave wildcards in them. */
  readonly derives?: 'ground' | 'wildcards'
  /** Whether every choice of premises is wanted. */
  readonly isExhaustive?: boolean
  readonly filters?: readonly Condition[]
  /** The literal that a new member of a set was put into. */
  readonly pivot?: Literal
}

/** One source of rows for a literal: a static relation, or a partition of a predicate. */
export interface Access {
  readonly partition?: Partition
  readonly index?: Index
  /** Pairs of a column and the variable that takes its value. */
  readonly binds: readonly number[]
  /** Pairs of a column and a variable that an earlier column has bound. */
  readonly repeats: readonly number[]
  /** The sets that the values in a partition's wildcard columns must be in. */
  readonly guards: readonly Condition[]
  /** Whether all rows lead the same way, since nothing later reads what they bind. */
  readonly isAnyRowEnough: boolean
  /** The column in which it binds the first value of the head, or -1. */
  readonly gain: number
  next?: PlanNode
  /** For a static relation: each of its listings without the rows that the sets of their variables lack. */
  readonly narrowed?: {
    readonly sets: readonly { readonly column: number; readonly relation: Relation; readonly positive: boolean }[]
    readonly listings: WeakMap<Rows, Rows>
  }
}

/** A condition by which a join can go on. */
export interface Choice {
  readonly condition: Condition
  readonly unbound: readonly Arg[]
  /** For a literal: room for its values. */
  readonly pattern: number[]
  /** Its rank, where that is not the number of rows that match. */
  readonly weight: number | undefined
  /** For a literal that only looks up the value of a static map. */
  readonly map: StaticRelation | undefined
  /** For a view: the column in which it binds the value of the head, or -1. */
  gain?: number
  /** For a literal: its static or start rows first, and then one for each partition. */
  readonly accesses: (Access | undefined)[]
  /** The nodes after it where it has no accesses, and those of its subqueries. */
  readonly nodes: (PlanNode | undefined)[]
}

/** Ranks among the counts of rows. Listing a set narrows nothing down, so it comes last. */
const WEIGHTS = { boundOr: 1.5, keyed: 2, unkeyed: 20, mostOr: 64, forall: 100, set: 1e9, idleSet: 1e12, filter: 1e13 }

interface Path {
  /** For each variable that is left open in a head, the sets that it ranges over. */
  readonly open: ReadonlyMap<Arg, readonly Relation[]>
  readonly pivotSets: PivotSets
  readonly hadHeads: boolean
}

/** What the nodes of all joins with one purpose share. */
interface Plan {
  readonly wanted: readonly Arg[]
  readonly ids: Map<unknown, number>
  readonly nodes: Map<string, PlanNode>
}

const plans = new WeakMap<Purpose, Plan>()

/**
 * A point in a join: what can be tested with the variables bound so far, and the choices for going on. It depends on
 * which variables are bound and not on their values, so it is worked out once, when a join first comes to it.
 */
export class PlanNode {
  readonly tests: { readonly condition: Condition; readonly pattern: number[] }[] = []
  readonly choices: Choice[] = []
  /** A choice that needs no weighing against the others. */
  readonly certain: Choice | undefined = undefined
  /** The first node that has the same left to do once its tests are passed. Only that one has choices. */
  readonly shared: PlanNode
  /** The bound variables that are still to be read. */
  readonly live: readonly Arg[]
  /** Room for their values. */
  readonly key: number[]
  /** Whether a join can come here twice with the same values for those. */
  mayRepeat = false
  /** The values that it has been here with, in the run or the job of that number. */
  visited: { readonly stamp: number; readonly rows: RowMap<{ readonly row: Row }> } | undefined = undefined
  /** Whether the heads have just become ground, so that it pays to see whether they are known. */
  readonly checksHeads: boolean
  /** Those heads, with room for their values. */
  readonly heads: readonly (Head & { readonly pattern: number[] })[]
  readonly isOneSolutionEnough: boolean
  /** Where the pivot's member could be any other of these sets: an older member has then done the same already. */
  readonly interchangeableIn: readonly Literal[] | undefined
  readonly pending: readonly Condition[]
  private readonly path: Path
  private readonly wanted: readonly Arg[]
  private targets?: readonly Partition[]

  constructor(
    readonly purpose: Purpose,
    conditions: readonly Condition[],
    binding: Binding,
    before: Path = { open: new Map(), pivotSets: purpose.pivot && [], hadHeads: false },
  ) {
    const isUnbound = (arg: Arg): boolean => isVariable(arg) && resolve(arg, binding) === ANY
    const isTest = (each: Condition): boolean =>
      (each.kind === 'same' || (each.kind === 'literal' && !each.dynamic)) && !each.free.some(isUnbound)
    const plan = plans.get(purpose) ?? {
      wanted: variablesOf([...purpose.heads.flatMap(({ args }) => args), ...(purpose.wanted ?? [])]),
      ids: new Map(),
      nodes: new Map(),
    }
    plans.set(purpose, plan)
    this.wanted = plan.wanted
    let { pivotSets } = before
    for (const condition of conditions.filter(isTest)) {
      this.tests.push({ condition, pattern: 'args' in condition ? condition.args.slice() : [] })
      pivotSets = pivotSetsAfter(purpose.pivot, pivotSets, condition)
    }
    const open = new Map(before.open)
    this.pending = this.withoutOpen(
      conditions.filter((each) => !isTest(each)),
      open,
      isUnbound,
    )
    const hasHeads = !this.wanted.some(isUnbound)
    this.path = { open, pivotSets, hadHeads: hasHeads }
    this.checksHeads =
      purpose.derives !== undefined && hasHeads && !before.hadHeads && this.pending.length + this.tests.length > 0
    this.heads = this.checksHeads
      ? purpose.heads.map(({ predicate, args }) => ({ predicate, args, pattern: args.slice() }))
      : []
    const isOpenOrBound = (arg: Arg): boolean => !isUnbound(arg) || !this.mentions(arg)
    this.isOneSolutionEnough =
      this.wanted.every(isOpenOrBound) && !(purpose.isExhaustive && this.pending.some(({ dynamic }) => dynamic))
    this.interchangeableIn = interchangeability(purpose, pivotSets, this.pending)
    const live = variablesOf([...this.wanted, ...this.pending.flatMap(({ free }) => free)])
    this.live = live.filter((arg) => !isUnbound(arg))
    this.key = this.live.slice()
    const idOf = (part: unknown): number => plan.ids.get(part) ?? plan.ids.set(part, plan.ids.size).size - 1
    const ids = (parts: readonly unknown[]): string => `${parts.map(idOf).sort()}`
    const name = `${ids(this.pending)} ${this.live.toSorted()} ${pivotSets && ids(pivotSets)} ${[...open].map(([arg, sets]) => `${arg}:${ids(sets)}`)}`
    this.shared = plan.nodes.get(name) ?? this
    const hasForgotten = binding.some((atom, slot) => atom !== ANY && !live.includes(variableAt(slot)))
    this.shared.mayRepeat ||=
      (hasForgotten || this.shared !== this) && this.pending.length > 1 && purpose.derives !== undefined
    if (this.shared !== this) return
    plan.nodes.set(name, this)
    for (const condition of this.pending) {
      const choice = this.choiceOf(condition, binding, isUnbound)
      if (choice) this.choices.push(choice)
    }
    // A view is dear even to count, so a few alternatives that bind its columns come first.
    const readsView = this.choices.some(
      ({ condition }) => condition.kind === 'literal' && 'view' in condition.relation && condition.relation.view,
    )
    const isShortOr = ({ condition, weight = 0 }: Choice): boolean =>
      readsView && condition.kind === 'some' && weight <= WEIGHTS.keyed
    this.certain = this.choices.find((choice) => isCertain(choice, isUnbound)) ?? this.choices.find(isShortOr)
  }

  /** The node once the choice is made, with these conditions in its place. */
  after(choice: Choice, binding: Binding, added: readonly Condition[] = [], partition?: Partition): PlanNode {
    const { condition } = choice
    const isReplaced = condition.kind === 'some' && added.length > 0
    const pivotSets = isReplaced
      ? this.path.pivotSets
      : pivotSetsAfter(this.purpose.pivot, this.path.pivotSets, condition, partition)
    const rest = this.pending.filter((each) => each !== condition)
    // Each value that a wildcard stands for makes another premise, so an exhaustive join wants them all.
    const isOpen = (arg: Arg, column: number): boolean =>
      isVariable(arg) && !!partition?.wildcards[column] && partition.predicate.kind !== 'definition'
    const open = this.purpose.isExhaustive && condition.kind === 'literal' ? condition.args.filter(isOpen) : []
    const purpose =
      open.length > 0 ? { ...this.purpose, wanted: [...(this.purpose.wanted ?? []), ...open] } : this.purpose
    return new PlanNode(purpose, [...added, ...rest], binding, { ...this.path, pivotSets })
  }

  /** The same conditions with more variables bound. */
  again(binding: Binding): PlanNode {
    return new PlanNode(this.purpose, this.pending, binding, { ...this.path, pivotSets: undefined })
  }

  accessTo({ condition, unbound }: Choice, partition?: Partition): Access {
    const { args } = condition as Literal
    const [keys, binds, repeats, guards] = [[] as number[], [] as Arg[], [] as Arg[], [] as Condition[]]
    const bound: Arg[] = []
    for (const [column, arg] of args.entries()) {
      const sets = partition?.wildcards[column]
      if (sets) guards.push(...sets.map((set) => literal(set, [arg])))
      else if (!unbound.includes(arg)) keys.push(column)
      else if (bound.includes(arg)) repeats.push(column, arg)
      else if (bound.push(arg)) binds.push(column, arg)
    }
    const isRead = (arg: Arg): boolean =>
      this.wanted.includes(arg) ||
      [...this.pending, ...guards].some((each) => each !== condition && each.free.includes(arg))
    const isAnyRowEnough = !bound.some(isRead) && !(this.purpose.isExhaustive && condition.dynamic)
    const sets = this.pending.flatMap((each) =>
      each.kind === 'literal' &&
      !each.dynamic &&
      isSet(each) &&
      each !== condition &&
      bound.includes(each.args[0] as Arg)
        ? { column: args.indexOf(each.args[0] as Arg), relation: each.relation, positive: each.positive }
        : [],
    )
    const narrowed = !partition && sets.length > 0 ? { sets, listings: new WeakMap<Rows, Rows>() } : undefined
    return {
      partition,
      index: partition?.indexOn(keys),
      binds,
      repeats,
      guards,
      isAnyRowEnough,
      narrowed,
      gain: args.findIndex((arg, column) => !partition?.wildcards[column] && bound.includes(arg) && this.isGain(arg)),
      next: undefined,
    }
  }

  /** Where the tuples of a join that ends here belong: one partition for each head. */
  targetsFor(binding: Binding): readonly Partition[] {
    this.targets ??= this.purpose.heads.map(({ predicate, args }) =>
      predicate.partitionFor(
        args.map((arg) => (resolve(arg, binding) === ANY ? (this.path.open.get(arg) ?? []) : undefined)),
      ),
    )
    return this.targets
  }

  /** Whether the variable is the first value of the head, or has to equal it. */
  isGain(variable: Arg): boolean {
    const gain = this.purpose.derives && this.purpose.heads[0]?.args[0]
    const equates = (each: Condition): boolean =>
      each.kind === 'same' && each.positive && each.args.includes(gain as Arg) && each.args.includes(variable)
    return gain !== undefined && (variable === gain || this.pending.some(equates))
  }

  private mentions(variable: Arg): boolean {
    return this.pending.some(({ free }) => free.includes(variable))
  }

  /** Takes out the conditions on a variable that may stay a wildcard in the head. */
  private withoutOpen(
    conditions: readonly Condition[],
    open: Map<Arg, readonly Relation[]>,
    isUnbound: (arg: Arg) => boolean,
  ): readonly Condition[] {
    const { heads, derives, filters = [] } = this.purpose
    const [head, other] = heads
    if (derives !== 'wildcards' || !head || other) return conditions
    let rest = conditions
    for (const arg of head.args.filter(
      (each) => isUnbound(each) && head.args.indexOf(each) === head.args.lastIndexOf(each),
    )) {
      const about = rest.filter(({ free }) => free.includes(arg))
      const sets = about.flatMap((each) => (isMembership(each) && !each.dynamic ? each.relation : []))
      if (about.length === 0 || sets.length < about.filter((each) => !filters.includes(each)).length) continue
      open.set(arg, sets)
      rest = rest.filter((each) => !about.includes(each))
    }
    return rest
  }

  private choiceOf(condition: Condition, binding: Binding, isUnbound: (arg: Arg) => boolean): Choice | undefined {
    const unbound = condition.free.filter(isUnbound)
    const ranked = (weight: number | undefined): Choice => {
      const pattern = 'args' in condition ? condition.args.slice() : []
      const { relation } = condition as Partial<Literal>
      const isLookup = relation instanceof StaticRelation && relation.isUnaryMap && !isUnbound(pattern[0] as Arg)
      return {
        condition,
        unbound,
        pattern,
        weight,
        map: isLookup ? relation : undefined,
        gain: undefined,
        accesses: [],
        nodes: [],
      }
    }
    switch (condition.kind) {
      case 'same':
        return condition.positive && !condition.args.every(isUnbound) ? ranked(0) : undefined
      case 'literal':
        if (!condition.positive) return undefined
        if (unbound.length === 0 || !isSet(condition)) return ranked(undefined)
        if (this.purpose.filters?.includes(condition)) return ranked(WEIGHTS.filter)
        return ranked(this.wanted.includes(unbound[0] as Arg) ? WEIGHTS.set : WEIGHTS.idleSet)
      case 'some':
        return ranked(unbound.length === 0 ? WEIGHTS.boundOr : weightOf(condition, binding))
      default: {
        if (!condition.dynamic) return unbound.length === 0 ? ranked(WEIGHTS.boundOr) : undefined
        const { locals, conditions } = forallParts(condition).range
        const waits = conditions.some(({ free }) => free.some((arg) => isUnbound(arg) && !locals.includes(arg)))
        return waits ? undefined : ranked(WEIGHTS.forall)
      }
    }
  }
}

export function isSet({ relation, args }: Literal): boolean {
  return args.length === 1 && relation.table.component.shape === 'set'
}

export function ranksAsSet({ weight }: Choice): boolean {
  return weight !== undefined && weight >= WEIGHTS.set
}

/** An equality, a row that is only looked up, or the value of a static map. */
function isCertain({ condition, unbound }: Choice, isUnbound: (arg: Arg) => boolean): boolean {
  if (condition.kind !== 'literal') return condition.kind === 'same'
  const { relation, args, dynamic } = condition
  const isMap = !dynamic && relation.table.component.shape === 'function' && relation.aspect !== 'closure'
  return unbound.length === 0 || (isMap && !args.slice(0, -1).some(isUnbound))
}

/** Alternatives are ranked once, by their shape, since counting their rows at every visit would cost more than it saves. */
function weightOf(condition: Condition, binding: Binding): number {
  const isBound = (arg: Arg): boolean => resolve(arg, binding) !== ANY
  if (condition.kind === 'some') {
    const ofQuery = ({ conditions }: Query): number => {
      const open = conditions.filter(({ free }) => !free.every(isBound))
      // A fact that is only looked up will mostly be missing.
      const failsEarly = conditions.some((each) => each.dynamic && !open.includes(each))
      return open.length === 0 || failsEarly ? 1 : Math.min(...open.map((each) => weightOf(each, binding)))
    }
    return Math.min(
      WEIGHTS.mostOr,
      condition.queries.reduce((sum, query) => sum + ofQuery(query), 0),
    )
  }
  if (condition.kind === 'same') return condition.positive && condition.args.some(isBound) ? 1 : WEIGHTS.mostOr
  if (condition.kind !== 'literal' || !condition.positive || isSet(condition)) return WEIGHTS.mostOr
  if (!condition.dynamic) return Math.max(1, condition.relation.count(resolveAll(condition.args, binding)))
  return condition.free.some(isBound) ? WEIGHTS.keyed : WEIGHTS.unkeyed
}
