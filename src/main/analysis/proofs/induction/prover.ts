import {
  type Arg,
  type Compound,
  type Condition,
  conjoin,
  emptyBinding,
  none,
  type Query,
  type Same,
  Slots,
} from '../../compile/conditions'
import { mayCoincide } from '../../compile/regress'
import { Simplifier } from '../../compile/simplify'
import { copyQuery, type Substitution } from '../../compile/substitute'
import { Solver } from '../../solve/solver'
import type { Task } from '../../task/task'
import { anchored, type Draft, isFact, type Situation } from './situation'

const MOST_CONSEQUENCES = 24
const MOST_INSTANCES = 64

const isUniversal = (condition: Condition): condition is Compound => condition.kind === 'none'

/** Splits drafts into cases without alternatives. It may miss that a case is contradictory, but never loses a state. */
export class Prover {
  constructor(private readonly task: Task) {}

  *cases(draft: Draft): Generator<Draft> {
    for (const each of this.split(draft)) {
      const concluded = this.withConsequences(each)
      if (concluded && this.fitsStaticFacts(concluded)) yield concluded
    }
  }

  isContradictory(draft: Draft): boolean {
    return this.cases(draft).next().done === true
  }

  /** In the world's present state. The task's own solver would keep a plan for each of these many queries. */
  mayHoldNow(situation: Situation): boolean {
    return new Solver(this.task.budget).first(situation, emptyBinding(situation.slots), true) !== undefined
  }

  private *split(draft: Draft): Generator<Draft> {
    const simple = this.simplify(draft)
    if (!simple) return
    const choice = simple.conditions.find((each): each is Compound => each.kind === 'some')
    if (!choice) return yield simple
    const rest = { locals: simple.locals, conditions: simple.conditions.filter((each) => each !== choice) }
    for (const option of choice.queries) yield* this.split({ ...simple, ...conjoin([rest, option]) })
  }

  private simplify(draft: Draft): Draft | undefined {
    const simple = new Simplifier(new Slots(draft.slots), this.task.budget).operator({
      ...draft,
      args: anchored(draft.conditions),
      effects: [],
    })
    return simple && { ...draft, locals: simple.locals, conditions: withoutRepeats(simple.conditions) }
  }

  /** Applies each `forall` to the draft's own variables, and adds what follows outright. */
  private withConsequences(draft: Draft): Draft | undefined {
    let current = draft
    for (let count = 0; count < MOST_CONSEQUENCES; count++) {
      const next = this.nextConsequence(current)
      if (next === 'contradiction') return undefined
      if (!next) break
      current = next
    }
    return current
  }

  private nextConsequence(draft: Draft): Draft | 'contradiction' | undefined {
    const universals = draft.conditions.filter(isUniversal)
    for (const { queries } of universals) {
      const query = queries[0] as Query
      for (const values of instancesOf(query, draft)) {
        const slots = new Slots(draft.slots)
        const instance = none(copyQuery(query, slots, values))
        const [only, other] = this.split({ ...draft, conditions: [...draft.conditions, instance], slots: slots.count })
        if (!only) return 'contradiction'
        const isLarger =
          only.locals.length > draft.locals.length || only.conditions.filter(isUniversal).length > universals.length
        const isNews = only.locals.length < draft.locals.length || only.conditions.length > draft.conditions.length
        if (!other && isNews && !isLarger) return only
      }
    }
    return undefined
  }

  private fitsStaticFacts(draft: Draft): boolean {
    const fixed = draft.conditions.filter(({ dynamic }) => !dynamic)
    return !fixed.some(isFact) || this.mayHoldNow({ ...draft, conditions: fixed })
  }
}

/** The simplifier merges literals that are alike, but not inequalities. */
function withoutRepeats(conditions: readonly Condition[]): Condition[] {
  const seen = new Set<string>()
  const isFirst = ({ args }: Same): boolean => seen.size < seen.add(args.toSorted().join()).size
  return conditions.filter((each) => each.kind !== 'same' || each.positive || isFirst(each))
}

/** Values for a query's locals, from the draft's facts that resemble its own. Any choice of them is sound. */
function instancesOf({ locals, conditions }: Query, draft: Draft): Substitution[] {
  const facts = draft.conditions.filter(isFact)
  const candidates = (local: Arg): Set<Arg> =>
    new Set(
      conditions
        .filter(isFact)
        .flatMap(({ relation, args }) =>
          args.includes(local)
            ? facts
                .filter((fact) => fact.relation === relation && mayCoincide(fact.args, args))
                .map((fact) => fact.args[args.indexOf(local)] as Arg)
            : [],
        ),
    )
  let instances: Substitution[] = [new Map()]
  for (const local of locals) {
    const values = [...candidates(local)]
    instances = instances
      .flatMap((instance) => values.map((value): Substitution => new Map([...instance, [local, value]])))
      .slice(0, MOST_INSTANCES)
  }
  return instances
}
