import type { Operator } from '../compile/conditions'
import type { FactView } from '../core/relations'
import type { Task } from '../task/task'
import type { CDG } from './cdg'
import { isReachable, measure } from './measure'

/** An operator, and how far from the leak it was found. One without a command is a way for the leak to hold. */
export interface Placed {
  readonly operator: Operator
  readonly depth: number
}

/** A part of the model that has every step and every fact that the leak depends on. */
export interface Part {
  readonly task: Task
  readonly placed: readonly Placed[]
  reads(fact: FactView): boolean
}

/** The vertices of a complete graph that a path from the source leads to. */
export function livePart(graph: CDG): Part {
  if (!graph.isComplete) throw new Error('A partial graph cannot be searched completely')
  measure(graph, 'met')
  return { task: graph.task, placed: graph.vertices.filter(isReachable), reads: (fact) => graph.reads(fact) }
}
