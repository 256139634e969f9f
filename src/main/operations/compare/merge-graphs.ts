import type { CheckResult } from '../../../shared/api/question'
import type { DependencyGraph, GraphEdge, GraphNode } from '../../../shared/api/result'
import { markRefused } from './refused-part'
import { identifier, type Sides } from './side'

type Name = keyof Sides

const OTHER = { older: 'newer', newer: 'older' } as const
const CHANGES = { older: 'lost', newer: 'gained' } as const

/**
 * Both dependency graphs in one, along the newer witness or else the older. What one side lacks is marked
 * only if that side's graph is whole: a part that was not drawn has not been lost.
 */
export function mergeGraphs(sides: Sides, results: Sides<CheckResult | undefined>): DependencyGraph | undefined {
  const keyed = (name: Name) => {
    const { nodes = [], edges = [], truncated = true } = results[name]?.graph ?? {}
    const identify = identifier(sides[name].policy, sides[OTHER[name]].policy)
    const keyOf = ({ kind, title, detail, labels }: GraphNode): string =>
      kind === 'command' ? JSON.stringify([identify(title), detail, labels]) : kind
    const keys = new Map(nodes.map((node) => [node.id, keyOf(node)]))
    const renamed = edges.map((edge) => ({
      ...edge,
      from: keys.get(edge.from) as string,
      to: keys.get(edge.to) as string,
    }))
    const byKey = new Map<string, GraphNode>()
    for (const node of nodes) {
      const id = keys.get(node.id) as string
      byKey.set(id, { ...node, id, steps: [...(byKey.get(id)?.steps ?? []), ...node.steps] })
    }
    return {
      nodes: byKey,
      edges: new Map(renamed.toSorted(witnessLast).map((edge) => [`${edge.from}\n${edge.to}`, edge])),
      truncated,
    }
  }
  const graphs = { older: keyed('older'), newer: keyed('newer') }
  const leading: Name = results.newer?.witness || !results.older?.witness ? 'newer' : 'older'
  const nodes = new Map<string, GraphNode>()
  const edges = new Map<string, GraphEdge>()
  for (const name of [leading, OTHER[leading]]) {
    const other = graphs[OTHER[name]]
    const mark = (isShared: boolean) => !isShared && !other.truncated && { change: CHANGES[name] }
    for (const [key, node] of graphs[name].nodes) {
      if (!nodes.has(key))
        nodes.set(key, { ...node, ...(name !== leading && { steps: [] }), ...mark(other.nodes.has(key)) })
    }
    for (const [key, edge] of graphs[name].edges) {
      if (!edges.has(key))
        edges.set(key, { ...edge, ...(name !== leading && { onWitness: false }), ...mark(other.edges.has(key)) })
    }
  }
  if (nodes.size === 0) return undefined
  const graph = {
    nodes: [...nodes.values()],
    edges: changedFirst([...edges.values()]),
    truncated: graphs.older.truncated || graphs.newer.truncated,
  }
  const [unsafe, safe] = [results[leading], results[OTHER[leading]]]
  if (!unsafe?.witness || safe?.verdict !== 'safe') return graph
  return markRefused(
    graph,
    { ...sides[leading], result: unsafe },
    { ...sides[OTHER[leading]], result: safe },
    CHANGES[leading],
  )
}

function witnessLast(a: GraphEdge, b: GraphEdge): number {
  return Number(a.onWitness) - Number(b.onWitness)
}

/** A vertex's neighbours are shown in the order of its edges. */
export function changedFirst(edges: readonly GraphEdge[]): GraphEdge[] {
  const rank = ({ onWitness, change }: GraphEdge): number => (onWitness ? 0 : change ? 1 : 2)
  return edges.toSorted((a, b) => rank(a) - rank(b))
}
