import {
  type Arg,
  type Binding,
  type Compound,
  type Condition,
  type Literal,
  type Query,
  resolve,
  slotOf,
} from '../compile/conditions'
import { ANY, type Row } from '../core/atoms'
import type { Budget } from '../core/budget'
import { RowMap } from '../core/row-map'
import { Solver } from '../solve/solver'
import { hasOlderMember } from './interchangeable'
import { type Access, type Choice, PlanNode, type Purpose, ranksAsSet } from './plan'
import type { Predicate, Tuple } from './predicate'
import { forallParts, predicateOf } from './rule'
import { type Rows, StaticRelation } from './static-relation'
import type { Wanted } from './wanted'

/** A tuple that a solution relies on. `args` has the values that were bound when it was left behind. */
export interface Premise {
  readonly predicate: Predicate
  args: readonly Arg[]
}

/** Called for each solution, with the node at which the join ended. */
export type Visit = (node: PlanNode) => void

/** The joins of one subquery share their plan, which goes when the query does. */
const subqueryPurposes = new WeakMap<Query, Purpose>()
const IGNORE: Visit = () => {}
const NO_ROWS: Rows = []
/** Below this many rows, no set can be the better start, and a large one need not be counted. */
const FEW_ROWS = 200
const SHORT_LISTING = 8
const LONG_LISTING = 64
const WORK_PER_TICK = 256

function fill(pattern: number[], args: readonly Arg[], binding: Binding): Row {
  for (let at = 0; at < args.length; at++) pattern[at] = resolve(args[at] as Arg, binding)
  return pattern
}

function narrowed(rows: Rows, { sets, listings }: NonNullable<Access['narrowed']>): Rows {
  const isLong = rows.length > LONG_LISTING
  const known = isLong && listings.get(rows)
  if (known) return known
  const member = [ANY]
  const kept = rows.filter(({ row }) => {
    for (const { column, relation, positive } of sets) {
      member[0] = row[column] as number
      if (relation.has(member) !== positive) return false
    }
    return true
  })
  if (isLong) listings.set(rows, kept)
  return kept
}

/** An index nested-loop join over static relations and predicates, the most selective literal first. */
export class Join {
  binding: Binding = []
  /** Later tuples are not seen. That makes evaluation semi-naive, and lets a derivation be traced as it was made. */
  horizon = Number.POSITIVE_INFINITY
  visit: Visit = IGNORE
  /** Set by a visit to end the join. */
  isStopped = false
  /** Present where the premises of each solution are wanted. */
  premises: Premise[] | undefined = undefined
  /** For a rule with one head of one column: the values that would be new there. */
  wanted: Wanted | undefined = undefined
  /** Whether a condition was ever passed over because nothing could bind its variables. That only adds solutions. */
  hasSkipped = false
  /** How many nodes it has visited. */
  work = 0
  /** Joins with the same positive stamp do not repeat each other's work. */
  stamp = 0
  /** Whether the horizon may take in tuples that are about the pivot's member alone. No other can then stand in for it. */
  seesOwnTuples = false
  /** Whether what is derived on demand is wanted only for the actor at hand. */
  isAboutOneActor = false

  constructor(public budget: Budget) {}

  /** Visits the solutions, and says whether there is one. It leaves the binding as it found it. */
  solve(node: PlanNode): boolean {
    const { binding } = this
    if (++this.work % WORK_PER_TICK === 0) this.budget.tick(WORK_PER_TICK >> 2)
    if (node.checksHeads && this.areHeadsKnown(node)) return true
    if (node.interchangeableIn && !this.seesOwnTuples && this.hasOlderMember(node)) return false
    for (const { condition, pattern } of node.tests) {
      const passes =
        condition.kind === 'literal'
          ? condition.relation.has(fill(pattern, condition.args, binding)) === condition.positive
          : condition.kind === 'same' &&
            (resolve(condition.args[0], binding) === resolve(condition.args[1], binding)) === condition.positive
      if (!passes) return false
    }
    const { shared } = node
    return shared.mayRepeat && this.stamp > 0 && !shared.certain ? this.solveOnce(shared) : this.proceed(shared)
  }

