import type { GraphEdge, GraphNode } from '../api/result'
import type { Box, Layout } from './geometry'
import { layOutInLayers } from './layered-layout'
import type { Neighbourhood } from './neighbourhood'
import { layOutAlongSpine } from './spine-layout'

// Widths in pixels, for the faces and sizes of the screen and of the SVG.
const TITLE_CHARACTER = 7.4
const CODE_CHARACTER = 6.7
const MAX_VERTEX_WIDTH = 264
const MIN_SPINE_WIDTH = 170
const MAX_LABEL_LENGTH = 34

export interface Arrangement extends Layout {
  /** In the order of the vertices. */
  boxes: Box[]
  edges: GraphEdge[]
}

export function vertexTitle({ kind, title }: GraphNode): string {
  return kind === 'source' ? 'Start state' : title
}

function boxOf(vertex: GraphNode, maxWidth: number): Box {
  const { id, kind, detail, steps } = vertex
  const repeats = steps.length > 1 ? String(steps.length).length + 3 : 0
  const text = Math.max((vertexTitle(vertex).length + repeats) * TITLE_CHARACTER, detail.length * CODE_CHARACTER)
  const mark =
    steps.length > 0 ? 22 + 7 * String((steps.at(-1) ?? 0) + 1).length : kind === 'command' && !vertex.change ? 0 : 24
  return { id, width: Math.min(Math.ceil(text + mark) + 26, maxWidth), height: detail ? 46 : 34 }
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
  return label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH - 1)}…` : label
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
