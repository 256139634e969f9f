import FlatQueue from 'flatqueue'
import type { CDG } from './cdg'
import { isAlive, type Need, type Vertex } from './vertices'

/**
 * Sets each need's and vertex's `cost` to its distance from the source, or to `Infinity` where no path
 * leads there. Entities and removals are ignored, so what is out of reach here is out of reach for good,
 * provided that needs which have not been looked into are taken as `met`.
 */
export function measure(graph: CDG, unexplored: 'met' | 'unmet', weight: (vertex: Vertex) => number = () => 1): void {
  const queue = new FlatQueue<Need>()
  const offer = (vertex: Vertex): void => {
    let cost = weight(vertex)
    for (const need of vertex.needs) cost += need.cost
    vertex.cost = Math.min(cost, Number.MAX_SAFE_INTEGER)
    for (const need of vertex.serves) {
      if (vertex.cost >= need.cost) continue
      need.cost = vertex.cost
      queue.push(need, vertex.cost)
    }
  }
  const isFree = ({ atSource, supporters }: Need): boolean => atSource || (!supporters && unexplored === 'met')
  for (const need of graph.needs.all) need.cost = isFree(need) ? 0 : Number.POSITIVE_INFINITY
  for (const vertex of graph.vertices) {
    vertex.cost = Number.POSITIVE_INFINITY
    vertex.waiting = isAlive(vertex) ? 0 : 1
    for (const need of vertex.needs) if (!isFree(need)) vertex.waiting++
    if (vertex.waiting === 0) offer(vertex)
  }
  while (queue.length > 0) {
    const cost = queue.peekValue()
    const need = queue.pop() as Need
    if (cost === need.cost) for (const vertex of need.consumers) if (--vertex.waiting === 0) offer(vertex)
  }
  graph.task.budget.tick(graph.vertices.length)
}

export function isReachable({ cost }: Need | Vertex): boolean {
  return cost < Number.POSITIVE_INFINITY
}

/** The need's supporters that a path from the source leads to, nearest first. */
export function nearestSupporters({ supporters = [] }: Need): Vertex[] {
  return supporters.filter((vertex) => isReachable(vertex) && isAlive(vertex)).sort((a, b) => a.cost - b.cost)
}
