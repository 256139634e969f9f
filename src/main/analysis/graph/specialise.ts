import { splitCases } from '../compile/cases'
import {
  type Arg,
  type Binding,
  type Condition,
  conjoin,
  type Effect,
  emptyBinding,
  isMembership,
  type Operator,
  type Query,
  resolve,
  Slots,
  variableAt,
} from '../compile/conditions'
import { Simplifier } from '../compile/simplify'
import { copyEffect, type Substitution } from '../compile/substitute'
import { ANY, type Row } from '../core/atoms'
import { RowMap } from '../core/row-map'
import type { Task } from '../task/task'
import { PlainBinder } from './bind-plain'

/** Past these, variables stay unbound and alternatives stay unsplit: coarser, but just as right. */
const MOST_LABELLINGS = 5000
const MOST_UNROLLED = 64
const MOST_CASES = 32

/** Static conditions that tie variables to the policy's labels. `initially` is about entities. */
function isGuard(condition: Condition): boolean {
  if (condition.dynamic || condition.kind === 'same' || condition.kind === 'none') return false
  if (condition.kind === 'some') return condition.queries.some(({ conditions }) => conditions.some(isGuard))
  return (
    condition.kind === 'literal' &&
    condition.positive &&
    condition.relation.aspect !== 'initial' &&
    !isMembership(condition)
  )
}

/** Whether there is nothing to specialise beyond what a need binds. */
export function isPlain(operator: Operator): boolean {
  if (operator.isPlain) return true
  const { conditions, effects } = operator
  for (const each of conditions) if (each.kind !== 'literal' || isGuard(each)) return false
  for (const { when } of effects) if (when) return false
  return true
}

/** Makes special cases of operators. Together, the cases of an operator allow exactly what it allows. */
export class Specialiser {
  private readonly binders = new RowMap<{ row: Row; binder: PlainBinder }>()

  /** With `isLifted`, only what a need names is bound, and alternatives stay as they are. */
  constructor(
    private readonly task: Task,
    private readonly isLifted: boolean,
  ) {}

  /** The case in which a conditional effect does take place, with that effect first. */
  withEffect(operator: Operator, effect: Effect): Operator {
    const slots = new Slots(operator.slots)
    const { when, ...sure } = copyEffect(effect, slots)
    const query = conjoin([operator, when as Query])
    return { ...operator, ...query, effects: [sure, ...operator.effects], slots: slots.count }
  }

  /** Splits at alternatives, so that each case has one list of conditions. */
  cases(operator: Operator): Operator[] {
    if (this.isLifted) return [operator]
    const queries = splitCases(operator, MOST_CASES)
    if (queries[0] === operator) return [operator]
    return queries.flatMap((query) => this.simplify({ ...operator, ...query }, new Map()) ?? [])
  }

  /** Extends the binding in every way that the static relations allow for the labels that dynamic clauses read. */
  labellings(operator: Operator, binding: Binding): Binding[] {
    if (this.isLifted || operator.isPlain || !operator.conditions.some(isGuard)) return [binding]
    const fixed = operator.conditions.filter(({ dynamic }) => !dynamic)
    const isRead = (variable: Arg): boolean =>
      operator.conditions.some((each) => each.dynamic && !isMembership(each) && each.free.includes(variable))
    const labels = operator.locals.filter((variable) => isRead(variable) && isGuarded(variable, fixed))
    if (labels.every((variable) => resolve(variable, binding) !== ANY)) return [binding]
    const found = this.enumerate({ locals: operator.locals, conditions: fixed }, binding, labels, MOST_LABELLINGS)
    if (!found) return [binding]
    return found.map((solution) =>
      binding.map((atom, slot) => (labels.includes(variableAt(slot)) ? (solution[slot] as number) : atom)),
    )
  }

  bind(operator: Operator, binding: Binding): Operator[] {
    if (isPlain(operator)) {
      const known = this.binders.get(binding) ?? this.binders.add({ row: binding, binder: new PlainBinder(binding) })
      return known.binder.bind(operator)
    }
    const bound = this.simplify(operator, substitutionOf(operator.locals, binding))
    return bound ? this.cases(bound) : []
  }

  private simplify(operator: Operator, substitution: Substitution): Operator | undefined {
    const slots = new Slots(operator.slots)
    const unroll = (query: Query): Substitution[] | undefined => this.unroll(query, slots)
    return new Simplifier(slots, this.task.budget, substitution, this.isLifted ? undefined : unroll).operator(operator)
  }

  /** `forall r | (rule, r) in requires implies …` becomes one clause for each such `r`, and so does a `forall` over a few labels. */
  private unroll({ locals, conditions }: Query, slots: Slots): Substitution[] | undefined {
    const fixed = conditions.filter(({ dynamic, free }) => !dynamic && free.every((arg) => locals.includes(arg)))
    const isLabel = (variable: Arg): boolean =>
      fixed.some(
        (each) => isMembership(each) && each.args[0] === variable && each.relation.count([ANY]) <= MOST_CASES,
      ) &&
      conditions.some(
        (each) => each.kind === 'literal' && each.dynamic && each.args.length > 1 && each.args.at(-1) === variable,
      )
    const guarded = locals.filter((variable) => isGuarded(variable, fixed) || isLabel(variable))
    if (guarded.length === 0) return undefined
    const found = this.enumerate({ locals, conditions: fixed }, emptyBinding(slots.count), guarded, MOST_UNROLLED)
    return found?.map((solution) => substitutionOf(guarded, solution))
  }

  private enumerate(query: Query, binding: Binding, wanted: readonly Arg[], most: number): Binding[] | undefined {
    const found: Binding[] = []
    const overflowed = this.task.solver.each(query, binding, wanted, () => found.push(binding.slice()) > most, {
      lenient: true,
    })
    return overflowed ? undefined : found
  }
}

function isGuarded(variable: Arg, conditions: readonly Condition[]): boolean {
  return conditions.some((each) => each.free.includes(variable) && isGuard(each))
}

function substitutionOf(variables: readonly Arg[], binding: Binding): Substitution {
  return new Map(variables.flatMap((arg) => (resolve(arg, binding) === ANY ? [] : [[arg, resolve(arg, binding)]])))
}
