import {
  type Binding,
  type Condition,
  eachLiteral,
  effectVariables,
  type Operator,
  resolve,
  resolveAll,
  slotOf,
} from '../compile/conditions'
import { ANY, type Atom, type Row } from '../core/atoms'
import { type Recursion, runRecursion } from '../core/recursion'
import type { CDG } from '../graph/cdg'
import type { Need } from '../graph/vertices'
import type { Instance, Premise } from '../relaxation/demands'
import type { Summaries } from '../relaxation/summaries'
import { type Mark, type Step, stepOf } from '../solve/world'
import { isLeaked, runStep } from '../task/steps'
import { hardestFirst, threatenedFirst } from './premise-order'
import { untangle } from './untangle'

export interface Guide {
  /** A way from the present state to the fact, along the path, that leaves the protected premises as they are. */
  assignParams(need: Need, row: Row, protect?: readonly Premise[]): Instance | undefined
  /** Notes a dead end, and says whether the walk may try another way. */
  backtrack(instance: Instance): boolean
  /** Told of each state that the walk comes to. */
  visit(): void
}

const UNTANGLING_WORK = 200_000
const SPARE_ROUNDS = 8
/** A `forall` may take a round for each of its counterexamples. */
const MOST_COUNTEREXAMPLES = 5000

interface Place {
  readonly world: Mark
  readonly steps: number
  readonly latest: ReadonlyMap<Atom, Atom>
}

/**
 * Runs a path on the real state. Premises that an earlier step has undone are brought about again,
 * dead ends are backed out of, and the leak is checked after every step.
 */
export class Walk {
  readonly steps: Step[] = []
  private leaked = false
  /** The created entity that each summary last stood for. */
  private latest: ReadonlyMap<Atom, Atom> = new Map()
  private readonly underWay = new Set<string>()
  private readonly tooTangled = new Set<Operator>()

  constructor(
    private readonly graph: CDG,
    private readonly summaries: Summaries,
    private readonly guide: Guide,
  ) {}

  /** Whether it has come to a leak. The caller restores the world. */
  follow(plan: Instance, need: Need = this.graph.sink): boolean {
    runRecursion(this.establish({ need, row: need.row, cost: plan.cost, support: plan }))
    return this.leaked
  }

  /** Takes a step that is known to be allowed. */
  take(step: Step): void {
    if (this.leaked || !runStep(this.graph.task, step)) return
    this.steps.push(step)
    this.guide.visit()
    this.leaked = isLeaked(this.graph.task, this.graph.goal)
  }

  private *establish({ need, row, support }: Premise): Recursion<boolean> {
    const key = `${need.relation.table.component.name} ${need.relation.table.field} ${need.positive} ${row}`
    const isVague = row.some((atom) => this.summaries.has(atom))
    if (this.underWay.has(key) && !isVague) return false
    this.underWay.add(key)
    const replan = (): Instance | undefined =>
      this.guide.assignParams(
        need,
        row.map((atom) => this.loosened(atom)),
      )
    const isStale = support?.premises.some((premise) => !premise.support && !this.holds(premise))
    let way = !support || isStale ? replan() : support
    for (const place = this.place(); way && !((yield this.perform(way)) || this.leaked); ) {
      this.returnTo(place)
      way = this.guide.backtrack(way) ? replan() : undefined
    }
    this.underWay.delete(key)
    return way !== undefined
  }

  private *perform(instance: Instance): Recursion<boolean> {
    const { world } = this.graph.task
    const start = this.place()
    const premises = (this.graph.isLifted ? threatenedFirst : hardestFirst)(instance.premises)
    const isVague = instance.premises.some(({ row }) => row.some((atom) => this.summaries.has(atom)))
    const seen = new Set<number>()
    // Once the rounds go in a circle, each premise is brought about without undoing the others, where that can be done.
    let circles = 0
    let counterexamples = 0
    const rounds = 2 * premises.length + SPARE_ROUNDS
    for (let round = 0; round <= rounds + Math.min(counterexamples, MOST_COUNTEREXAMPLES) && circles <= 2; round++) {
      if (seen.has(world.fingerprint)) circles++
      seen.add(world.fingerprint)
      let isStuck = false
      for (const premise of premises) {
        if (this.holds(premise)) continue
        if (isVague && this.attempt(instance)) return true
        const protect = circles > 0 && !isVague ? premises.filter((other) => this.holds(other)) : undefined
        const careful = protect && this.guide.assignParams(premise.need, premise.row, protect)
        isStuck = !(yield this.establish(careful ? { ...premise, support: careful } : premise))
        if (this.leaked) return true
        if (isStuck) break
      }
      if (this.attempt(instance)) return true
      const counterexample = this.counterexample(instance)
      if (counterexample) counterexamples++
      if (counterexample) isStuck = !(yield this.establish(counterexample))
      else if (round === 0 && !isVague) {
        const outcome = this.untangleFrom(start, instance)
        if (outcome !== undefined) return outcome
      }
      if (this.leaked || this.attempt(instance)) return true
      if (isStuck) break
    }
    return false
  }

