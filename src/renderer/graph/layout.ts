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
      return { points, label: { x, y } }
    }),
  }
}

/** An SVG path through the ends of a route, which rounds the corners in between. */
export function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const next = points[index + 1]
      if (index === 0) return `M${x},${y}`
      if (!next) return `L${x},${y}`
      const isLastBend = index === points.length - 2
      return isLastBend ? `Q${x},${y} ${next.x},${next.y}` : `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`
    })
    .slice(0, points.length > 2 ? -1 : undefined)
    .join(' ')
}
