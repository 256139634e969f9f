import type { RunOptions } from '../api/question'
import type { Analysis, Unknown } from '../api/result'
import type {
  DerivationProblem,
  Derivations,
  DeriveOptions,
  Source,
  SourceDerivations,
  SourceOptions,
} from './derivation'
import type { Fact, Model, NamedFormula } from './model'

/** The engine as an importer sees it. All calls on one engine share one time and memory budget. */
export interface Engine {
  /** Whether the caller will show graphs. */
  readonly wantsGraph: boolean
  /** Whether the caller wants only the routes, as a search for fixes does, so that no work need go into finding gaps. */
  readonly skipsGaps?: boolean
  readonly options: Readonly<RunOptions>
  /** A witness has been trimmed, and replayed by the reference interpreter. */
  analyse(model: Model, leak: NamedFormula, settings?: AnalysisSettings): Analysis
  /** The same, with the witness that takes the fewest exploits, and then the fewest victims. */
  analyseCheapest(model: Model, leak: NamedFormula): CheapestAnalysis
  /**
   * Lists every reachable state, breadth first: for models with few dynamic facts. Each of `starts`
   * gives all the dynamic facts of one start state, sets included; the default is the model's own.
   * `until` sees each state once, in order, and ends the listing early by returning true.
   */
  explore(model: Model, starts?: readonly (readonly Fact[])[], until?: (state: ListedState) => boolean): Exploration
  /** Goes through a list that `expand` may add to, until that returns true. It gives why, if a budget ran out first. */
  visitEach<State>(states: readonly State[], expand: (state: State) => boolean): Unknown | undefined
  /** The cheapest route to each goal, by saturation with costs. It suits a model that mostly grows, of any size. */
  derive(problem: DerivationProblem, options?: DeriveOptions): Derivations
  /** The same for one goal from each of the sources, with the work shared among them. */
  deriveFromEach(
    problem: DerivationProblem,
    sources: readonly Source[],
    goal?: string,
    options?: SourceOptions,
  ): SourceDerivations
  /** For runs that could only improve on an answer in hand: their result, or nothing if they need more than a little work. */
  briefly<Result>(run: () => Result): Result | undefined
}

/** Its `shortest` is among the witnesses that cost the same. */
export interface CheapestAnalysis extends Analysis {
  /** Whether it is proved that no witness is cheaper. */
  isCheapest?: boolean
}

/** Overrides of the run's options for one call. */
export interface AnalysisSettings {
  readonly strategy?: 'auto' | 'depsearch'
  readonly shortest?: boolean
  readonly graph?: boolean
  /** Called where safety is proved by listing every state as it is, with those states in order of depth. */
  readonly onAllStates?: (states: readonly ListedState[]) => void
}

export interface Exploration {
  /** The start states first, in the order given and without repeats. */
  readonly states: readonly ExploredState[]
  /** Present when a budget ran out before every state was listed. */
  readonly unknown?: Unknown
}

export interface ListedState {
  /** All its dynamic facts. */
  readonly facts: readonly Fact[]
  /** The least number of steps from a start state. */
  readonly depth: number
}

export interface ExploredState extends ListedState {
  /** The other states that a step leads to, as indexes into `states`. Empty unless the engine `wantsGraph`. */
  readonly successors: readonly number[]
}
