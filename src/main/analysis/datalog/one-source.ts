import type { Unknown } from '../../../shared/api/result'
import type { Derivation, Derivations, DeriveOptions } from '../../../shared/model/derivation'
import type { Atom } from '../core/atoms'
import { type Budget, BudgetExhausted } from '../core/budget'
import { unknownFor } from '../core/unknown'
import { counted } from '../core/wording'
import { BackwardRun, routesAlone } from './backward'
import { rowsOf } from './predicate'
import type { Program } from './program'
import { costOf, derivationOf, factOf, groundsOf, type Proven } from './route'
import { RouteSearch } from './route-search'
import { SingleActorRules } from './single-actor'

export const UNORDERED: Unknown = {
  reason: 'inconclusive',
  covered: ['A route was derived whose steps stand in each other’s way, and no working order was found for it.'],
  advice: 'Take out one of the permissions that it relies on, or leave out one of its commands with --exclude.',
}

export function derive(
  program: Program,
  { given = [], goals, shortest, anyRoute }: DeriveOptions,
  budget: Budget,
): Derivations {
  const grounds = groundsOf(program, given)
  const goal = program.problem.isPerValue ? goals?.[0] : ''
  const rules = (): SingleActorRules =>
    new SingleActorRules(program, new Set(grounds.map(({ predicate }) => predicate)), budget)
  const alone =
    goal === undefined ? undefined : { goal, route: routesAlone(() => new BackwardRun(program, rules(), goal, budget)) }
  const search = new RouteSearch(program, grounds, budget)
  const { outcomes, widest } = search
  const { tuples } = widest.evaluation
  let exhausted: BudgetExhausted | undefined
  budget.covered.clear()
  budget.covered.set('facts', () => `${counted(tuples.length, 'fact')} derived, the cheapest first.`)
  budget.phase = 'Taking every step, the cheapest first'
  try {
    search.bound(goals ?? (program.problem.isPerValue ? undefined : ['']))
    search.findRoutes({ alone, provingWork: shortest ? Number.POSITIVE_INFINITY : anyRoute ? 0 : undefined })
  } catch (error) {
    if (!(error instanceof BudgetExhausted)) throw error
    exhausted = error
    // What has been met so far is reported all the same.
    if (!search.possible && !program.canPool)
      budget.unlimited(() => widest.routesTo(widest.metAmong(goals), outcomes, 0))
  }
  const undecided = (search.possible ?? widest.metAmong(goals)).filter((goal) => !outcomes.has(goal))
  const isOpen = !search.possible || undecided.length > 0
  const found = [...outcomes]
    .flatMap(([goal, proven]): [string, Proven, number][] =>
      proven === 'none' ? [] : [[goal, proven, costOf(proven.route)]],
    )
    .sort(([, , a], [, , b]) => a - b)
    .map(([goal, proven]): [string, Derivation] => [goal, derivationOf(program, proven)])
  const name = (atom: Atom): string => program.task.store.atoms.name(atom)
  return {
    found: new Map(found),
    undecided,
    ...(isOpen && { unknown: exhausted ? unknownFor(exhausted.resource, budget) : UNORDERED }),
    facts: () =>
      tuples.flatMap((tuple) => {
        const { predicate } = tuple.partition
        return predicate.kind === 'table' ? rowsOf(tuple).map((row) => factOf({ predicate, row }, name)) : []
      }),
    milliseconds: Math.round(budget.milliseconds),
  }
}
