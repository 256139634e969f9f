import { DEFAULT_OPTIONS } from '../../shared/api/question'
import type { DependencyGraph } from '../../shared/api/result'
import type { Model, NamedFormula } from '../../shared/model/model'
import { Budget } from './core/budget'
import { drawGraph } from './draw/draw'
import { drawStates } from './draw/draw-states'
import { CDG } from './graph/cdg'
import { WholeSearch } from './proofs/whole-search'
import { soleLabelling } from './search/one-entity'
import { Task } from './task/task'

const FORWARD_WORK = 200_000

/** The dependency graph near the sink, or for a model with one entity near the source. */
export function previewGraph(model: Model, leak: NamedFormula): DependencyGraph {
  const task = new Task(model, new Budget(DEFAULT_OPTIONS))
  const goal = task.goal(leak)
  if (!soleLabelling(model)) return drawGraph(new CDG(task, goal), leak, [], true)
  const search = new WholeSearch(task, goal, true)
  task.budget.within(FORWARD_WORK, () => search.decide())
  return drawStates(search, leak)
}
