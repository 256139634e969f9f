import FlatQueue from 'flatqueue'
import { type Arg, type Binding, isVariable, type Literal, resolve, slotOf, unify } from '../compile/conditions'
import { ANY, type Atom, type Atoms, type Row } from '../core/atoms'
import type { Budget } from '../core/budget'
import { hasOlderMember } from './interchangeable'
import { Join } from './join'
import type { PlanNode } from './plan'
import type { Partition, Predicate, Tuple } from './predicate'
import { predicateOf, type Rule } from './rule'
import type { RuleSet, Trigger } from './rule-set'
import { Wanted } from './wanted'

const NO_ARGS: Row = []
let stamps = 0

export interface Settings {
  /** No fact may cost this much. */
  readonly limit: number
  /** Whether what a definition gives one member of its guard is given to them all. That can only add facts. */
  readonly isPooled?: boolean
  /** The only rules with steps that are used. */
  readonly rules?: ReadonlySet<Rule>
}

/** A fact that a run starts with, at a cost. */
export interface Seed {
  readonly partition: Partition
  readonly row: Row
  readonly cost: number
}

/** A pass from a rule's other premise that takes less work than this is made at once. */
const SHORT_PASS = 4000

/** The evaluations of rules that give facts of one cost. */
interface Level {
  readonly seeds: Seed[]
  /** By the rank of the rule: triggers and their tuples in turn. */
  readonly jobs: (Trigger | Tuple | undefined)[][]
  rank: number
  position: number
  /** For triggers that have an `opposite`: the work that their jobs have taken, and the last tuple that is dealt with. */
  readonly progress: Map<Trigger, { work: number; done: number }>
}

export interface EvaluationHooks {
  /** Told of each new tuple. True stops the run, which can be taken up again. */
  onTuple?(tuple: Tuple): boolean
  /** True keeps a new tuple from setting off any rule. */
  isDeadEnd?(tuple: Tuple): boolean
  /** True keeps a step from being taken. */
  holdsBack?(rule: Rule, binding: Binding, horizon: number): boolean
}

/**
 * Semi-naive evaluation in order of cost: Knuth's generalisation of Dijkstra's algorithm. A fact costs as much as its
 * dearest premise, plus its step. That is the h^max of planning: the cost of the cheapest route where routes do not
 * branch, and never more than it. A rule is evaluated only once all that is cheaper than its results has been derived,
 * so each fact has its final cost when it first appears.
 */
export class Evaluation {
  /** In the order of their ids, which start at 1. */
  readonly tuples: Tuple[] = []
  hooks: EvaluationHooks = {}
  private readonly levels = new Map<number, Level>()
  private readonly costs = new FlatQueue<number>()
  /** Free rules are evaluated at once: these hold their triggers and tuples in turn. */
  private readonly free: (Trigger | Tuple | undefined)[] = []
  private freeDone = 0
  private cost = 0
  private readonly stamp = ++stamps
  private isPaused = false
  private readonly isPooled: boolean
  private readonly stepJoin: Join
  private readonly freeJoin: Join
  private stepTrigger: Trigger | undefined = undefined
  private freeTrigger: Trigger | undefined = undefined
  private readonly wanted = new Map<Predicate, Wanted>()
  /** The sets for whose members a definition has tuples of their own. Pooling leaves none. */
  private readonly guards: ReadonlySet<Predicate>

  /** It empties the rules' predicates, which ends any earlier evaluation of them. */
  constructor(
    readonly rules: RuleSet,
    private readonly atoms: Atoms,
    seeds: readonly Seed[],
    readonly settings: Settings,
    private currentBudget: Budget,
  ) {
    for (const predicate of rules.predicates) predicate.clear()
    this.isPooled = settings.isPooled === true
    this.guards = new Set(settings.isPooled ? [] : [...rules.predicates].flatMap(({ guards }) => guards.flat()))
    this.stepJoin = new Join(currentBudget)
    this.freeJoin = new Join(currentBudget)
    this.stepJoin.visit = (node): void => this.conclude(this.stepJoin, this.stepTrigger as Trigger, node)
    this.freeJoin.visit = (node): void => this.conclude(this.freeJoin, this.freeTrigger as Trigger, node)
    for (const trigger of rules.initial) this.plan(trigger, undefined)
    for (const seed of seeds) this.seed(seed)
  }

  get budget(): Budget {
    return this.currentBudget
  }

