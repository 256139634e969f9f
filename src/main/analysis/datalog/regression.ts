import FlatQueue from 'flatqueue'
import { type Arg, type Binding, resolve, resolveAll, unify } from '../compile/conditions'
import { mayCoincide } from '../compile/regress'
import { ANY, type Row } from '../core/atoms'
import { RowMap } from '../core/row-map'
import { stepsIn, withoutSteps } from './costs'
import type { Evaluation } from './evaluation'
import { Join } from './join'
import { PlanNode } from './plan'
import type { Ground, Predicate, Tuple } from './predicate'
import type { Application, Route } from './route'
import type { Head, Rule } from './rule'

/** A ground fact that the evaluation has derived or was given. */
export interface Subgoal extends Ground {
  readonly number: number
  /** The oldest tuple that stands for it. */
  readonly tuple: Tuple
  /** The instance of a rule that first gave it. */
  first?: Achiever | undefined
  /** All instances that cost less than `below`. */
  all?: { readonly below: number; readonly achievers: readonly Achiever[] }
}

export interface Achiever {
  readonly rule: Rule
  readonly binding: Binding
  readonly premises: readonly Subgoal[]
}

/** What is still needed before some applications, which lead from there to the goal. */
interface Node {
  readonly open: readonly Subgoal[]
  readonly cost: number
  readonly application?: Application
  readonly later?: Node
}

const MOST_COMBINED = 4

/** The plans with which a rule is solved for a ground head. They outlive any one run. */
const plans = new WeakMap<Head, Map<string, PlanNode>>()

export function achieves({ rule, binding }: Pick<Achiever, 'rule' | 'binding'>, { predicate, row }: Ground): boolean {
  return rule.heads.some((head) => head.predicate === predicate && mayCoincide(row, resolveAll(head.args, binding)))
}

/** Reads routes off an evaluation by going back from the goal, as regression does in planning. */
export class Regression {
  private readonly subgoals = new Map<Predicate, RowMap<Subgoal>>()
  private count = 0

  constructor(private readonly evaluation: Evaluation) {}

  subgoal({ predicate, row: given }: Ground): Subgoal {
    const row = this.evaluation.settings.isPooled
      ? given.map((atom, column) => (predicate.guards[column]?.length ? ANY : atom))
      : given
    const known = this.subgoals.get(predicate) ?? new RowMap<Subgoal>()
    this.subgoals.set(predicate, known)
    return (
      known.get(row) ?? known.add({ predicate, row, number: this.count++, tuple: predicate.covering(row) as Tuple })
    )
  }

  /** Nothing for a fact that was given, or that was derived only by passing over a condition. */
  firstAchiever(subgoal: Subgoal): Achiever | undefined {
    const { rule, horizon } = subgoal.tuple
    for (const head of rule?.heads ?? []) {
      if (head.predicate === subgoal.predicate)
        subgoal.first ??= this.solve(rule as Rule, head, subgoal.row, horizon, false)[0]
    }
    return subgoal.first
  }

  /** An instance of the rule that has just these heads. */
  achieverOf(rule: Rule, heads: readonly Ground[]): Achiever | undefined {
    const all = this.solve(rule, rule.heads[0] as Head, (heads[0] as Ground).row, Number.POSITIVE_INFINITY, true)
    return all.find((achiever) => heads.every((head) => achieves(achiever, head)))
  }

  /** Gives each fact the way in which it was first derived. `given` are the facts that the route starts from. */
  firstRoute(goals: readonly Ground[]): { route: Route; given: readonly Subgoal[] } | undefined {
    return this.completed({ open: [...new Set(goals.map((goal) => this.subgoal(goal)))], cost: 0 })
  }

  private completed(from: Node): { route: Route; given: readonly Subgoal[] } | undefined {
    let node = from
    for (;;) {
      // The newest comes first, since its step may give some of the others as well.
      const [newest] = node.open.filter(({ tuple }) => tuple.rule).sort((a, b) => b.tuple.id - a.tuple.id)
      if (!newest) return { route: routeFrom(node), given: node.open }
      const achiever = this.firstAchiever(newest)
      if (!achiever) return undefined
      node = regress(node, achiever)
    }
  }

