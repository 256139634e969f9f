import type { DependencyGraph, GraphEdge, GraphNode } from '../api/result'

/** One vertex for all those that would be drawn alike: the engine keeps one for each effect of a command. */
export function mergeAlike({ nodes, edges, truncated }: DependencyGraph): DependencyGraph {
  const firsts = new Map<string, GraphNode>()
  const ids = new Map<string, string>()
  for (const node of nodes) {
    const look = JSON.stringify([node.kind, node.title, node.detail])
    const first = firsts.get(look) ?? node
    firsts.set(look, first)
    ids.set(node.id, first.id)
  }
  const links = new Map<string, GraphEdge>()
  for (const edge of edges) {
    const [from, to] = [ids.get(edge.from), ids.get(edge.to)] as [string, string]
    if (from !== to && !links.has(`${from} ${to}`)) links.set(`${from} ${to}`, { ...edge, from, to })
  }
  return { nodes: [...firsts.values()], edges: [...links.values()], truncated }
}

/** Without the edges between commands that bring a path no nearer to the sink. Every vertex keeps a shortest way there. */
export function towardsSink(graph: DependencyGraph): DependencyGraph {
  const source = graph.nodes.find(({ kind }) => kind === 'source')?.id
  const distances = new Map(graph.nodes.filter(({ kind }) => kind === 'sink').map(({ id }) => [id, 0]))
  for (const [id, distance] of distances) {
    for (const { from, to } of graph.edges) if (to === id && !distances.has(from)) distances.set(from, distance + 1)
  }
  const leadsOn = ({ from, to }: GraphEdge): boolean =>
    from === source || !distances.has(to) || (distances.get(from) as number) > (distances.get(to) as number)
  return { ...graph, edges: graph.edges.filter(leadsOn) }
}