  /**
   * An earlier visit with the same values has derived all that this one could, with older premises. What it lacked
   * then has come as a new tuple since, and has had a join of its own.
   */
  private solveOnce(node: PlanNode): boolean {
    if (node.visited?.stamp !== this.stamp) node.visited = { stamp: this.stamp, rows: new RowMap() }
    const { rows } = node.visited
    if (rows.get(fill(node.key, node.live, this.binding))) return false
    const row = node.key.slice()
    const isFound = this.proceed(node)
    if (!this.isStopped) rows.add({ row })
    return isFound
  }

  private proceed(node: PlanNode): boolean {
    const { binding } = this
    const choice = node.certain ?? (node.pending.length > 0 ? this.choose(node) : undefined)
    if (choice === null) return false
    if (!choice) {
      if (node.pending.length > 0) this.hasSkipped = true
      this.visit(node)
      return true
    }
    const { condition } = choice
    if (condition.kind === 'literal')
      return choice.map ? this.lookUp(node, choice, choice.map, condition) : this.list(node, choice, condition)
    if (condition.kind === 'same') {
      const slot = slotOf(choice.unbound[0] as Arg)
      binding[slot] = Math.max(resolve(condition.args[0], binding), resolve(condition.args[1], binding))
      const isFound = this.goOn(node, choice)
      binding[slot] = ANY
      return isFound
    }
    if (condition.kind === 'aggregate')
      return new Solver(this.budget).mayHold(condition, binding) && this.goOn(node, choice)
    if (condition.kind === 'some') return this.branch(node, choice, condition)
    return condition.dynamic
      ? this.forall(node, choice, condition)
      : !this.hasSolution(choice, 1, condition.queries[0] as Query) && this.goOn(node, choice)
  }

  private goOn(node: PlanNode, choice: Choice): boolean {
    choice.nodes[0] ??= node.after(choice, this.binding)
    return this.solve(choice.nodes[0])
  }

  private areHeadsKnown({ heads }: PlanNode): boolean {
    for (const { predicate, args, pattern } of heads)
      if (!predicate.has(fill(pattern, args, this.binding))) return false
    return true
  }

  private hasOlderMember({ purpose, interchangeableIn: sets = [] }: PlanNode): boolean {
    const pivot = purpose.pivot as Literal
    return hasOlderMember(predicateOf(pivot), resolve(pivot.args[0] as Arg, this.binding), sets, this.horizon)
  }

  /** `null` where a literal has no rows at all, and `undefined` where no condition can bind a variable. */
  private choose(node: PlanNode): Choice | undefined | null {
    let best: Choice | undefined
    let fewest = Number.POSITIVE_INFINITY
    for (const choice of node.choices) {
      const size = ranksAsSet(choice) && !choice.condition.dynamic ? fewest : this.rank(node, choice)
      if (size === 0) return null
      if (size < fewest) [best, fewest] = [choice, size]
    }
    if (fewest <= FEW_ROWS) return best
    for (const choice of node.choices) {
      if (!ranksAsSet(choice)) continue
      const count = this.count(node, choice)
      if (count === 0) return null
      // A set whose variable another literal could bind is listed first where it is much the smaller.
      const size =
        !best || ranksAsSet(best) || node.purpose.filters?.includes(choice.condition)
          ? count + (choice.weight as number)
          : 4 * count
      if (size < fewest) [best, fewest] = [choice, size]
    }
    return best
  }

  private rank(node: PlanNode, choice: Choice): number {
    if (!ranksAsSet(choice)) return choice.weight ?? this.count(node, choice)
    const isEmpty = !node.purpose.filters?.includes(choice.condition) && this.count(node, choice) === 0
    return isEmpty ? 0 : Number.POSITIVE_INFINITY
  }

  private count(node: PlanNode, choice: Choice): number {
    const condition = choice.condition as Literal
    const pattern = fill(choice.pattern, condition.args, this.binding)
    if (!condition.dynamic) {
      const column = this.gainIn(node, choice)
      const { relation } = condition
      return column < 0
        ? relation.count(pattern)
        : (relation as StaticRelation).countWanted(pattern, column, this.wanted as Wanted)
    }
    const { start, partitions, isDemanded } = predicateOf(condition)
    // What is derived on demand cannot be counted without deriving it.
    if (isDemanded?.(pattern) === false) return 4 ** choice.unbound.length
    let count = start?.count(pattern) ?? 0
    for (let at = 0; at < partitions.length; at++) {
      const first = partitions[at]?.tuples[0]
      if (!first || first.id > this.horizon) continue
      const tuples = this.access(node, choice, at + 1).index?.find(pattern) as readonly Tuple[]
      if (tuples.length > 0 && (tuples[0] as Tuple).id <= this.horizon) count += tuples.length
    }
    return count
  }