  set budget(budget: Budget) {
    this.currentBudget = this.stepJoin.budget = this.freeJoin.budget = budget
  }

  /** Every fact that costs less has been derived. */
  get frontier(): number {
    return this.freeDone < this.free.length ? this.cost : (this.costs.peek() ?? Number.POSITIVE_INFINITY)
  }

  /** Whether some rule has been let through without one of its conditions. */
  get hasSkipped(): boolean {
    return this.stepJoin.hasSkipped || this.freeJoin.hasSkipped
  }

  /** The id of the last tuple that costs less than this. */
  lastCheaperThan(cost: number): number {
    let [low, high] = [0, this.tuples.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((this.tuples[middle] as Tuple).cost < cost) low = middle + 1
      else high = middle
    }
    return low
  }

  seed(seed: Seed): void {
    this.rules.predicates.add(seed.partition.predicate)
    this.levelAt(seed.cost)?.seeds.push(seed)
  }

  /** Derives the facts that cost less than `below`, unless a hook stops it. It can be cut off, and called again. */
  run(below = Number.POSITIVE_INFINITY): void {
    this.isPaused = false
    this.drain()
    for (let cost = this.costs.peek(); cost !== undefined && cost < below && !this.isPaused; cost = this.costs.peek()) {
      const level = this.levels.get(cost) as Level
      this.cost = cost
      for (const { partition, row } of level.seeds.splice(0))
        if (!partition.predicate.has(row, partition.wildcards)) this.add(partition, row, undefined, 0)
      this.drain()
      while (level.rank < level.jobs.length && !this.isPaused) {
        const jobs = level.jobs[level.rank]
        if (!jobs || level.position >= jobs.length) {
          level.jobs[level.rank++] = []
          level.position = 0
          continue
        }
        this.doJob(level, jobs)
        // A job that was stopped is done again, and then passes over the heads that it has given.
        if (!this.isPaused) level.position += 2
      }
      if (!this.isPaused) this.levels.delete(this.costs.pop() as number)
    }
  }

  /**
   * Two premises that share no variable make a product, which is dear to go through from the side with more new tuples.
   * So once a trigger's jobs have cost as much as one pass from the other side would, that pass replaces the rest of them.
   */
  private doJob({ position, progress }: Level, jobs: Level['jobs'][number]): void {
    const { stepJoin: join } = this
    const [trigger, tuple] = [jobs[position] as Trigger, jobs[position + 1] as Tuple | undefined]
    const opposite = tuple && trigger.opposite
    if (!opposite) return void this.evaluate(join, trigger, tuple)
    const sofar = progress.get(trigger) ?? { work: SHORT_PASS, done: 0 }
    progress.set(trigger, sofar)
    if (tuple.id <= sofar.done) return
    const { partitions } = predicateOf(opposite.literal as Literal)
    const size = partitions.reduce((sum, { tuples }) => sum + tuples.length, 0)
    const before = join.work
    if (sofar.work <= size * opposite.usualWork) {
      this.evaluate(join, trigger, tuple)
      sofar.work += join.work - before
      return
    }
    const horizon = (jobs[jobs.lastIndexOf(trigger) + 1] as Tuple).id
    // The pass stands for joins that earlier ones have counted on, so it must not count on those in turn.
    const stamp = ++stamps
    for (const { tuples } of partitions)
      for (const other of tuples)
        if (other.id <= horizon && !this.isPaused) this.evaluate(join, opposite, other, horizon, stamp)
    if (this.isPaused) return
    opposite.usualWork = (join.work - before) / size
    Object.assign(sofar, { work: 0, done: horizon })
  }

  private levelAt(cost: number): Level | undefined {
    if (cost >= this.settings.limit) return undefined
    let level = this.levels.get(cost)
    if (!level) {
      level = { seeds: [], jobs: [], rank: 0, position: 0, progress: new Map() }
      this.levels.set(cost, level)
      this.costs.push(cost, cost)
    }
    return level
  }

