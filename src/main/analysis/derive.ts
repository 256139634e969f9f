import type {
  DerivationProblem,
  Derivations,
  DerivedStep,
  DeriveOptions,
  Source,
  SourceDerivations,
  SourceOptions,
} from '../../shared/model/derivation'
import { type Budget, BudgetExhausted } from './core/budget'
import { unknownFor } from './core/unknown'
import { AllSources } from './datalog/all-sources'
import { nextSteps as listNextSteps } from './datalog/next-steps'
import { derive as deriveForwards } from './datalog/one-source'
import { Program } from './datalog/program'

const compiled = new WeakMap<DerivationProblem, { readonly program: Program; readonly sources: AllSources }>()

function compile(
  problem: DerivationProblem,
  budget: Budget,
): { readonly program: Program; readonly sources: AllSources } {
  let known = compiled.get(problem)
  if (!known) {
    const program = new Program(problem, budget)
    known = { program, sources: new AllSources(program) }
    compiled.set(problem, known)
  }
  return known
}

export function derive(problem: DerivationProblem, options: DeriveOptions, budget: Budget): Derivations {
  try {
    return deriveForwards(compile(problem, budget).program, options, budget)
  } catch (error) {
    if (!(error instanceof BudgetExhausted)) throw error
    const [unknown, milliseconds] = [unknownFor(error.resource, budget), Math.round(budget.milliseconds)]
    return { found: new Map(), undecided: [], unknown, facts: () => [], milliseconds }
  }
}

export function deriveFromEach(
  problem: DerivationProblem,
  sources: readonly Source[],
  goal: string,
  options: SourceOptions,
  budget: Budget,
): SourceDerivations {
  try {
    return compile(problem, budget).sources.towards(sources, goal, options, budget)
  } catch (error) {
    if (!(error instanceof BudgetExhausted)) throw error
    return { found: new Map(), undecided: sources.map(({ name }) => name), unknown: unknownFor(error.resource, budget) }
  }
}

export function nextSteps(problem: DerivationProblem, limit: number, budget: Budget): DerivedStep[] {
  return listNextSteps(compile(problem, budget).program, limit, budget)
}
