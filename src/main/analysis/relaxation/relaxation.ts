// relaxation/ is the delete relaxation, evaluated on demand: what could be reached if no step undid anything.
// fDepSearch plans with it, and proofs use it as a bound.

import FlatQueue from 'flatqueue'
import { tableOf } from '../../../shared/model/lookup'
import {
  type Arg,
  type Binding,
  type Condition,
  type Effect,
  isMembership,
  type Literal,
  resolve,
  resolveAll,
  slotOf,
  unify,
  variablesOf,
} from '../compile/conditions'
import { ANY, type Atom, type Row } from '../core/atoms'
import { RowMap } from '../core/row-map'
import type { CDG } from '../graph/cdg'
import type { Need, Vertex } from '../graph/vertices'
import { choose, type Estimator } from '../solve/choose'
import type { Choice, JoinNode } from '../solve/join-plan'
import type { Claim } from '../task/describe'
import { Demands, type Derived, type Instance, type Premise } from './demands'
import type { Summaries } from './summaries'

const SMALL_SET = 4
const LARGE = 1e10

/** How one use of the relaxation differs from another. */
export interface Rules {
  supporters(need: Need): readonly Vertex[]
  /** The cost of a step, given that of its premises. `Infinity` forbids it. */
  cost(vertex: Vertex, binding: Binding, premises: number): number
  /** `max` never overestimates the number of steps; `sum` is the better guide. */
  readonly combine: 'sum' | 'max'
  /** Atoms to leave out, as others of their kind stand for them. */
  isSpare?(atom: Atom): boolean
  /** A small cost for using a fact that holds already, to vary the choice among equals. */
  jitter?(): number
}

/** A vertex part of the way through its clauses. */
interface Attempt {
  readonly vertex: Vertex
  readonly effect: Effect
  /** The fact that was asked for, perhaps with gaps. */
  readonly asked: Row
  readonly depth: number
  readonly binding: Binding
  readonly premises?: { readonly premise: Premise; readonly earlier: Attempt['premises'] }
  readonly cost: number
}

/** The clause that stopped the attempt farthest from the sink. */
export interface Obstacle extends Claim {
  readonly vertex: Vertex
  readonly depth: number
}

/**
 * Solves for the parameters of a whole path at once, as if facts once true (or false) stayed so. It
 * works backwards from what is asked, so that a later clause picks the entity for an earlier step, and
 * subjects and objects are never enumerated together. Whatever can really be reached is reached here.
 */
export class Relaxation implements Estimator {
  obstacle?: Obstacle
  private readonly demands = new Demands()
  private readonly agenda = new FlatQueue<Derived>()
  private readonly visited = new Map<JoinNode, { live: readonly Arg[]; costs: RowMap<{ row: Row; cost: number }> }>()

  constructor(
    private readonly graph: CDG,
    private readonly summaries: Summaries,
    private readonly rules: Rules,
  ) {}

  /** The cheapest way from the world's present state to a fact that fits the row. Use an instance once only. */
  derive(need: Need, row: Row = need.row): Instance | undefined {
    let found: Instance | undefined
    this.demands.ask(need, row, 0, (derived) => {
      found ??= derived.support
    })
    while (!found) {
      const demand = this.demands.nextOpen()
      if (demand)
        for (const vertex of this.rules.supporters(demand.need))
          this.begin(vertex, demand.need, demand.row, demand.depth)
      else if (this.agenda.length > 0) this.demands.answer(this.agenda.pop() as Derived)
      else break
    }
    return found
  }

  /** The first fact other than the leak that was asked for in vain. */
  get unanswered(): Claim | undefined {
    const demand = this.demands.firstUnanswered()
    return demand && { ...demand.need, row: demand.row }
  }

  rows(condition: Literal, pattern: Row): number {
    const { relation } = condition
    const present = relation.count(pattern)
    // Going through a set would ask for the other clauses once for each member, rather than once for all.
    if (isMembership(condition) && present > SMALL_SET) return LARGE + present
    if (!this.isSupported(condition)) return present
    const { columns, component } = relation.table
    if (isMembership(condition) || (component.shape === 'function' && pattern.indexOf(ANY) === pattern.length - 1))
      return present + 2
    const { store } = this.graph.task
    return columns.reduce(
      (most, set, at) => (pattern[at] === ANY ? most * (store.stored(tableOf(set)).count([ANY]) + 2) : most),
      1,
    )
  }

  mayHold(condition: Condition, binding: Binding): boolean {
    const { solver } = this.graph.task
    if (condition.kind === 'literal') return this.isSupported(condition) || this.holdsAlready(condition, binding)
    if (condition.dynamic) return true
    // Two mentions of a summary may be one entity or two, so nothing that compares them is ruled out.
    const isVague = condition.free.some((arg) => this.summaries.has(resolve(arg, binding)))
    return (isVague && !(condition.kind === 'same' && condition.positive)) || solver.mayHold(condition, binding)
  }

  private isSupported(condition: Literal): boolean {
    return condition.dynamic && this.rules.supporters(this.graph.needs.of(condition)).length > 0
  }

  private holdsAlready({ relation, args, positive }: Literal, binding: Binding): boolean {
    return relation.has(resolveAll(args, binding)) === positive
  }

  private begin(vertex: Vertex, need: Need, asked: Row, depth: number): void {
    const { operator } = vertex
    for (const effect of operator.effects) {
      if (effect.when || effect.relation !== need.relation || effect.positive !== need.positive) continue
      const binding = this.summaries.opening(operator)
      if (!unify(effect.args, asked, binding)) continue
      this.enter({ vertex, effect, asked, depth, binding, cost: 0 }, this.summaries.plans.first(operator, binding))
    }
  }