  private access(node: PlanNode, choice: Choice, at: number): Access {
    const partition = at > 0 ? predicateOf(choice.condition as Literal).partitions[at - 1] : undefined
    choice.accesses[at] ??= node.accessTo(choice, partition)
    return choice.accesses[at]
  }

  private lookUp(node: PlanNode, choice: Choice, map: StaticRelation, { args }: Literal): boolean {
    const { binding } = this
    const value = map.valueAt(resolve(args[0] as Arg, binding))
    if (value === ANY) return false
    binding[slotOf(args[1] as Arg)] = value
    const isFound = this.goOn(node, choice)
    binding[slotOf(args[1] as Arg)] = ANY
    return isFound
  }

  private list(node: PlanNode, choice: Choice, condition: Literal): boolean {
    const pattern = fill(choice.pattern, condition.args, this.binding)
    if (!condition.dynamic)
      return this.take(node, choice, this.access(node, choice, 0), this.staticRows(node, choice, condition))
    const predicate = predicateOf(condition)
    const { start, partitions } = predicate
    const isLookup = choice.unbound.length === 0
    if (isLookup && start?.has(pattern)) return this.goOn(node, choice)
    predicate.demand?.(pattern, this.isAboutOneActor)
    let isFound =
      !isLookup && start !== undefined && this.take(node, choice, this.access(node, choice, 0), start.match(pattern))
    for (let at = 0; at < partitions.length && !(isFound && (node.isOneSolutionEnough || this.isStopped)); at++) {
      if (partitions[at]?.tuples.length === 0) continue
      const access = this.access(node, choice, at + 1)
      const tuples = access.index?.find(pattern) ?? NO_ROWS
      if (tuples.length === 0 || (tuples[0] as Tuple).id > this.horizon) continue
      const mark = this.premises?.push({ predicate, args: condition.args })
      if (this.take(node, choice, access, tuples)) isFound = true
      if (mark) (this.premises as Premise[]).length = mark - 1
      if (isLookup && access.guards.length === 0) break
    }
    return isFound
  }

  private staticRows(node: PlanNode, choice: Choice, { relation }: Literal): Rows {
    const column = this.gainIn(node, choice)
    return column < 0
      ? relation.match(choice.pattern)
      : (relation as StaticRelation).matchWanted(choice.pattern, column, this.wanted as Wanted)
  }

  /** The column in which a static literal would bind the value of the head, or -1. */
  private gainIn(node: PlanNode, choice: Choice): number {
    if (!this.wanted) return -1
    if (choice.gain === undefined) {
      const { relation, args } = choice.condition as Literal
      const isView = relation instanceof StaticRelation && relation.view
      choice.gain = isView ? args.findIndex((arg) => choice.unbound.includes(arg) && node.isGain(arg)) : -1
    }
    return choice.gain
  }

  private take(node: PlanNode, choice: Choice, access: Access, listing: Rows): boolean {
    let rows = listing
    if (listing.length > SHORT_LISTING) {
      if (access.narrowed) rows = narrowed(rows, access.narrowed)
      if (access.partition && access.gain >= 0 && this.wanted) rows = this.wanted.among(rows, access.gain)
    }
    const { binding, horizon } = this
    const { binds, repeats, partition } = access
    let isFound = false
    candidates: for (let position = 0; position < rows.length; position++) {
      const item = rows[position] as Tuple
      if (partition && item.id > horizon) break
      const { row } = item
      for (let at = 0; at < binds.length; at += 2)
        binding[slotOf(binds[at + 1] as Arg)] = row[binds[at] as number] as number
      for (let at = 0; at < repeats.length; at += 2)
        if (resolve(repeats[at + 1] as Arg, binding) !== row[repeats[at] as number]) continue candidates
      access.next ??= node.after(choice, binding, access.guards, partition)
      if (this.solve(access.next)) isFound = true
      if (access.isAnyRowEnough || (isFound && (node.isOneSolutionEnough || this.isStopped))) break
    }
    for (let at = 1; at < binds.length; at += 2) binding[slotOf(binds[at] as Arg)] = ANY
    return isFound
  }

