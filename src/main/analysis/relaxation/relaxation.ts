// relaxation/ is the delete relaxation, evaluated on demand: what could be reached if no step undid anything.
// fDepSearch plans with it (h^add), and `--shortest` takes a lower bound from it (h^max).

import FlatQueue from 'flatqueue'
import {
  type Arg,
  type Binding,
  type Compound,
  type Condition,
  type Effect,
  type Literal,
  type Query,
  resolveAll,
  slotOf,
  unify,
  withLocals,
} from '../compile/conditions'
import { ANY, type Atom, type Row } from '../core/atoms'
import { RowMap, sameRow } from '../core/row-map'
import type { CDG } from '../graph/cdg'
import type { Need, Vertex } from '../graph/vertices'
import type { Choice, JoinNode } from '../solve/join-plan'
import { type Answer, type Demand, Demands, type Instance, instancesOf, MUCH_SOONER, type Premise } from './demands'
import { isParameterSet, JoinOrder, SMALL_SET } from './join-order'
import type { RelaxationOptions } from './options'
import { Schedule, type Taken } from './schedule'
import type { Summaries } from './summaries'

/** When broadening, each step delays what it needs, so that short plans come first. */
const DELAY_PER_STEP = 1

const DOUBT = 6

/** A vertex part of the way through its clauses. */
interface Attempt {
  readonly vertex: Vertex
  readonly effect: Effect
  /** The fact that was asked for, perhaps with gaps. */
  readonly asked: Row
  /** How many steps lie between this one and the fact that the plan is for. */
  readonly depth: number
  /** See `Schedule`. */
  readonly delay: number
  readonly binding: Binding
  readonly premises?: { readonly premise: Premise; readonly earlier: Attempt['premises'] }
  readonly cost: number
}

/** An attempt that is about to go through the rows of a clause. */
interface Listing {
  readonly attempt: Attempt
  readonly node: JoinNode
  readonly choice: Choice
  readonly condition: Literal
}

interface Visit {
  readonly row: Row
  cost: number
  delay: number
}

const isAboutAggregate = (test: Condition): boolean =>
  test.kind === 'aggregate' ||
  (test.kind === 'none' && test.queries.some(({ conditions }) => conditions.some(({ kind }) => kind === 'aggregate')))

/** The relaxation lets a fact be both present and absent, but no real step can run on both. */
function contradicts({ premises }: Attempt, { relation, positive }: Need, row: Row): boolean {
  for (let link = premises; link; link = link.earlier) {
    const { need, row: other } = link.premise
    if (need.relation === relation && need.positive !== positive && sameRow(other, row)) return true
  }
  return false
}

/** A step that meets several premises counts once. */
function stepCount(plan: Instance): number {
  const steps = instancesOf(plan).flatMap(({ vertex: { operator }, binding }) =>
    operator.command ? `${operator.command.name} ${resolveAll(operator.args, binding)}` : [],
  )
  return new Set(steps).size
}

/**
 * Solves for the parameters of a whole path at once, as if facts once true (or false) stayed so. It works backwards
 * from what is asked, with each subgoal solved once (tabling), so that a later clause picks the entity for an earlier
 * step, and subjects and objects are never enumerated together.
 */
export class Relaxation {
  private readonly schedule: Schedule
  private readonly order: JoinOrder
  private readonly demands = new Demands()
  private readonly agenda = new FlatQueue<Answer>()
  private readonly visited = new Map<JoinNode, RowMap<Visit>>()

  constructor(
    private readonly graph: CDG,
    private readonly summaries: Summaries,
    private readonly options: RelaxationOptions,
  ) {
    this.schedule = new Schedule(options.broadens === true)
    this.order = new JoinOrder(graph, summaries, options)
  }

  /** A cheap plan from the world's present state to a fact that fits the row. Use an instance once only. */
  derive(need: Need, row: Row = need.row): Instance | undefined {
    const { demands, schedule, agenda } = this
    let found: Instance | undefined
    demands.ask({ need, row, depth: 0, delay: 0 }, (answer) => {
      found ??= answer.support
    })
    while (!found) {
      const demand = demands.nextOpen()
      if (demand)
        schedule.each(this.options.supporters(demand.need), demand.delay, (vertex, due) =>
          this.begin(vertex, demand, due),
        )
      else if (agenda.length > 0) {
        schedule.narrow()
        demands.answer(agenda.pop() as Answer)
      } else if (!schedule.broaden()) break
    }
    return found
  }

  private begin(vertex: Vertex, { need, row: asked, depth }: Demand, delay: number): Taken {
    const { operator } = vertex
    let taken: Taken = 'missed'
    for (const effect of operator.effects) {
      if (effect.when || effect.relation !== need.relation || effect.positive !== need.positive) continue
      const binding = this.summaries.opening(operator)
      if (!unify(effect.args, asked, binding)) continue
      const attempt = { vertex, effect, asked, depth, delay, binding, cost: 0 }
      if (this.enter(attempt, this.summaries.plans.first(operator, binding)) === 'taken') taken = 'taken'
    }
    return taken
  }

