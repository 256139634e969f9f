// saturation/ runs the model forwards as a Datalog program, as if no step undid anything. That is exact for a model
// that only grows. For any other it bounds what can ever hold, which may prove safety or suggest a witness.

import type { Command } from '../../../shared/model/model'
import {
  type Arg,
  all,
  type Binding,
  type Condition,
  conjoin,
  eachLiteral,
  emptyBinding,
  type Operator,
  type Query,
  resolve,
  resolveAll,
  slotOf,
  variablesOf,
} from '../compile/conditions'
import { ANY, type Atom, type Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import { RowMap } from '../core/row-map'
import { patternOf } from '../graph/needs'
import { Solver } from '../solve/solver'
import { Approximation } from './approximation'
import { Bounds } from './bounds'
import type { Creation } from './creation'
import { PatternIndex } from './pattern-index'
import type { Program } from './program'
import { type Rule, rulesOf, triggersOf } from './rules'
import { EXACT_START, type StartState } from './start-state'
import { type Derived, GrowingRelation } from './tables'

/** One evaluation of a rule: of its whole body, or of what is new in one place. */
interface Job {
  readonly rule: number
  body(): Query
}

/** A rule that can also come to hold because less is certain. It is then evaluated afresh. */
interface Watcher extends Job {
  readonly watched: readonly { readonly changedIn: number }[]
  ranAfter: number
}

/** Semi-naive evaluation, round by round. It can be cut off, and called again. The world must be in the start state. */
export class Saturation {
  readonly approximation: Approximation
  readonly rules: Rule[]
  /** How many rows have been derived. */
  size = 0
  private readonly solver: Solver
  private readonly leak: GrowingRelation
  private readonly triggers = new Map<Relation, PatternIndex<Job>>()
  private readonly watchers: Watcher[] = []
  private readonly grown = new Set<GrowingRelation>()
  /** For each rule that creates, the values with which it has been found to hold. */
  private readonly created = new Map<Rule, RowMap<{ readonly row: Row }>>()
  private postponed: (() => void)[] = []
  private jobs: Job[] = []

  constructor(
    readonly program: Program,
    private readonly creation: Creation,
    start: StartState = EXACT_START,
  ) {
    const { task, operators, goal, follows } = program
    const creates = operators.some(({ fresh }) => fresh.length > 0)
    const [isCreated, isMerged] = [creates ? creation.isSummary : undefined, start.isSummary]
    const isSummary = isCreated && isMerged && ((atom: Atom): boolean => isCreated(atom) || isMerged(atom))
    const approximation = new Approximation(start, isSummary ?? isCreated ?? isMerged)
    this.approximation = approximation
    this.solver = new Solver(task.budget)
    this.leak = new GrowingRelation(approximation.clock)
    this.rules = operators.flatMap((operator) => rulesOf(operator, operator.effects.filter(follows), approximation))
    if (goal) this.rules.push({ operator: goal, body: goal, head: this.leak, args: [] })
    for (const number of this.rules.keys()) this.prepare(number)
  }

  /** How the leak was derived, or nothing if it cannot be. */
  run(): Derived | undefined {
    const { clock } = this.approximation
    while (!this.leak.has([])) {
      for (let job = this.jobs.at(-1); job; job = this.jobs.at(-1)) {
        this.evaluate(job)
        this.jobs.pop()
      }
      if (this.grown.size > 0) {
        this.endRound()
        continue
      }
      const stale = this.watchers.filter(({ watched, ranAfter }) =>
        watched.some(({ changedIn }) => changedIn > ranAfter),
      )
      for (const watcher of stale) watcher.ranAfter = clock.round
      this.jobs = stale
      if (stale.length > 0) continue
      if (this.postponed.length === 0) return undefined
      for (const create of this.postponed) create()
      this.postponed = []
    }
    return this.leak.derivationOf([])
  }

  private prepare(number: number): void {
    const { body: own, creation } = this.rules[number] as Rule
    this.program.task.budget.tick(16 * (1 + own.conditions.length))
    const possible = this.approximation.possible(own)
    const body = creation ? conjoin([all(creation), possible]) : possible
    for (const trigger of triggersOf(body)) {
      let made: Query | undefined
      const { relation } = trigger.literal
      const jobs = this.triggers.get(relation) ?? new PatternIndex()
      this.triggers.set(relation, jobs)
      jobs.add(patternOf(trigger.literal), { rule: number, body: (): Query => (made ??= trigger.body()) })
    }
    const whole = { rule: number, body: (): Query => body }
    const watched = this.watchedBy(body.conditions)
    if (watched.length > 0) this.watchers.push({ ...whole, watched, ranAfter: 0 })
    this.jobs.push(whole)
  }

  /** What the conditions read in places that have no trigger. */
  private watchedBy(conditions: readonly Condition[]): Watcher['watched'] {
    return conditions.flatMap((condition) => {
      if (condition.kind === 'some') return condition.queries.flatMap((query) => this.watchedBy(query.conditions))
      const watched: { readonly changedIn: number }[] = []
      eachLiteral(condition, ({ relation }) => {
        if (relation instanceof GrowingRelation && condition.kind !== 'literal') watched.push(relation)
        if (!(relation instanceof Bounds)) return
        const sets = relation.removers.flatMap(({ wildcards }) => wildcards.flatMap((each = []) => each))
        const growing = sets.filter(({ dynamic }) => dynamic).map((set) => this.approximation.of(set).possible)
        watched.push(relation, ...relation.removers.map(({ rows }) => rows), ...growing)
      })
      return watched
    })
  }

  private endRound(): void {
    const { clock } = this.approximation
    clock.horizon = ++clock.round
    for (const relation of this.grown) {
      const rows = relation.endRound()
      for (const job of this.triggers.get(relation)?.fitting(rows) ?? []) this.jobs.push(job)
    }
    this.grown.clear()
  }

  private evaluate(job: Job): void {
    const { budget, world } = this.program.task
    const rule = this.rules[job.rule] as Rule
    const { operator, head, args } = rule
    const creations = operator.fresh.length > 0 && !rule.effect ? this.creationsOf(rule) : undefined
    // Until the new entities are chosen, atoms that no fact mentions stand in for them.
    const binding = creations ? world.opening(operator) : emptyBinding(operator.slots)
    const row = args.slice()
    let asked = 0
    const isKnown = (): true | undefined => {
      // Most of the time goes here, and a look-up is much less than a unit of work.
      if (++asked % 8 === 0) budget.tick()
      for (let at = 0; at < row.length; at++) {
        row[at] = resolve(args[at] as Arg, binding)
        if (row[at] === ANY) return undefined
      }
      return (creations ? creations.get(row) !== undefined : head.isKnown(row)) || undefined
    }
    const visit = (): boolean => {
      budget.tick(4)
      if (isKnown()) return false
      const [values, given] = [binding.slice(), row.slice()]
      creations?.add({ row: given })
      if (!creations) this.add(job.rule, given, values)
      else if (this.creation.isLastResort) this.postponed.push(() => this.create(job.rule, given, values))
      else this.create(job.rule, given, values)
      return false
    }
    this.solver.each(job.body(), binding, variablesOf(args), visit, { except: { get: isKnown } })
  }

  private creationsOf(rule: Rule): RowMap<{ readonly row: Row }> {
    const known = this.created.get(rule) ?? new RowMap()
    this.created.set(rule, known)
    return known
  }

  private add(rule: number, row: Row, binding: Binding): void {
    const { head } = this.rules[rule] as Rule
    head.add({ row, round: this.approximation.clock.round + 1, rule, binding })
    this.grown.add(head)
    this.size++
  }

  private create(rule: number, given: Row, values: Binding): void {
    const { operator } = this.rules[rule] as Rule
    for (const entities of this.creation.entities(operator.command as Command, given)) {
      const binding = values.slice()
      for (const [at, variable] of operator.fresh.entries()) binding[slotOf(variable)] = entities[at] as number
      this.add(rule, [...given, ...entities], binding)
      for (const variable of operator.fresh) this.noteInnateFacts(operator, variable, binding)
    }
  }

  /**
   * A fact that mentions a second summary holds for some of its entities only, so it is never certain. Nor is a
   * chain, since the rules for losing one may know only those of the start state.
   */
  private noteInnateFacts({ effects }: Operator, variable: Arg, binding: Binding): void {
    const isDefinite = (arg: Arg): boolean => !this.approximation.isSummary?.(resolve(arg, binding))
    const innate = effects.filter(
      ({ relation, positive, when, args }) =>
        !relation.table.closureOf &&
        positive &&
        !when &&
        args.includes(variable) &&
        args.toSpliced(args.indexOf(variable), 1).every(isDefinite),
    )
    for (const relation of new Set(effects.map((effect) => effect.relation))) {
      const rows = innate.filter((each) => each.relation === relation).map(({ args }) => resolveAll(args, binding))
      this.approximation.of(relation).noteCreation(resolve(variable, binding), rows)
    }
  }
}
