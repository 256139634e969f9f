import { type Condition, type Effect, eachLiteral, type Operator } from '../compile/conditions'
import { mayCoincide } from '../compile/regress'
import type { FactView, Relation } from '../core/relations'
import type { Task } from '../task/task'
import type { CDG } from './cdg'
import { Needs, patternOf } from './needs'
import type { Part, Placed } from './part'
import type { Need } from './vertices'

/**
 * The commands that can help towards the leak, each as one operator with no label bound. It is the graph's
 * coarse twin, for methods that bind labels themselves, and needs no part of the graph to be built.
 */
export class Slice implements Part {
  readonly task: Task
  readonly operators: readonly Operator[]
  readonly placed: readonly Placed[]
  private readonly needs = new Needs()
  private readonly depths = new Map<Need, number>()

  /** The world must be in the start state. */
  constructor(readonly graph: CDG) {
    this.task = graph.task
    const found = new Map<Operator, number>()
    this.read(graph.goal.conditions, 0)
    for (const [need, depth] of this.depths) {
      for (const operator of graph.writersOf(need)) {
        if (found.has(operator)) continue
        found.set(operator, depth + 1)
        this.read(operator.conditions, depth + 1)
        // Whether an effect takes place may help or harm, so its condition matters both ways.
        for (const { when } of operator.effects)
          for (const holds of [true, false]) this.read(when?.conditions ?? [], depth + 1, holds)
      }
    }
    this.operators = [...found.keys()]
    this.placed = [
      { operator: graph.goal, depth: 0 },
      ...Array.from(found, ([operator, depth]) => ({ operator, depth })),
    ]
  }

  get creates(): boolean {
    return this.operators.some(({ fresh }) => fresh.length > 0)
  }

  reads(fact: FactView): boolean {
    return this.needs.matters(fact)
  }

  /** Whether something asks for a row of the relation to hold (`positive`), or to be absent. */
  wants(relation: Relation, positive: boolean): boolean {
    return (this.needs.about(relation, positive)?.size ?? 0) > 0
  }

  /** Whether something may ask for the effect's fact to hold, or to be absent. */
  matters(effect: Effect): boolean {
    return [true, false].some((positive) => {
      const needs = this.needs.about(effect.relation, positive)
      if (!needs || needs.get(patternOf(effect))) return needs !== undefined
      this.task.budget.tick(needs.size >> 3)
      return needs.values().some(({ row }) => mayCoincide(row, effect.args))
    })
  }

  private read(conditions: readonly Condition[], depth: number, holds = true): void {
    this.task.budget.tick(4 * conditions.length)
    const note = (need: Need): unknown => this.depths.has(need) || this.depths.set(need, depth)
    for (const condition of conditions)
      eachLiteral(condition, (found, positive) => found.dynamic && note(this.needs.of(found, positive)), holds)
  }
}
