import { DEFAULT_OPTIONS } from '../../shared/api/question'
import type { DependencyGraph } from '../../shared/api/result'
import type { Model, NamedFormula } from '../../shared/model/model'
import { Task } from './compile/task'
import { Budget } from './core/budget'
import { CDG } from './graph/cdg'
import { drawGraph } from './graph/draw'

/** The dependency graph near the sink, without any search. */
export function previewGraph(model: Model, leak: NamedFormula): DependencyGraph {
  const task = new Task(model, new Budget(DEFAULT_OPTIONS))
  return drawGraph(new CDG(task, task.goal(leak)), leak, [], true)
}
