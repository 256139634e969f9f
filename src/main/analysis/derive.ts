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

interface Compiled {
  readonly program: Program
  /** By the commands that are left out. */
  readonly searches: Map<string, AllSources>
}

const compiled = new WeakMap<DerivationProblem, Compiled>()

function compile(problem: DerivationProblem, budget: Budget): Compiled {
  const known = compiled.get(problem) ?? { program: new Program(problem, budget), searches: new Map() }
  compiled.set(problem, known)
  return known
}

function searchWithout({ program, searches }: Compiled, commands: readonly string[] = []): AllSources {
  const key = JSON.stringify(commands)
  const search = searches.get(key) ?? new AllSources(commands.length > 0 ? program.without(commands) : program)
  searches.set(key, search)
  return search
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
    return searchWithout(compile(problem, budget), options.without).towards(sources, goal, options, budget)
  } catch (error) {
    if (!(error instanceof BudgetExhausted)) throw error
    return { found: new Map(), undecided: sources.map(({ name }) => name), unknown: unknownFor(error.resource, budget) }
  }
}

export function nextSteps(problem: DerivationProblem, limit: number, budget: Budget): DerivedStep[] {
  return listNextSteps(compile(problem, budget).program, limit, budget)
}
