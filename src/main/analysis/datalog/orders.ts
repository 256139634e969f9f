import { ANY, type Row } from '../core/atoms'
import type { Budget } from '../core/budget'
import { RowMap } from '../core/row-map'
import { Evaluation, type Seed } from './evaluation'
import type { Ground, Predicate } from './predicate'
import type { Program } from './program'
import { achieves, Regression } from './regression'
import { type Application, costOf, headsOf, isReal, type Route } from './route'
import type { Rule } from './rule'

type FactSet = Map<Predicate, RowMap<{ readonly row: Row }>>

interface HeldStep {
  readonly rule: Rule
  readonly heads: readonly Ground[]
}

/** The time between the arrivals of two contested facts. */
interface Phase {
  readonly seeds: readonly Seed[]
  /** The contested facts that have come before it. */
  readonly present: readonly Ground[]
  readonly before?: { readonly phase: Phase; readonly step: HeldStep }
}

export function seedOf({ predicate, row }: Ground): Seed {
  const wildcards = row.map((atom) => (atom === ANY ? [] : undefined))
  return { partition: predicate.partitionFor(wildcards), row, cost: 0 }
}

function setOf(facts: readonly Ground[]): FactSet {
  const set: FactSet = new Map()
  for (const { predicate, row } of facts) {
    const rows = set.get(predicate) ?? new RowMap()
    set.set(predicate, rows)
    if (!rows.get(row)) rows.add({ row })
  }
  return set
}

function isIn(set: FactSet, { predicate, row }: Ground): boolean {
  return set.get(predicate)?.get(row) !== undefined
}

/**
 * Counterexample-guided refinement, for a route that needs a fact to be absent after one of its steps has added it for
 * good. Such facts are contested: the search tries each order in which they can come, derives all else in between, and
 * lets no step rely on the absence of one that has come. Every real run has one of those orders, so finding no route
 * proves that there is none.
 */
export class OrderSearch {
  private contested: Ground[] = []

  constructor(
    private readonly program: Program,
    private readonly given: readonly Ground[],
    private readonly goal: Ground,
    private readonly budget: Budget,
  ) {}

  /** A route that works in place of one that does not. Nothing where the order of additions is not what spoils it. */
  refine(failed: Route): Route | 'none' | undefined {
    const { program, given } = this
    try {
      for (let route: Route | 'none' | undefined = failed; this.contest(route); ) {
        route = this.search({ seeds: given.map(seedOf), present: given })
        if (!route || route === 'none') return route
        if (costOf(route) < program.limit && isReal(program, given, route, true)) return route
      }
      return undefined
    } finally {
      program.relaxation.present = new Map()
    }
  }

  /** Whether the route brings a new contested fact. */
  private contest(route: Route): boolean {
    const known = setOf(this.contested)
    const negated = new Set(route.flatMap(({ rule }) => [...rule.negates]))
    const found = route
      .flatMap(({ rule, binding }) => (rule.step ? headsOf(rule, binding) : []))
      .filter(
        (fact) => negated.has(fact.predicate) && !this.program.irregular.has(fact.predicate) && !isIn(known, fact),
      )
    this.contested = [...this.contested, ...found]
    return found.length > 0
  }

  private search(phase: Phase): Route | 'none' | undefined {
    const { evaluation, held } = this.evaluate(phase)
    if (this.goal.predicate.has(this.goal.row)) return this.routeTo([this.goal], phase, evaluation)
    const lasting = evaluation.tuples.flatMap(({ partition, row }) =>
      partition.predicate.kind === 'definition' || partition.predicate === this.goal.predicate
        ? []
        : { partition, row, cost: 0 },
    )
    const contested = setOf(this.contested)
    for (const step of held) {
      const outcome = this.search({
        seeds: [...lasting, ...step.heads.map(seedOf)],
        present: [...phase.present, ...step.heads.filter((fact) => isIn(contested, fact))],
        before: { phase, step },
      })
      if (outcome !== 'none') return outcome
    }
    return 'none'
  }

  private evaluate({ seeds, present }: Phase): { evaluation: Evaluation; held: HeldStep[] } {
    const { program, goal } = this
    const [contested, there] = [
      setOf(this.contested),
      setOf(present.filter(({ predicate }) => !program.irregular.has(predicate))),
    ]
    program.relaxation.present = there
    this.budget.tick(seeds.length)
    const evaluation = new Evaluation(
      program.rules,
      program.task.store.atoms,
      seeds,
      { limit: program.limit },
      this.budget,
    )
    const held = new Map<string, HeldStep>()
    evaluation.hooks = {
      onTuple: () => goal.predicate.has(goal.row),
      holdsBack(rule, binding): boolean {
        const heads = headsOf(rule, binding)
        if (heads.some(({ row }) => row.includes(ANY))) return false
        if (!heads.some((fact) => isIn(contested, fact) && !isIn(there, fact))) return false
        held.set(`${program.rules.all.indexOf(rule)} ${heads.map(({ row }) => row)}`, { rule, heads })
        return true
      },
    }
    evaluation.run()
    return { evaluation, held: [...held.values()] }
  }

  /** Goes back through the phases, each of which has to be evaluated again. */
  private routeTo(goals: readonly Ground[], { before }: Phase, evaluation: Evaluation): Route | undefined {
    const found = new Regression(evaluation).firstRoute(goals)
    if (!found || !before) return found?.route
    const { phase, step } = before
    const earlier = this.evaluate(phase).evaluation
    const achiever = new Regression(earlier).achieverOf(step.rule, step.heads)
    if (!achiever) return undefined
    const supplies = found.given.filter((fact) => achieves(achiever, fact))
    const needed = found.given.filter((fact) => !supplies.includes(fact))
    // A step that gives nothing of use only stood in the way.
    const taken: Application[] = supplies.length > 0 ? [{ ...achiever, supplies }] : []
    const route = this.routeTo([...needed, ...taken.flatMap(({ premises }) => premises)], phase, earlier)
    return route && [...route, ...taken, ...found.route]
  }
}
