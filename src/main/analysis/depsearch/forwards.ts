import { effectVariables, resolveAll } from '../compile/conditions'
import type { Row } from '../core/atoms'
import type { StoredFact } from '../core/relations'
import { RowMap } from '../core/row-map'
import type { CDG } from '../graph/cdg'
import { isReachable, measure } from '../graph/measure'
import type { Vertex } from '../graph/vertices'
import { type Step, stepOf } from '../solve/world'
import { isLeaked, solveStep } from '../task/steps'

/** How many new assignments a vertex gets in one pass, so that a grant "to anyone" holds nothing up. */
const ASSIGNMENTS_PER_PASS = 16

/**
 * Algorithm 1 as the paper prints it: each pass goes on from the state that the last one left, and parameters are
 * assigned in that state alone. It suits a model in which much could lead to the leak, but little can be done at
 * first. A pass takes every vertex, from the source onwards. The caller restores the world and trims the steps.
 */
export function followForwards(graph: CDG): Step[] | undefined {
  const { task, goal } = graph
  measure(graph, 'unmet')
  const path = graph.vertices
    .filter((vertex) => vertex.operator.command && isReachable(vertex))
    .sort((a, b) => a.cost - b.cost)
    .map((vertex) => ({ vertex, tried: new RowMap<{ readonly row: Row }>() }))
  const steps: Step[] = []
  for (let hasMore = true; hasMore; ) {
    hasMore = false
    for (const { vertex, tried } of path) {
      for (const step of assignParams(graph, vertex, tried)) {
        hasMore = true
        if (!takeIfItOnlyAdds(graph, vertex, step)) continue
        steps.push(step)
        if (isLeaked(task, goal)) return steps
      }
    }
  }
  return undefined
}

/** Steps that may run now, and whose effects differ from those of all that were tried before. */
function assignParams({ task }: CDG, { operator }: Vertex, tried: RowMap<{ readonly row: Row }>): Step[] {
  const steps: Step[] = []
  const binding = task.world.opening(operator)
  const wanted = effectVariables(operator)
  // Steps that are found together would all create the same entity.
  const most = operator.fresh.length > 0 ? 1 : ASSIGNMENTS_PER_PASS
  const keep = (): boolean => {
    const row = resolveAll(wanted, binding)
    if (tried.get(row)) return false
    tried.add({ row })
    return steps.push(stepOf(operator, binding)) >= most
  }
  task.solver.each(operator, binding, wanted, keep, { except: tried })
  return steps
}

/** A step that takes a fact away is left to the paths that are planned from the sink. */
function takeIfItOnlyAdds({ task, needs }: CDG, { operator }: Vertex, step: Step): boolean {
  const binding = solveStep(task, operator, step)
  const changes = binding ? task.world.changes(operator, binding) : []
  const isGain = (fact: StoredFact): boolean => !fact.present && needs.matters(fact)
  if (!binding || changes.some(({ present }) => present) || !changes.some(isGain)) return false
  task.world.apply(operator, binding)
  return true
}
