import { MarkerType, Position } from 'reactflow'
import type { GraphEdge, GraphNode } from '../../shared/api/result'
import type { Box, Point, Route } from '../../shared/graph/geometry'
import { layOutInLayers } from '../../shared/graph/layered-layout'
import type { Neighbourhood } from '../../shared/graph/neighbourhood'
import { layOutAlongSpine } from '../../shared/graph/spine-layout'
import { type RoutedEdge, type VertexNode, vertexTitle } from './elements'

// Widths in pixels, for the faces and sizes in graph.css.
const TITLE_CHARACTER = 7.4
const CODE_CHARACTER = 6.7
const MAX_VERTEX_WIDTH = 264
const MIN_SPINE_WIDTH = 170
const MAX_LABEL_LENGTH = 34

export interface Drawing {
  nodes: VertexNode[]
  edges: RoutedEdge[]
}

function boxOf(vertex: GraphNode): Box {
  const { id, kind, detail, steps } = vertex
  const repeats = steps.length > 1 ? String(steps.length).length + 3 : 0
  const text = Math.max((vertexTitle(vertex).length + repeats) * TITLE_CHARACTER, detail.length * CODE_CHARACTER)
  const mark = steps.length > 0 ? 22 + 7 * String((steps.at(-1) ?? 0) + 1).length : kind === 'command' ? 0 : 24
  return { id, width: Math.min(Math.ceil(text + mark) + 26, MAX_VERTEX_WIDTH), height: detail ? 46 : 34 }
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

function labelOf({ label }: GraphEdge): string {
  return label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH - 1)}…` : label
}

export function draw({ nodes, edges: allEdges, spine, parents, hidden }: Neighbourhood): Drawing {
  const boxes = nodes.map(boxOf)
  const onSpine = boxes.filter(({ id }) => spine.includes(id))
  const spineWidth = Math.max(MIN_SPINE_WIDTH, ...onSpine.map(({ width }) => width))
  for (const box of onSpine) box.width = spineWidth
  const edges = merged(allEdges)
  const { corners, routes } =
    spine.length > 0 ? layOutAlongSpine(boxes, edges, spine, parents) : layOutInLayers(boxes, edges)
  // React Flow puts ids into selectors and attributes, so it gets plain ones.
  const flowIds = new Map(nodes.map(({ id }, index) => [id, `v${index}`]))
  return {
    nodes: nodes.map((vertex, index) => {
      const { width, height } = boxes[index] as Box
      return {
        id: flowIds.get(vertex.id) as string,
        type: 'vertex',
        position: corners.get(vertex.id) as Point,
        width,
        height,
        handles: [
          { type: 'target', position: Position.Top, x: width / 2, y: 0 },
          { type: 'source', position: Position.Bottom, x: width / 2, y: height },
        ],
        data: { vertex, hidden: hidden.get(vertex.id) ?? 0 },
      }
    }),
    edges: edges
      .map(
        (edge, index): RoutedEdge => ({
          id: `e${index}`,
          type: 'routed',
          source: flowIds.get(edge.from) as string,
          target: flowIds.get(edge.to) as string,
          className: edge.onWitness ? 'on-witness' : undefined,
          label: labelOf(edge) || undefined,
          domAttributes: { 'aria-hidden': true },
          markerEnd: {
            type: MarkerType.ArrowClosed,
            color: edge.onWitness ? 'var(--accent)' : 'var(--line)',
            markerUnits: 'userSpaceOnUse',
            width: 22,
            height: 22,
          },
          data: { edge, route: routes[index] as Route },
        }),
      )
      .sort((a, b) => Number(Boolean(a.className)) - Number(Boolean(b.className))),
  }
}
