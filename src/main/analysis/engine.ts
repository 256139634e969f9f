// The engine answers one question about any checked model: can the leak come about? It knows no policy family.
// The files beside this one are its entry points, and the folders its layers. Start with docs/engine.md.

import type { RunOptions } from '../../shared/api/question'
import type { Analysis, Progress } from '../../shared/api/result'
import type { Engine, Exploration } from '../../shared/model/engine'
import { Run } from './analyse'
import { analyseCheapest } from './cheapest-witness'
import { Budget } from './core/budget'
import { derive, deriveFromEach } from './derive'
import { explore, visitEach } from './explore'

/** Enough to settle a policy of a few dozen actors, and some tens of milliseconds on a large one. */
const BRIEF_WORK = 50_000

export interface EngineHooks {
  /** Called about ten times a second. */
  onProgress?(progress: Progress): void
  /** Whether results carry the dependency graph. */
  readonly graph?: boolean
  /** Whether the first route that saturation gives will do, so that no work goes into proving it the cheapest. */
  readonly anyRoute?: boolean
  readonly skipsGaps?: boolean
}

/** The engine for one run. Its time budget starts now. */
export function createEngine(options: RunOptions, hooks: EngineHooks = {}): Engine {
  const { onProgress, graph = false, anyRoute, skipsGaps } = hooks
  const budget = new Budget(options, onProgress)
  const engine: Engine = {
    wantsGraph: graph,
    skipsGaps,
    options,
    analyse: (model, leak, settings = {}): Analysis => {
      const { strategy = options.strategy, shortest = options.shortest } = settings
      return new Run(
        model,
        leak,
        { strategy, shortest, seed: options.seed, graph: settings.graph ?? graph, onAllStates: settings.onAllStates },
        budget,
      ).analyse()
    },
    analyseCheapest: (model, leak) => analyseCheapest({ model, leak }, engine),
    explore: (model, starts, until): Exploration => explore(model, starts, budget, graph, until),
    visitEach: (states, expand) => visitEach(states, expand, budget),
    derive: (problem, settings = {}) => derive(problem, { anyRoute, ...settings }, budget),
    deriveFromEach: (problem, sources, goal = '', settings = {}) =>
      deriveFromEach(problem, sources, goal, settings, budget),
    briefly: (run) => budget.within(BRIEF_WORK, run),
  }
  return engine
}
