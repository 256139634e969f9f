import { Graph, layout } from '@dagrejs/dagre'
import { type Box, bezier, type Layout, type Link, type Point } from './geometry'

const PORT_INSET = 16

/** Where a route meets a box: on its top or bottom, towards the route's nearest bend. */
function port(centre: Point & Omit<Box, 'id'>, bend: Point): Point {
  const reach = Math.max(0, centre.width / 2 - PORT_INSET)
  return {
    x: centre.x + reach * Math.tanh((bend.x - centre.x) / (2 * centre.width)),
    y: centre.y + (Math.sign(bend.y - centre.y) * centre.height) / 2,
  }
}

/** A curve that passes each point vertically, before `turned` is applied to it. */
function curveThrough(points: readonly Point[], turned: (point: Point) => Point): string {
  const segments = points.slice(1).map((end, index) => {
    const start = points[index] as Point
    const y = (start.y + end.y) / 2
    return bezier(turned(start), turned({ x: start.x, y }), turned({ x: end.x, y }), turned(end))
  })
  return segments.join(' ')
}

/** Any graph, in layers that are `gap` apart. Dagre gets indexes for names, since it keeps them as object keys. */
export function layOutInLayers(
  boxes: readonly Box[],
  links: readonly Link[],
  { isRightwards = false, gap = 56 } = {},
): Layout {
  // A layout from left to right is one from top to bottom, mirrored in the diagonal.
  const turned = ({ x, y }: Point): Point => (isRightwards ? { x: y, y: x } : { x, y })
  const graph = new Graph().setGraph({ nodesep: 16, edgesep: 8, ranksep: gap })
  const keys = new Map(boxes.map(({ id }, index) => [id, String(index)]))
  const keyOf = (id: string) => keys.get(id) as string
  for (const { id, width, height } of boxes)
    graph.setNode(keyOf(id), isRightwards ? { width: height, height: width } : { width, height })
  for (const { from, to } of links) graph.setEdge(keyOf(from), keyOf(to), {})
  layout(graph)
  return {
    corners: new Map(
      boxes.map(({ id, width, height }) => {
        const { x, y } = turned(graph.node(keyOf(id)))
        return [id, { x: x - width / 2, y: y - height / 2 }]
      }),
    ),
    routes: links.map((link) => {
      const [from, to] = [graph.node(keyOf(link.from)), graph.node(keyOf(link.to))]
      const passed: Point[] = graph.edge(keyOf(link.from), keyOf(link.to)).points.slice(1, -1)
      const points = [port(from, passed[0] ?? to), ...passed, port(to, passed.at(-1) ?? from)]
      return { path: curveThrough(points, turned), bends: passed.map(turned) }
    }),
  }
}
