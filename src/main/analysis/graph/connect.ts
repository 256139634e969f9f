import FlatQueue from 'flatqueue'
import type { CDG } from './cdg'
import { isReachable, measure, nearestSupporters } from './measure'
import { isAlive, type Need, type Vertex } from './vertices'

const WORK_PER_SIDE_NEED = 3000
/** Among needs that seem equally far, the first to come up goes first. */
const TIE_BREAK = 1e-9

/**
 * Grows a large graph only where that can join a supporter of the need to the source, and stops once
 * one is joined. A vertex waits for one need at a time, since its others do not matter until that is met.
 */
export function connect(graph: CDG, target: Need): void {
  const met = new Set<Need>()
  const waiting = new Map<Need, Vertex[]>()
  const open = new FlatQueue<Need>()
  const explored = new Set<Need>()
  const ready: Vertex[] = []
  let order = 0
  const isOpen = (need: Need): boolean => !need.atSource && !met.has(need)
  const advance = (vertex: Vertex): void => {
    let next: Need | undefined
    for (const need of vertex.needs)
      if (isOpen(need) && (!next || (!waiting.has(next) && waiting.has(need)))) next = need
    if (next) {
      if (!waiting.get(next)?.push(vertex)) waiting.set(next, [vertex])
      if (!explored.has(next)) open.push(next, graph.guessDistance(next) + order++ * TIE_BREAK)
      return
    }
    for (const need of vertex.serves) {
      if (met.has(need)) continue
      met.add(need)
      for (const consumer of waiting.get(need) ?? []) ready.push(consumer)
    }
  }
  const isStillWanted = (vertex: Vertex): boolean => vertex.serves.some((need) => !met.has(need))
  for (let need: Need | undefined = target; need; need = open.pop()) {
    if (met.has(need) || explored.has(need) || waiting.get(need)?.some(isStillWanted) === false) continue
    explored.add(need)
    for (const vertex of graph.expand(need)) if (isAlive(vertex)) ready.push(vertex)
    graph.task.budget.tick(ready.length)
    for (let vertex = ready.pop(); vertex; vertex = ready.pop()) advance(vertex)
    if (met.has(target)) return
  }
}

/**
 * Joins up what the nearest path may turn out to need: supporters for what the start state offers, as it
 * may offer it for the wrong entity, and the vertices that projection has shown to be of help.
 */
export function connectSideNeeds(graph: CDG): void {
  const visited = new Set<Vertex>()
  let needs = new Set([graph.sink])
  while (needs.size > 0) {
    measure(graph, 'unmet')
    const helping = new Set<Need>()
    for (const need of needs) {
      const vertex = need.atSource ? undefined : nearestSupporters(need)[0]
      if (need.atSource) graph.task.budget.within(WORK_PER_SIDE_NEED, () => connect(graph, need))
      if (!vertex || visited.has(vertex)) continue
      visited.add(vertex)
      for (const earlier of vertex.needs) needs.add(earlier)
      for (const helper of vertex.helpers ?? []) for (const earlier of helper.needs) helping.add(earlier)
    }
    for (const need of helping) if (!isReachable(need)) connect(graph, need)
    needs = helping
  }
}