  /**
   * A route that costs less than `bound`, by A* over sets of subgoals with h^max as the estimate. Branches of a route pay
   * once for the steps that they share, which makes this the directed Steiner tree problem: it can take exponential time.
   * All facts that cost less than the bound must have been derived. Unless `isExhaustive`, it tries one instance of each
   * rule for a subgoal, which is quick and may miss a route.
   *
   * By `takes`, it has the fewest exploits and victims, and facts that take neither are not searched. By `steps`, it has
   * the fewest steps among those that take no more than the bound does. One search for both would try every free detour.
   */
  cheaperRoute(goal: Ground, bound: number, by: 'takes' | 'steps', isExhaustive = true): Route | undefined {
    const { budget } = this.evaluation
    const queue = new FlatQueue<Node>()
    const seen = new Map<string, number[]>()
    const [mostTaken, mostSteps] = [withoutSteps(bound), stepsIn(bound)]
    const searched = ({ open }: Node): Subgoal[] =>
      open.filter(({ tuple }) => tuple.rule && (by === 'steps' || withoutSteps(tuple.cost) > 0))
    const offer = (node: Node): void => {
      budget.tick(2 + node.open.length)
      const open = searched(node)
      const least = node.cost + Math.max(0, ...open.map(({ tuple }) => tuple.cost))
      const taken = withoutSteps(least)
      // With exploits or victims to spare, a dearer way to a subgoal may have fewer steps than its tuple.
      const steps = taken === mostTaken ? stepsIn(least) : stepsIn(node.cost)
      if (by === 'takes' ? taken >= mostTaken : taken > mostTaken || steps >= mostSteps) return
      const numbers = open.map(({ number }) => number).sort((a, b) => a - b)
      const isAsGood = (cost: number): boolean =>
        withoutSteps(cost) <= withoutSteps(node.cost) && (by === 'takes' || stepsIn(cost) <= stepsIn(node.cost))
      // Whatever achieves all of these subgoals achieves some of them, so a node with fewer and no more cost is as good.
      if (keysOfSubsets(numbers).some((key) => seen.get(key)?.some(isAsGood))) return
      const key = numbers.map((number) => `${number} `).join('')
      seen.set(key, [...(seen.get(key) ?? []), node.cost])
      queue.push(node, by === 'takes' ? least : steps)
    }
    offer({ open: [this.subgoal(goal)], cost: 0 })
    for (let node = queue.pop(); node; node = queue.pop()) {
      const open = searched(node)
      if (open.length === 0) return this.completed(node)?.route
      // What no step gives holds by its premises at that very moment, so the order of replacing those does not matter.
      const implied = open.find(({ predicate }) =>
        this.evaluation.rules.giving(predicate).every(({ rule }) => !rule.step),
      )
      const below = by === 'takes' ? mostTaken - withoutSteps(node.cost) : bound - node.cost
      for (const subgoal of implied ? [implied] : open)
        for (const achiever of isExhaustive ? this.achievers(subgoal, below) : this.someAchievers(subgoal))
          offer(regress(node, achiever))
    }
    return undefined
  }

  private achievers(subgoal: Subgoal, below: number): readonly Achiever[] {
    const { evaluation } = this
    if (!subgoal.all || subgoal.all.below < below) {
      const achievers = this.givers(subgoal).flatMap(({ rule, head }) => {
        const horizon = evaluation.lastCheaperThan(below - rule.cost)
        return rule.cost < below ? this.solve(rule, head, subgoal.row, horizon, true) : []
      })
      subgoal.all = { below, achievers }
    }
    return subgoal.all.achievers
  }

  private someAchievers(subgoal: Subgoal): Achiever[] {
    const others = this.givers(subgoal).flatMap(({ rule, head }) =>
      rule.cost > subgoal.tuple.cost ? [] : this.solve(rule, head, subgoal.row, Number.POSITIVE_INFINITY, false),
    )
    return [this.firstAchiever(subgoal) ?? [], others].flat()
  }

  private givers({ predicate }: Subgoal): { rule: Rule; head: Head }[] {
    const { rules, settings } = this.evaluation
    return rules.giving(predicate).filter(({ rule }) => !rule.step || settings.rules?.has(rule) !== false)
  }

  private solve(rule: Rule, head: Head, row: Row, horizon: number, isExhaustive: boolean): Achiever[] {
    const binding = rule.opening.slice()
    if (!unify(head.args, row, binding)) return []
    const found = new Map<string, Achiever>()
    const join = new Join(this.evaluation.budget)
    const used: NonNullable<Join['premises']> = []
    Object.assign(join, { binding, horizon, premises: used, isAboutOneActor: true })
    join.visit = (): void => {
      join.budget.tick(4)
      const grounds = used.map(({ predicate, args }) => ({ predicate, row: resolveAll(args, binding) }))
      const premises = [...new Set(grounds.flatMap((each) => (each.predicate.demand ? [] : this.subgoal(each))))]
      const key = `${premises.map(({ number }) => number)} ${rule.heads.map(({ args }) => resolveAll(args, binding))}`
      if (!found.has(key)) found.set(key, { rule, binding: binding.slice(), premises })
      join.isStopped = !isExhaustive
    }
    join.solve(planFor(rule, head, binding, isExhaustive))
    return [...found.values()]
  }
}

function planFor({ heads, body, filters }: Rule, head: Head, binding: Binding, isExhaustive: boolean): PlanNode {
  const known = plans.get(head) ?? new Map<string, PlanNode>()
  plans.set(head, known)
  const key = `${isExhaustive} ${resolveAll(head.args, binding)
    .map(Math.sign)
    .map((sign) => sign < 0)}`
  let plan = known.get(key)
  if (!plan) {
    const conditions = body.conditions.filter(
      (each) => !filters?.some((filter) => filter === each && resolve(filter.args[0] as Arg, binding) !== ANY),
    )
    plan = new PlanNode({ heads, isExhaustive }, conditions, binding)
    known.set(key, plan)
  }
  return plan
}

/** Of a long list, only the whole and its single members. */
function keysOfSubsets(numbers: readonly number[]): string[] {
  const members = numbers.map((number) => `${number} `)
  if (members.length > MOST_COMBINED) return [members.join(''), ...members]
  const keys = ['']
  for (const member of members) keys.push(...keys.map((key) => key + member))
  return keys
}

/** The node before a rule is applied: all that it gives is no longer needed, and its premises are. */
function regress(later: Node, achiever: Achiever): Node {
  const { rule, binding, premises } = achiever
  const supplies = later.open.filter((subgoal) => achieves(achiever, subgoal))
  const open = [...new Set([...later.open.filter((subgoal) => !supplies.includes(subgoal)), ...premises])]
  return { open, cost: later.cost + rule.cost, application: { rule, binding, premises, supplies }, later }
}

function routeFrom(first: Node): Route {
  const route: Application[] = []
  for (let node: Node | undefined = first; node?.application; node = node.later) route.push(node.application)
  return route
}