  private branch(node: PlanNode, choice: Choice, { queries, dynamic }: Compound): boolean {
    const mark = this.premises?.length ?? 0
    let isFound = false
    if (choice.unbound.length === 0 && !(dynamic && node.purpose.isExhaustive)) {
      // The alternatives bind nothing that the rest reads, so the first that holds will do.
      isFound = queries.some((query, at) => this.hasSolution(choice, at + 1, query)) && this.goOn(node, choice)
      if (this.premises) this.premises.length = mark
      return isFound
    }
    for (let at = 0; at < queries.length && !(isFound && (node.isOneSolutionEnough || this.isStopped)); at++) {
      choice.nodes[at + 1] ??= node.after(choice, this.binding, (queries[at] as Query).conditions)
      if (this.solve(choice.nodes[at + 1] as PlanNode)) isFound = true
    }
    return isFound
  }

  /** The premises of the solution stay behind. */
  private hasSolution(choice: Choice, place: number, query: Query): boolean {
    if (!choice.nodes[place]) {
      const purpose = subqueryPurposes.get(query) ?? { heads: [] }
      subqueryPurposes.set(query, purpose)
      choice.nodes[place] = new PlanNode(purpose, query.conditions, this.binding)
    }
    const kept: Premise[] = []
    const mark = this.premises?.length ?? 0
    const isFound = this.subquery(
      choice.nodes[place],
      this.premises ? () => kept.push(...this.premisesSince(mark)) : IGNORE,
    )
    this.premises?.push(...kept)
    return isFound
  }

  private premisesSince(mark: number): Premise[] {
    const bound = (arg: Arg): Arg => (resolve(arg, this.binding) === ANY ? arg : resolve(arg, this.binding))
    return (this.premises ?? []).slice(mark).map(({ predicate, args }) => ({ predicate, args: args.map(bound) }))
  }

  private subquery(node: PlanNode, visit: Visit): boolean {
    const outer = this.visit
    this.visit = visit
    try {
      return this.solve(node)
    } finally {
      this.visit = outer
      this.isStopped = false
    }
  }

  /**
   * A variable that only the body reads may still be unbound. If wildcards do not meet the body for some member of the
   * range, then the values that do meet it there are the only ones worth trying.
   */
  private forall(node: PlanNode, choice: Choice, condition: Condition & Compound): boolean {
    const { binding } = this
    const { unbound, nodes } = choice
    const mark = this.premises?.length ?? 0
    const kept: Premise[] = []
    let candidates: Row[] | undefined
    const meetBody = (): void => {
      nodes[2] ??= new PlanNode({ heads: [], wanted: unbound }, forallParts(condition).body.conditions, binding)
      const values: Row[] = []
      let isMet = false
      this.subquery(nodes[2], () => {
        const row = unbound.map((arg) => resolve(arg, binding))
        if (row.some((atom) => atom !== ANY)) values.push(row)
        else {
          if (this.premises) kept.push(...this.premisesSince(mark))
          isMet = true
          this.isStopped = true
        }
      })
      if (isMet) return
      candidates = values
      this.isStopped = true
    }
    if (!nodes[1]) {
      const { locals, conditions } = forallParts(condition).range
      nodes[1] = new PlanNode({ heads: [], wanted: locals }, conditions, binding)
    }
    this.subquery(nodes[1], meetBody)
    if (candidates) return this.tryEach(node, choice, candidates)
    this.premises?.push(...kept)
    const isFound = this.goOn(node, choice)
    if (this.premises) this.premises.length = mark
    return isFound
  }

  private tryEach(node: PlanNode, { unbound, nodes }: Choice, candidates: readonly Row[]): boolean {
    const { binding } = this
    const tried = new RowMap<{ readonly row: Row }>()
    let isFound = false
    for (const row of candidates) {
      if (tried.get(row)) continue
      tried.add({ row })
      let shape = 0
      for (const [at, arg] of unbound.entries()) {
        binding[slotOf(arg)] = row[at] as number
        if (row[at] !== ANY) shape += 2 ** at
      }
      nodes[2 + shape] ??= node.again(binding)
      if (this.solve(nodes[2 + shape] as PlanNode)) isFound = true
      if (isFound && (node.isOneSolutionEnough || this.isStopped)) break
    }
    for (const arg of unbound) binding[slotOf(arg)] = ANY
    return isFound
  }
}