  private plan(trigger: Trigger, tuple: Tuple | undefined): void {
    const { cost, rank, interchangeableIn: sets } = trigger
    if (trigger.notedIn !== this.stamp) this.note(trigger)
    if (!trigger.isUsed) return
    const member = sets && tuple ? (tuple.row[0] as Atom) : ANY
    if (sets && tuple && member !== ANY && hasOlderMember(tuple.partition.predicate, member, sets, tuple.id)) return
    if (cost === 0) {
      this.free.push(trigger, tuple)
      return
    }
    const level = this.levelAt(this.cost + cost)
    if (!level) return
    level.jobs[rank] ??= []
    level.jobs[rank].push(trigger, tuple)
    // Only after a seed that came late and cheap can a level get more work once it has been begun.
    if (rank < level.rank) [level.rank, level.position] = [rank, 0]
  }

  private note(trigger: Trigger): void {
    const { rule } = trigger
    trigger.notedIn = this.stamp
    trigger.isUsed = !rule.step || this.settings.rules?.has(rule) !== false
    trigger.wanted = this.wantedBy(rule)
  }

  private drain(): void {
    const { free } = this
    while (this.freeDone < free.length && !this.isPaused) {
      this.evaluate(this.freeJoin, free[this.freeDone] as Trigger, free[this.freeDone + 1] as Tuple | undefined)
      if (!this.isPaused) this.freeDone += 2
    }
    if (this.freeDone === free.length) free.length = this.freeDone = 0
  }

  private evaluate(
    join: Join,
    trigger: Trigger,
    tuple: Tuple | undefined,
    horizon = tuple?.id ?? 0,
    stamp = this.stamp,
  ): void {
    const { binding, opening, literal } = trigger
    if (trigger.notedIn !== this.stamp) this.note(trigger)
    if (trigger.isDirty) for (let slot = 0; slot < binding.length; slot++) binding[slot] = opening[slot] as number
    trigger.isDirty = true
    const args = literal?.args ?? NO_ARGS
    if (!tuple || unify(args, tuple.row, binding)) {
      join.binding = binding
      join.horizon = horizon
      join.seesOwnTuples = !!tuple && horizon > tuple.id && this.guards.has(tuple.partition.predicate)
      join.isStopped = false
      join.stamp = trigger.isUnderForall ? ++stamps : stamp
      join.wanted = trigger.wanted
      if (join === this.stepJoin) this.stepTrigger = trigger
      else this.freeTrigger = trigger
      join.solve(trigger.rootFor(tuple?.partition))
    }
    for (const arg of args) if (isVariable(arg)) binding[slotOf(arg)] = opening[slotOf(arg)] as number
    trigger.isDirty = false
  }

  private wantedBy({ heads }: Rule): Wanted | undefined {
    const [head] = heads
    if (!head || heads.length > 1 || head.args.length !== 1 || !isVariable(head.args[0] as Arg)) return undefined
    const { predicate } = head
    let wanted = this.wanted.get(predicate)
    if (!wanted) {
      wanted = new Wanted(predicate, this.atoms)
      this.wanted.set(predicate, wanted)
    }
    return wanted
  }

  private conclude(join: Join, { rule, cost, heads }: Trigger, node: PlanNode): void {
    const { binding, horizon } = join
    if (cost > 0 && this.hooks.holdsBack?.(rule, binding, horizon)) return
    const targets = node.targetsFor(binding)
    for (let at = 0; at < targets.length; at++) {
      let partition = targets[at] as Partition
      const { args, row } = heads[at] as Trigger['heads'][number]
      for (let column = 0; column < args.length; column++) row[column] = resolve(args[column] as Arg, binding)
      if (this.isPooled && partition.predicate.kind === 'definition') {
        partition = partition.pooled
        for (let column = 0; column < row.length; column++) if (partition.wildcards[column]) row[column] = ANY
      }
      if (!partition.predicate.has(row, partition.wildcards)) this.add(partition, row, rule, horizon)
    }
    if (join === this.stepJoin) this.drain()
    join.isStopped = this.isPaused
  }

  private add(partition: Partition, row: Row, rule: Rule | undefined, horizon: number): void {
    const { predicate } = partition
    const triggers = this.rules.triggersFor(predicate, row)
    // Every literal that could read the tuple has a trigger.
    if (triggers.length === 0 && predicate.kind === 'definition') return
    const tuple = { row: row.slice(), partition, id: this.tuples.length + 1, cost: this.cost, rule, horizon }
    this.tuples.push(tuple)
    partition.add(tuple)
    if (!this.hooks.isDeadEnd?.(tuple)) for (const trigger of triggers) this.plan(trigger, tuple)
    if (this.hooks.onTuple?.(tuple)) this.isPaused = true
  }
}
