import { Graph, layout } from '@dagrejs/dagre'
import { type Box, bezier, type Layout, type Link, type Point } from './geometry'

const PORT_INSET = 16

/** Where a route meets a box: on its top or bottom, towards the route's nearest bend. */
function port(centre: Point & Omit<Box, 'id'>, bend: Point): Point {
  const reach = centre.width / 2 - PORT_INSET
  return {
    x: centre.x + reach * Math.tanh((bend.x - centre.x) / (2 * centre.width)),
    y: centre.y + (Math.sign(bend.y - centre.y) * centre.height) / 2,
  }
}

/** A curve that passes each point vertically. */
function curveThrough(points: readonly Point[]): string {
  const segments = points.slice(1).map((end, index) => {
    const start = points[index] as Point
    const y = (start.y + end.y) / 2
    return bezier(start, { x: start.x, y }, { x: end.x, y }, end)
  })
  return segments.join(' ')
}

/** Any graph, in layers from top to bottom. Dagre gets indexes for names, since it keeps them as object keys. */
export function layOutInLayers(boxes: readonly Box[], links: readonly Link[]): Layout {
  const graph = new Graph().setGraph({ nodesep: 16, edgesep: 8, ranksep: 56 })
  const keys = new Map(boxes.map(({ id }, index) => [id, String(index)]))
  const keyOf = (id: string) => keys.get(id) as string
  for (const { id, width, height } of boxes) graph.setNode(keyOf(id), { width, height })
  for (const { from, to } of links) graph.setEdge(keyOf(from), keyOf(to), {})
  layout(graph)
  return {
    corners: new Map(
      boxes.map(({ id, width, height }) => {
        const { x, y } = graph.node(keyOf(id))
        return [id, { x: x - width / 2, y: y - height / 2 }]
      }),
    ),
    routes: links.map((link) => {
      const [from, to] = [graph.node(keyOf(link.from)), graph.node(keyOf(link.to))]
      const bends: Point[] = graph.edge(keyOf(link.from), keyOf(link.to)).points.slice(1, -1)
      return { path: curveThrough([port(from, bends[0] ?? to), ...bends, port(to, bends.at(-1) ?? from)]) }
    }),
  }
}
