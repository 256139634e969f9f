// graph/ builds the paper's command dependency graph backwards from the leak. It is the slice of the model that
// every method works on.

import {
  type Binding,
  type Condition,
  type Effect,
  eachLiteral,
  emptyBinding,
  type Operator,
  resolve,
  unify,
} from '../compile/conditions'
import { mayCoincide } from '../compile/regress'
import { ANY, type Row } from '../core/atoms'
import type { FactView } from '../core/relations'
import { RowMap, sameRow } from '../core/row-map'
import { counted } from '../core/wording'
import type { FactPattern } from '../task/describe'
import type { Task } from '../task/task'
import { Needs } from './needs'
import type { Part } from './part'
import { isPlain, Specialiser } from './specialise'
import type { Need, Vertex } from './vertices'
import { Writers } from './writers'

/** One way in which a command brings something about: a case of it, and an effect that is sure in that case. */
interface Achiever {
  readonly operator: Operator
  readonly effect: Effect
}

const NO_NEEDS: readonly Need[] = []
const WORK_PER_VERTEX = 8

/** Giving again what the precondition asks for already helps nobody. */
function canHelp({ conditions, effects }: Operator, need: Need): boolean {
  for (const effect of effects) {
    const fits = effect.relation === need.relation && effect.positive === need.positive && !effect.when
    if (fits && mayCoincide(effect.args, need.row) && !isAskedFor(effect, conditions)) return true
  }
  return false
}

function isAskedFor({ relation, args, positive }: Effect, conditions: readonly Condition[]): boolean {
  for (const each of conditions) {
    if (each.kind === 'literal' && each.relation === relation && each.positive === positive && sameRow(each.args, args))
      return true
  }
  return false
}

/**
 * The command dependency graph. It grows backwards from the sink, so it holds only what the leak depends
 * on, and can be used before it is complete. The source (the paper's `createCDGSource`) is `Need.atSource`.
 */
export class CDG implements Part {
  readonly vertices: Vertex[] = []
  readonly needs = new Needs()
  /** The need for a leak. Its supporters are the ways in which the leak formula can hold. */
  readonly sink: Need
  private readonly specialiser: Specialiser
  private readonly achievers = new Map<Operator, Achiever[]>()
  private readonly byOperator = new Map<Operator, Vertex>()
  private readonly specialCases = new RowMap<{ row: Row; byOperator: Map<Operator, Operator[]> }>()
  private readonly depths = new Map<Need, number>()
  /** All needs before this one have been looked into. */
  private expanded = 0

  /** In a lifted graph a vertex is a whole command, so the graph stays small and leaves all values to `assignParams`. */
  constructor(
    readonly task: Task,
    readonly goal: Operator,
    private readonly writers: Writers = new Writers(task.model),
    readonly isLifted = false,
  ) {
    this.specialiser = new Specialiser(task, isLifted)
    this.sink = this.createCDGSink()
    task.budget.covered.set('graph', () => {
      const size = counted(this.vertices.length, 'vertex', 'vertices')
      return this.isComplete ? `The whole dependency graph, with ${size}.` : `Part of the dependency graph: ${size}.`
    })
  }

  get isComplete(): boolean {
    while (this.needs.all[this.expanded]?.supporters) this.expanded++
    return this.expanded === this.needs.all.length
  }

  get commandCount(): number {
    return this.writers.count
  }

  get placed(): readonly Vertex[] {
    return this.vertices
  }

  reads(fact: FactView): boolean {
    return this.needs.matters(fact)
  }

  /** Grows the graph breadth first until it is complete or `enough` says so. It can be cut off, and called again. */
  CDGAssembly(enough?: () => boolean): void {
    while (!this.isComplete && !enough?.()) this.expand(this.needs.all[this.expanded] as Need)
  }

  /** The world must be in the start state. */
  expand(need: Need): Vertex[] {
    if (!need.supporters) {
      need.supporters = this.buildPredSet(need)
      // `concat` leaves no spare room in the list, which counts when there are very many.
      for (const vertex of need.supporters) vertex.serves = vertex.serves.concat(need)
    }
    return need.supporters
  }

  /** A guess at how far the need is from the source, for choosing what to look into next. */
  guessDistance(need: Need): number {
    return need.positive ? this.writers.level(need.relation.table, this.namesOf(need)) : 0
  }

  /** The whole operators that may bring about a fact that fits the row. Variables in it fit anything. */
  writersOf({ relation, row, positive }: FactPattern): Operator[] {
    const fits = (effect: Effect): boolean =>
      effect.relation === relation && effect.positive === positive && mayCoincide(effect.args, row)
    return this.writers.of(relation.table, this.namesOf({ row }), positive).flatMap((command) => {
      this.task.budget.tick(WORK_PER_VERTEX)
      const operator = this.task.operator(command)
      return operator?.effects.some(fits) ? operator : []
    })
  }

  private namesOf({ row }: { row: Row }): (string | undefined)[] {
    return row.map((atom) => (atom <= ANY ? undefined : this.task.store.atoms.name(atom)))
  }

