// focus/ keeps the few created entities that the leak is about, and lets every other be in any state. What is left
// has finitely many states, and can do all that the model can. This is McMillan's data type reduction.

import { type Arg, aggregate, all, type Effect, literal, none, type Operator, Slots } from '../../compile/conditions'
import { Simplifier } from '../../compile/simplify'
import { copyEffect } from '../../compile/substitute'
import type { FactView, StoredRelation } from '../../core/relations'
import { counted } from '../../core/wording'
import type { Part, Placed } from '../../graph/part'
import type { Slice } from '../../graph/slice'
import { Symmetry } from '../../search/symmetry'
import type { Task } from '../../task/task'
import { SlicedSearch } from '../complete-search'
import type { Finding } from '../finding'
import { CannotFocus, FocusAbstraction, type Hidden, subsetsOf } from './abstraction'
import { Domains, isOrigin } from './domains'

export const METHOD = 'focused search'

/** The slice, with one operator for each choice of the variables that are out of focus. */
class FocusedPart implements Part {
  readonly task: Task
  readonly placed: readonly Placed[]
  /** How many created entities the leak can be about. */
  readonly size: number
  private readonly inFocus: StoredRelation
  private readonly domains: Domains
  private readonly abstraction: FocusAbstraction
  /** Where those entities can come from. */
  private readonly origins: ReadonlySet<number>

  constructor(private readonly slice: Slice) {
    const { task } = slice
    const { goal } = slice.graph
    this.task = task
    this.inFocus = task.store.scratch('in focus', true)
    this.domains = new Domains(slice.operators, task.budget)
    this.abstraction = new FocusAbstraction(task.store, task.budget, this.domains, this.inFocus)
    const subjects = this.abstraction.hideable(goal)
    this.size = subjects.length
    this.origins = new Set(subjects.flatMap((each) => [...this.domains.of(each, goal.conditions)].filter(isOrigin)))
    this.placed = slice.placed.flatMap(({ operator, depth }) =>
      (operator === goal ? [new Set<Arg>()] : this.choices(operator))
        .flatMap((hidden) => this.restate(operator, hidden) ?? [])
        .map((each) => ({ operator: each, depth })),
    )
  }

  reads(fact: FactView): boolean {
    return fact.relation === this.inFocus || this.slice.reads(fact)
  }

  private choices(operator: Operator): Hidden[] {
    const isOfInterest = (fresh: Arg): boolean => this.origins.has(this.domains.originOf(operator, fresh) as number)
    const always = operator.fresh.filter((fresh) => !isOfInterest(fresh))
    const either = [...this.abstraction.hideable(operator), ...operator.fresh.filter(isOfInterest)]
    return subsetsOf(either).map((chosen) => new Set([...always, ...chosen]))
  }

  private restate(operator: Operator, hidden: Hidden): Operator | undefined {
    const { abstraction, inFocus, task } = this
    const slots = new Slots(operator.slots)
    const fresh = operator.fresh.filter((each) => !hidden.has(each))
    if (fresh.length > this.size) return undefined
    const { locals, conditions } = abstraction.conditions(operator, hidden, true, slots)
    const member = slots.next()
    const isFull = aggregate({ test: this.size - fresh.length + 1, heads: [[member]] }, [
      { locals: [member], conditions: [literal(inFocus, [member])] },
    ])
    const effects = [
      ...operator.effects.flatMap((effect) => this.effects(effect, hidden, slots)),
      ...fresh.map((each) => ({ relation: inFocus, args: [each], positive: true })),
    ]
    if (operator.command && effects.length === 0) return undefined
    return new Simplifier(slots, task.budget).operator({
      ...{ command: operator.command, args: [], fresh, locals, effects, slots: slots.count },
      conditions: fresh.length > 0 ? [...conditions, none(all(isFull))] : conditions,
    })
  }

  private effects(effect: Effect, hidden: Hidden, slots: Slots): Effect[] {
    const { abstraction, slice } = this
    const { relation, args, positive, when } = effect
    if (args.some((arg) => hidden.has(arg)) || !slice.matters(effect)) return []
    if (!when) return [effect]
    // Where it is unknown whether the effect takes place, it does just if that can only help the leak along.
    const [helps, hinders] = [slice.wants(relation, positive), slice.wants(relation, !positive)]
    const restated: Effect[] = []
    const isGuess = abstraction.guessesIn(() => {
      for (const each of abstraction.cases(when, hidden, helps, slots, args))
        restated.push(copyEffect({ ...effect, when: each }, slots))
    })
    if (isGuess && helps && hinders) throw new CannotFocus()
    return restated
  }
}

/** It only proves: a leak among these states may be none of the model's. */
export class FocusedSearch {
  private part?: FocusedPart
  private isSpent: boolean

  constructor(private readonly slice: Slice) {
    this.isSpent = !slice.creates
  }

  decide(): Finding | undefined {
    if (this.isSpent) return undefined
    try {
      this.part ??= new FocusedPart(this.slice)
    } catch (error) {
      if (!(error instanceof CannotFocus)) throw error
    }
    const states = this.part && this.exhaust(this.part)
    if (!this.part || !states) {
      this.isSpent = true
      return undefined
    }
    const { size } = this.part
    const created = size > 0 ? ` and any ${counted(size, 'created entity', 'created entities')}` : ''
    const explanation = `The start state's entities${created} were followed exactly, while every other could be in any state. None of the ${counted(states, 'state')} that this allows is a leak.`
    return { proof: { method: METHOD, explanation } }
  }

  /** How many states there are, if none is a leak. They are not the model's, so they are not reported as covered. */
  private exhaust(part: FocusedPart): number | undefined {
    const { budget, counts } = part.task
    const search = new SlicedSearch(part, new Symmetry(part))
    const reported = counts.get('states')
    try {
      const outcome = budget.aside(() => search.run({ guide: ({ depth }) => 2 * depth }))
      return outcome === 'exhausted' ? search.space.nodes.length : undefined
    } finally {
      if (reported) counts.set('states', reported)
      else counts.delete('states')
    }
  }
}
