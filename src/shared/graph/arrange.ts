import type { GraphEdge, GraphNode } from '../api/result'
import type { Box, Layout } from './geometry'
import { layOutInLayers } from './layered-layout'
import type { Neighbourhood } from './neighbourhood'
import { layOutAlongSpine } from './spine-layout'
import { shortened, wrap } from './wrap'

// Widths in pixels, for the faces and sizes of the screen and of the SVG.
const TITLE_CHARACTER = 7.4
const CODE_CHARACTER = 6.7
const MAX_VERTEX_WIDTH = 264
/** A title is one name, which is better wide than broken. */
const MAX_TITLED_WIDTH = 400
const PADDING = 26
const MIN_SPINE_WIDTH = 170
const MAX_LABEL_LENGTH = 34
const MOST_DETAIL_LINES = 4
export const LINE_HEIGHT = 16

export interface VertexBox extends Box {
  /** The vertex's detail, broken to fit. */
  lines: string[]
}

export interface Arrangement extends Layout {
  /** In the order of the vertices. */
  boxes: VertexBox[]
  edges: GraphEdge[]
}

export function vertexTitle({ kind, title }: GraphNode): string {
  return kind === 'source' ? 'Start state' : title
}

function boxOf(vertex: GraphNode, maxWidth: number): VertexBox {
  const { id, kind, detail, steps } = vertex
  const repeats = steps.length > 1 ? String(steps.length).length + 3 : 0
  const mark =
    steps.length > 0 ? 22 + 7 * String((steps.at(-1) ?? 0) + 1).length : kind === 'command' && !vertex.change ? 0 : 24
  const around = mark + PADDING
  const titled = Math.min(
    (vertexTitle(vertex).length + repeats) * TITLE_CHARACTER + around,
    Math.max(maxWidth, MAX_TITLED_WIDTH),
  )
  const lines = wrap(detail, Math.floor((Math.max(maxWidth, titled) - around) / CODE_CHARACTER), MOST_DETAIL_LINES)
  const width = Math.max(titled, ...lines.map(({ length }) => length * CODE_CHARACTER + around))
  return { id, lines, width: Math.ceil(width), height: detail ? 30 + lines.length * LINE_HEIGHT : 34 }
}

/** One edge for each pair of vertices. */
function merged(edges: readonly GraphEdge[]): GraphEdge[] {
  const pairs = new Map<string, GraphEdge>()
  for (const edge of edges) {
    const pair = JSON.stringify([edge.from, edge.to])
    if (edge.from !== edge.to && !pairs.get(pair)?.onWitness) pairs.set(pair, edge)
  }
  return [...pairs.values()]
}

export function labelOf({ label }: GraphEdge): string {
  return shortened(label, MAX_LABEL_LENGTH)
}

export function arrange(
  { nodes, edges: allEdges, spine, parents }: Neighbourhood,
  maxWidth = MAX_VERTEX_WIDTH,
): Arrangement {
  const boxes = nodes.map((vertex) => boxOf(vertex, maxWidth))
  const onSpine = boxes.filter(({ id }) => spine.includes(id))
  const spineWidth = Math.max(MIN_SPINE_WIDTH, ...onSpine.map(({ width }) => width))
  for (const box of onSpine) box.width = spineWidth
  const edges = merged(allEdges)
  const { corners, routes } =
    spine.length > 0 ? layOutAlongSpine(boxes, edges, spine, parents) : layOutInLayers(boxes, edges)
  return { boxes, edges, corners, routes }
}