  private enter(attempt: Attempt, node: JoinNode): Taken {
    if (!this.mayPass(attempt.vertex, node, attempt.binding)) return 'missed'
    this.meetTests(attempt, node)
    return 'taken'
  }

  private mayPass({ operator }: Vertex, { tests }: JoinNode, binding: Binding): boolean {
    const { focus } = this.options
    this.graph.task.budget.tick(8 + 2 * tests.length)
    if (focus && operator.command) {
      const isInFocus = (atom: Atom): boolean => atom === ANY || focus.has(atom) || this.summaries.has(atom)
      if (!resolveAll(operator.args, binding).every(isInFocus)) return false
    }
    return tests.every((test) => this.order.mayHold(test, binding))
  }

  private meetTests(begun: Attempt, node: JoinNode, from = 0): void {
    let attempt = begun
    for (let at = from; at < node.tests.length; at++) {
      const test = node.tests[at] as Condition
      if (this.options.refutes && test.dynamic && isAboutAggregate(test)) attempt = this.doubting(attempt, test)
      else if (this.options.refutes && test.dynamic && test.kind === 'none' && this.refute(attempt, node, test)) return
      if (test.kind !== 'literal' || !test.dynamic) continue
      const need = this.graph.needs.of(test)
      const row = resolveAll(test.args, attempt.binding)
      if (this.options.refutes && contradicts(attempt, need, row)) return
      if (test.relation.has(row) === test.positive) attempt = this.using(attempt, { need, row, cost: 0 })
      else {
        const waiting = attempt
        this.ask(waiting, need, row, ({ cost, support }) => {
          this.meetTests(this.using(waiting, { need, row, cost, support }), node, at + 1)
        })
        return
      }
    }
    if (node.rest.length === 0) this.conclude(attempt)
    else if (!this.isRepeat(attempt, node)) this.branch(attempt, node)
  }

  private ask(attempt: Attempt, need: Need, row: Row, waiter: (answer: Answer) => void): void {
    const { broadens, mostSteps = Number.POSITIVE_INFINITY } = this.options
    const depth = attempt.depth + (attempt.vertex.operator.command ? 1 : 0)
    if (depth >= mostSteps) return
    this.demands.ask({ need, row, depth, delay: broadens ? attempt.delay + DELAY_PER_STEP : 0 }, waiter)
  }

  /** Where the `none` fails now, goes on by asking for steps that take its first counterexample away. */
  private refute(attempt: Attempt, node: JoinNode, test: Compound): boolean {
    const query = test.queries[0] as Query
    const counterexample = this.graph.task.solver.first(query, attempt.binding)
    if (!counterexample) return false
    const binding = withLocals(attempt.binding, query, counterexample)
    this.enter({ ...attempt, binding }, node.refuting(test, binding))
    return true
  }

  /** A count or a chain cannot be put as facts to ask for. If it fails now, the attempt is only a last resort. */
  private doubting(attempt: Attempt, test: Condition): Attempt {
    if (this.graph.task.solver.mayHold(test, attempt.binding)) return attempt
    return { ...attempt, cost: attempt.cost + DOUBT, delay: attempt.delay + DOUBT }
  }

  private using(attempt: Attempt, premise: Premise): Attempt {
    const { vertex, effect, asked, depth, delay, binding } = attempt
    const cost = this.options.combine === 'sum' ? attempt.cost + premise.cost : Math.max(attempt.cost, premise.cost)
    return { vertex, effect, asked, depth, delay, binding, premises: { premise, earlier: attempt.premises }, cost }
  }

  /** Whether an attempt that cost no more, and was not much later, has been here with the same values for all that still matters. */
  private isRepeat({ vertex, effect, asked, binding, cost, delay }: Attempt, node: JoinNode): boolean {
    const visits = this.visited.get(node) ?? new RowMap<Visit>()
    this.visited.set(node, visits)
    const result = effect.positive ? resolveAll(effect.args, binding) : asked
    const row = [vertex.id, vertex.operator.effects.indexOf(effect), ...result, ...resolveAll(node.live, binding)]
    const earlier = visits.get(row)
    if (!earlier) visits.add({ row, cost, delay })
    else if (earlier.cost <= cost && earlier.delay < delay + MUCH_SOONER) return true
    else Object.assign(earlier, { cost, delay })
    return false
  }

  private branch(attempt: Attempt, node: JoinNode): void {
    const choice = this.order.next(node, attempt.vertex.operator, attempt.binding)
    if (!choice) throw new Error('A variable has no values that can be listed')
    const smallSet = this.options.broadens && this.order.smallSet(node)
    if (smallSet && smallSet !== choice)
      this.listPresent({ attempt, node, choice: smallSet, condition: smallSet.condition as Literal })
    const { condition } = choice
    if (condition.kind === 'literal') {
      const listing = { attempt, node, choice, condition }
      if (!this.listPresent(listing) && this.order.isSupported(condition)) this.listAdded(listing)
    } else if (condition.kind === 'same') {
      const binding = attempt.binding.slice()
      binding[slotOf(choice.binds[0] as Arg)] = Math.max(...resolveAll(condition.args, binding))
      this.enter({ ...attempt, binding }, node.after(choice, binding))
    } else
      this.schedule.each([...condition.queries.keys()], attempt.delay, (option, delay) =>
        this.enter({ ...attempt, delay }, node.after(choice, attempt.binding, option)),
      )
  }