  /** Goes back, and searches for the fewest steps that meet all premises together. No verdict where that is too much work. */
  private untangleFrom(start: Place, instance: Instance): boolean | undefined {
    const { operator } = instance.vertex
    if (this.tooTangled.has(operator)) return undefined
    const { latest } = this
    const undone = this.steps.slice(start.steps)
    this.returnTo(start)
    const isReady = (): boolean => this.solve(instance) !== undefined
    const found = this.graph.task.budget.within(UNTANGLING_WORK, () => untangle(this.graph, instance, isReady))
    if (!found) this.tooTangled.add(operator)
    if (found === 'exhausted') return false
    for (const step of found ?? undone) this.take(step)
    this.latest = latest
    return found && (this.leaked || this.attempt(instance))
  }

  private concrete(atom: Atom): Atom {
    return this.latest.get(atom) ?? atom
  }

  /** Any entity may take a summary's place, unless there are so many that some unrelated one would always be found. */
  private loosened(atom: Atom): Atom {
    if (!this.summaries.has(atom)) return atom
    return this.graph.isLifted ? this.concrete(atom) : ANY
  }

  private holds({ need, row }: Premise): boolean {
    return need.relation.has(row.map((atom) => this.concrete(atom))) === need.positive
  }

  private bindingOf({ vertex: { operator }, binding }: Instance, variables: Row, pick: (atom: Atom) => Atom): Binding {
    const given = this.graph.task.world.opening(operator)
    for (const variable of variables) given[slotOf(variable)] = pick(resolve(variable, binding))
    return given
  }

  /** The planned values if they work, or else any that have the same effect, if need be on another created entity. */
  private solve(instance: Instance): Binding | undefined {
    const { operator } = instance.vertex
    const solveWith = (variables: Row, pick: (atom: Atom) => Atom): Binding | undefined =>
      this.graph.task.solver.first(operator, this.bindingOf(instance, variables, pick))
    const latest = (atom: Atom): Atom => this.concrete(atom)
    return (
      solveWith(operator.locals, latest) ??
      solveWith(effectVariables(operator), latest) ??
      (this.isVague(instance) ? solveWith(effectVariables(operator), (atom) => this.loosened(atom)) : undefined)
    )
  }

  private isVague({ binding }: Instance): boolean {
    return binding.some((atom) => this.summaries.has(atom))
  }

  private attempt(instance: Instance): boolean {
    const { operator } = instance.vertex
    const binding = this.solve(instance)
    if (!binding || !operator.command) return this.leaked
    this.take(stepOf(operator, binding))
    for (const variable of [...operator.locals, ...operator.fresh]) {
      const planned = resolve(variable, instance.binding)
      if (this.summaries.has(planned)) this.latest = new Map(this.latest).set(planned, resolve(variable, binding))
    }
    return true
  }

  /** A fact to change so that a failing `forall` or `not exists` has one counterexample fewer. */
  private counterexample(instance: Instance): Premise | undefined {
    const { operator } = instance.vertex
    const { solver } = this.graph.task
    const binding = this.bindingOf(instance, operator.locals, (atom) => this.concrete(atom))
    const isFailing = (each: Condition): boolean =>
      each.kind !== 'literal' && each.dynamic && !solver.mayHold(each, binding)
    const failing = operator.conditions.find(isFailing)
    if (!failing || !('queries' in failing)) return undefined
    const values =
      (failing.kind === 'none' && failing.queries[0] && solver.first(failing.queries[0], binding)) || binding
    let best: Premise | undefined
    eachLiteral(failing, (found, positive) => {
      const need = found.dynamic ? this.graph.needs.find(found, positive) : undefined
      const row = resolveAll(found.args, values)
      if (!need || (!row.includes(ANY) && found.relation.has(row) === positive)) return
      const target = positive ? row : found.relation.match(row)[0]?.row
      const support = target && this.guide.assignParams(need, target)
      if (support && (!best || support.cost < best.cost)) best = { need, row: target, cost: support.cost, support }
    })
    return best
  }

  private place(): Place {
    return { world: this.graph.task.world.mark(), steps: this.steps.length, latest: this.latest }
  }

  private returnTo({ world, steps, latest }: Place): void {
    this.graph.task.world.rollback(world)
    this.steps.length = steps
    this.latest = latest
  }
}