  /** Whether the attempt passed the node's tests without having to wait. */
  private enter(attempt: Attempt, node: JoinNode): boolean {
    this.graph.task.budget.tick(8 + 2 * node.tests.length)
    for (const test of node.tests) {
      if (this.mayHold(test, attempt.binding)) continue
      if (test.kind === 'literal') this.noteObstacle(attempt, test)
      return false
    }
    return this.meetTests(attempt, node, 0)
  }

  private meetTests(begun: Attempt, node: JoinNode, from: number): boolean {
    let attempt = begun
    for (let at = from; at < node.tests.length; at++) {
      const test = node.tests[at] as Condition
      if (test.kind !== 'literal' || !test.dynamic) continue
      const need = this.graph.needs.of(test)
      const row = resolveAll(test.args, attempt.binding)
      if (test.relation.has(row) === test.positive) attempt = this.using(attempt, { need, row, cost: 0 })
      else {
        const waiting = attempt
        this.demands.ask(need, row, attempt.depth + 1, ({ cost, support }) => {
          this.meetTests(this.using(waiting, { need, row, cost, support }), node, at + 1)
        })
        return false
      }
    }
    if (node.rest.length === 0) this.conclude(attempt)
    else if (!this.isRepeat(attempt, node)) this.branch(attempt, node)
    return true
  }

  private using(attempt: Attempt, premise: Premise, binding = attempt.binding): Attempt {
    const { vertex, effect, asked, depth } = attempt
    const cost = this.rules.combine === 'sum' ? attempt.cost + premise.cost : Math.max(attempt.cost, premise.cost)
    return { vertex, effect, asked, depth, binding, premises: { premise, earlier: attempt.premises }, cost }
  }

  /** Whether an attempt no dearer has been here with the same values for all that still matters. */
  private isRepeat({ vertex, effect, asked, binding, cost }: Attempt, node: JoinNode): boolean {
    let visits = this.visited.get(node)
    if (!visits) {
      visits = { live: variablesOf(node.rest.flatMap(({ free }) => free)), costs: new RowMap() }
      this.visited.set(node, visits)
    }
    const result = effect.positive ? resolveAll(effect.args, binding) : asked
    const row = [vertex.id, vertex.operator.effects.indexOf(effect), ...result, ...resolveAll(visits.live, binding)]
    const earlier = visits.costs.get(row)
    if (earlier && earlier.cost <= cost) return true
    if (earlier) earlier.cost = cost
    else visits.costs.add({ row, cost })
    return false
  }

  private branch(attempt: Attempt, node: JoinNode): void {
    const choice = choose(node, attempt.binding, this)
    if (!choice) throw new Error('A variable has no values that can be listed')
    const { condition } = choice
    if (condition.kind === 'literal') this.list(attempt, node, choice, condition)
    else if (condition.kind === 'same') {
      const binding = attempt.binding.slice()
      binding[slotOf(choice.binds[0] as Arg)] = Math.max(...resolveAll(condition.args, binding))
      this.enter({ ...attempt, binding }, node.after(choice, binding))
    } else
      for (const option of condition.queries.keys()) this.enter(attempt, node.after(choice, attempt.binding, option))
  }

  private list(attempt: Attempt, node: JoinNode, choice: Choice, condition: Literal): void {
    const { isSpare, jitter } = this.rules
    const need = condition.dynamic ? this.graph.needs.of(condition) : undefined
    /** Whether no other row can do any better. */
    const take = (row: Row, cost: number, support?: Instance): boolean => {
      const binding = attempt.binding.slice()
      if (!unify(condition.args, row, binding)) return false
      const next = node.after(choice, binding)
      const passed = this.enter(
        need ? this.using(attempt, { need, row, cost, support }, binding) : { ...attempt, binding },
        next,
      )
      const isAnyRowAsGood = !next.uses(choice.binds) && !attempt.effect.args.some((arg) => choice.binds.includes(arg))
      return passed && isAnyRowAsGood && !jitter && !next.tests.some(({ dynamic }) => dynamic)
    }
    const pattern = resolveAll(condition.args, attempt.binding)
    const rows = condition.relation.match(pattern)
    this.graph.task.budget.tick(rows.length >> 3)
    const isLeftOut = rows.length > SMALL_SET ? isSpare : undefined
    for (const { row } of rows) if (!(isLeftOut && row.some(isLeftOut)) && take(row, jitter?.() ?? 0)) return
    if (need && this.isSupported(condition)) {
      this.demands.ask(need, pattern, attempt.depth + 1, ({ row, cost, support }) => take(row, cost, support))
    } else if (rows.length === 0) this.noteObstacle(attempt, condition)
  }

  private conclude(attempt: Attempt): void {
    const { vertex, effect, binding } = attempt
    const row = effect.positive ? resolveAll(effect.args, binding) : attempt.asked
    if ((effect.positive && effect.relation.has(row)) || this.demands.isAnswered(effect, row)) return
    const premises: Premise[] = []
    for (let link = attempt.premises; link; link = link.earlier) premises.push(link.premise)
    const cost = this.rules.cost(vertex, binding, attempt.cost)
    if (cost === Number.POSITIVE_INFINITY) return
    this.agenda.push({ effect, row, cost, support: { vertex, binding, premises, cost } }, cost)
  }

  private noteObstacle({ vertex, depth, binding }: Attempt, { relation, args, positive }: Literal): void {
    if (depth > (this.obstacle?.depth ?? -1))
      this.obstacle = { vertex, depth, relation, row: resolveAll(args, binding), positive }
  }
}
