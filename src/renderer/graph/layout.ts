import { Graph, layout } from '@dagrejs/dagre'

export interface Point {
  x: number
  y: number
}

export interface Box {
  id: string
  width: number
  height: number
}

export interface Link {
  from: string
  to: string
  /** Heavier links are kept shorter and straighter. */
  weight: number
  labelWidth: number
}

export interface Layout {
  /** The top left corner of each box. */
  corners: Map<string, Point>
  /** In the order of the links. */
  routes: { points: Point[]; label: Point }[]
}

const LABEL_HEIGHT = 18
const PORT_INSET = 16

/** Layers from top to bottom. Dagre gets indexes for names, since it keeps them as object keys. */
export function layOut(boxes: readonly Box[], links: readonly Link[]): Layout {
  const graph = new Graph({ multigraph: true }).setGraph({ nodesep: 20, edgesep: 12, ranksep: 36 })
  const keys = new Map(boxes.map(({ id }, index) => [id, String(index)]))
  const keyOf = (id: string) => keys.get(id) as string
  for (const { id, width, height } of boxes) graph.setNode(keyOf(id), { width, height })
  const edges = links.map(({ from, to, weight, labelWidth }, index) => {
    const edge = { v: keyOf(from), w: keyOf(to), name: String(index) }
    graph.setEdge(edge, { weight, width: labelWidth, height: labelWidth && LABEL_HEIGHT, labelpos: 'c' })
    return edge
  })
  layout(graph)
  return {
    corners: new Map(
      boxes.map(({ id, width, height }) => {
        const { x, y } = graph.node(keyOf(id))
        return [id, { x: x - width / 2, y: y - height / 2 }]
      }),
    ),
    routes: edges.map((edge) => {
      const { points, x = 0, y = 0 } = graph.edge(edge)
      const bends: Point[] = points.slice(1, -1)
      const [from, to] = [graph.node(edge.v), graph.node(edge.w)]
      return { points: [port(from, bends[0] ?? to), ...bends, port(to, bends.at(-1) ?? from)], label: { x, y } }
    }),
  }
}

/** Where a route meets a box: on its top or bottom, towards the route's nearest bend. */
function port(centre: Point & Omit<Box, 'id'>, bend: Point): Point {
  const reach = centre.width / 2 - PORT_INSET
  return {
    x: centre.x + reach * Math.tanh((bend.x - centre.x) / (2 * centre.width)),
    y: centre.y + (Math.sign(bend.y - centre.y) * centre.height) / 2,
  }
}

/** An SVG path that passes each point vertically. */
export function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const before = points[index - 1]
      if (!before) return `M${x},${y}`
      const middle = (before.y + y) / 2
      return `C${before.x},${middle} ${x},${middle} ${x},${y}`
    })
    .join(' ')
}