  /** Goes on with each row that holds already. Whether one was found that no other row can better. */
  private listPresent(listing: Listing): boolean {
    const { attempt, node, choice, condition } = listing
    const { isSpare, jitter, focus, broadens } = this.options
    const { relation, args } = condition
    const { budget, solver } = this.graph.task
    const rows =
      focus && isParameterSet(condition, attempt.vertex.operator)
        ? [...focus].flatMap((atom) => relation.match([atom]))
        : relation.match(resolveAll(args, attempt.binding))
    if (!broadens) budget.tick(rows.length >> 3)
    const isLong = rows.length > SMALL_SET
    let isSettled = false
    const take = (row: Row, delay: number, ifReady?: boolean): Taken => {
      if (isLong && isSpare && row.some(isSpare)) return 'missed'
      const binding = attempt.binding.slice()
      if (!unify(args, row, binding)) return 'missed'
      const next = node.after(choice, binding)
      if (ifReady !== undefined) {
        budget.tick()
        const isMet = (test: Condition): boolean =>
          !test.dynamic || test.kind !== 'literal' || solver.mayHold(test, binding)
        if (next.tests.every(isMet) !== ifReady) return 'missed'
      }
      if (this.take(listing, { row, cost: jitter?.() ?? 0 }, binding, delay) === 'missed') return 'missed'
      // Where nothing further depends on the row's values, another row could only repeat this one.
      const isUsed = next.uses(choice.binds) || attempt.effect.args.some((arg) => choice.binds.includes(arg))
      isSettled = !isUsed && !jitter && !next.tests.some(({ dynamic }) => dynamic)
      return isSettled ? 'enough' : 'taken'
    }
    // Rows that need no further step get a turn of their own, so that one among hundreds comes up early.
    for (const ifReady of broadens && isLong ? [true, false] : [undefined])
      this.schedule.sample(rows, attempt.delay, ({ row }, delay) => take(row, delay, ifReady))
    return isSettled
  }

  /** Asks for the rows that steps can add, and goes on with each as it is found. */
  private listAdded(listing: Listing): void {
    const { attempt, node, condition } = listing
    const take = (answer: Answer, delay: number): Taken => {
      const binding = attempt.binding.slice()
      return unify(condition.args, answer.row, binding) ? this.take(listing, answer, binding, delay) : 'missed'
    }
    const askFor = (pattern: Row, delay: number): Taken => {
      const answers: Answer[] = []
      const proceed = this.schedule.each(answers, delay, take)
      this.ask({ ...attempt, delay }, this.graph.needs.of(condition), pattern, (answer) => {
        this.graph.task.budget.tick()
        answers.push(answer)
        proceed()
      })
      return 'taken'
    }
    const pattern = resolveAll(condition.args, attempt.binding)
    const gap = this.options.broadens && this.order.narrowGap(node, condition, pattern)
    if (!gap) askFor(pattern, attempt.delay)
    else
      this.schedule.sample(gap.set.match([ANY]), attempt.delay, ({ row }, delay) =>
        askFor(pattern.with(gap.at, row[0] as Atom), delay),
      )
  }

  private take(
    { attempt, node, choice, condition }: Listing,
    { row, cost, support }: Omit<Premise, 'need'>,
    binding: Binding,
    delay: number,
  ): Taken {
    const next = node.after(choice, binding)
    if (!this.mayPass(attempt.vertex, next, binding)) return 'missed'
    const bound = { ...attempt, binding, delay }
    const need = condition.dynamic && this.graph.needs.of(condition)
    if (need && this.options.refutes && contradicts(attempt, need, row)) return 'missed'
    this.meetTests(need ? this.using(bound, { need, row, cost, support }) : bound, next)
    return 'taken'
  }

  private conclude(attempt: Attempt): void {
    const { vertex, effect, binding } = attempt
    const row = effect.positive ? resolveAll(effect.args, binding) : attempt.asked
    if ((effect.positive && effect.relation.has(row)) || this.demands.isAnswered(effect, row)) return
    const premises: Premise[] = []
    for (let link = attempt.premises; link; link = link.earlier) premises.push(link.premise)
    const cost = this.options.cost(vertex, binding, attempt.cost)
    if (cost === Number.POSITIVE_INFINITY) return
    const support = { vertex, binding, premises, cost }
    if (this.options.mostSteps !== undefined && attempt.depth + stepCount(support) > this.options.mostSteps) return
    // A step that costs extra, having been tried in vain, leaves time to find a better one.
    const delay = attempt.delay + Math.max(0, cost - attempt.cost - 1) * DELAY_PER_STEP
    this.schedule.run(delay, () => this.agenda.push({ effect, row, cost, support }, cost))
  }
}