  private createCDGSink(): Need {
    const relation = this.task.store.scratch('leak', true)
    const sink = this.needs.forRow(relation, [], true)
    const operator = { ...this.goal, effects: [{ relation, args: [], positive: true }] }
    sink.supporters = this.specialiser
      .cases(operator)
      .flatMap((each) => this.specialise(each, emptyBinding(each.slots)))
      .map((each) => this.vertexOf(each, 0))
    for (const vertex of sink.supporters) vertex.serves = [sink]
    return sink
  }

  /** The vertices whose effects can meet the need. */
  private buildPredSet(need: Need): Vertex[] {
    const { task } = this
    const depth = need.consumers[0]?.depth ?? this.depths.get(need) ?? 0
    const found = new Set<Operator>()
    const consider = (operator: Operator, effect: Effect): void => {
      if (effect.relation !== need.relation || effect.positive !== need.positive) return
      const binding = emptyBinding(operator.slots)
      const fits = unify(effect.args, need.row, binding) && operator.fresh.every((arg) => resolve(arg, binding) === ANY)
      if (fits) for (const special of this.specialise(operator, binding)) if (canHelp(special, need)) found.add(special)
    }
    for (const command of this.writers.of(need.relation.table, this.namesOf(need), need.positive)) {
      task.budget.tick(WORK_PER_VERTEX)
      const whole = task.operator(command)
      if (!whole) continue
      if (isPlain(whole)) for (const effect of whole.effects) consider(whole, effect)
      else for (const { operator, effect } of this.achieversOf(whole)) consider(operator, effect)
    }
    return Array.from(found, (operator) => this.vertexOf(operator, depth + 1))
  }

  private achieversOf(whole: Operator): Achiever[] {
    let achievers = this.achievers.get(whole)
    if (!achievers) {
      const { specialiser } = this
      const sure = (operator: Operator): Achiever[] =>
        operator.effects.flatMap((effect) => (effect.when ? [] : { operator, effect }))
      const conditional = (operator: Operator): Achiever[] =>
        operator.effects
          .flatMap((effect) => (effect.when ? specialiser.cases(specialiser.withEffect(operator, effect)) : []))
          .map((special) => ({ operator: special, effect: special.effects[0] as Effect }))
      achievers = specialiser.cases(whole).flatMap((operator) => [...sure(operator), ...conditional(operator)])
      this.achievers.set(whole, achievers)
    }
    return achievers
  }

  private specialise(operator: Operator, binding: Binding): Operator[] {
    if (binding.every((atom) => atom === ANY) && isPlain(operator)) return [operator]
    const rows = this.specialiser.labellings(operator, binding)
    return rows.length === 1
      ? this.casesOf(operator, rows[0] as Binding)
      : rows.flatMap((row) => this.casesOf(operator, row))
  }

  private casesOf(operator: Operator, row: Binding): Operator[] {
    const { byOperator } = this.specialCases.get(row) ?? this.specialCases.add({ row, byOperator: new Map() })
    const cases = byOperator.get(operator) ?? this.specialiser.bind(operator, row)
    byOperator.set(operator, cases)
    return cases
  }

  private vertexOf(operator: Operator, depth: number): Vertex {
    return this.byOperator.get(operator) ?? this.addVertex(operator, depth)
  }

  private addVertex(operator: Operator, depth: number): Vertex {
    const needs: Need[] = []
    for (const condition of operator.conditions) {
      const need = condition.kind === 'literal' && condition.dynamic ? this.needs.of(condition) : undefined
      if (need && !needs.includes(need)) needs.push(need)
    }
    const influences = isPlain(operator) ? NO_NEEDS : this.influencesOf(operator)
    const id = this.vertices.length
    const vertex = {
      id,
      operator,
      needs: needs.slice(),
      influences,
      serves: NO_NEEDS,
      depth,
      refutation: undefined,
      vetted: false,
      helpers: undefined,
      lowerBound: 0,
      cost: Number.POSITIVE_INFINITY,
      waiting: 0,
    }
    for (const need of needs) need.consumers.push(vertex)
    for (const need of influences) if (!this.depths.has(need)) this.depths.set(need, depth)
    this.vertices.push(vertex)
    this.byOperator.set(operator, vertex)
    return vertex
  }

  private influencesOf({ conditions, effects }: Operator): Need[] {
    const influences = new Set<Need>()
    for (const condition of conditions.filter(({ kind }) => kind !== 'literal')) {
      eachLiteral(condition, (found, positive) => found.dynamic && influences.add(this.needs.of(found, positive)))
    }
    // Whether an effect takes place may help or harm, so its condition matters both ways.
    for (const condition of effects.flatMap(({ when }) => when?.conditions ?? [])) {
      eachLiteral(
        condition,
        (found) => found.dynamic && influences.add(this.needs.of(found, true)).add(this.needs.of(found, false)),
      )
    }
    return [...influences]
  }
}
