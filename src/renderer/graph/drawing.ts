import { MarkerType, Position } from 'reactflow'
import { arrange, labelOf, type VertexBox } from '../../shared/graph/arrange'
import type { Point, Route } from '../../shared/graph/geometry'
import type { Neighbourhood } from '../../shared/graph/neighbourhood'
import type { RoutedEdge, VertexNode } from './elements'

const EDGE_COLOURS = { gained: 'var(--unsafe)', lost: 'var(--safe)' }

/** With nothing beside the witness, its vertices have room for longer lines. */
const LONE_COLUMN_WIDTH = 440

export interface Drawing {
  nodes: VertexNode[]
  edges: RoutedEdge[]
}

export function draw(neighbourhood: Neighbourhood): Drawing {
  const { nodes, hidden } = neighbourhood
  const isWitnessOnly = nodes.every(({ kind, steps }) => kind !== 'command' || steps.length > 0)
  const { boxes, edges, corners, routes } = arrange(neighbourhood, isWitnessOnly ? LONE_COLUMN_WIDTH : undefined)
  // React Flow puts ids into selectors and attributes, so it gets plain ones.
  const flowIds = new Map(nodes.map(({ id }, index) => [id, `v${index}`]))
  return {
    nodes: nodes.map((vertex, index) => {
      const { width, height, lines } = boxes[index] as VertexBox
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
        data: { vertex, lines, hidden: hidden.get(vertex.id) ?? 0 },
      }
    }),
    edges: edges
      .map(
        (edge, index): RoutedEdge => ({
          id: `e${index}`,
          type: 'routed',
          source: flowIds.get(edge.from) as string,
          target: flowIds.get(edge.to) as string,
          className: [edge.onWitness && 'on-witness', edge.change].filter(Boolean).join(' '),
          label: labelOf(edge) || undefined,
          domAttributes: { 'aria-hidden': true },
          markerEnd: {
            type: MarkerType.ArrowClosed,
            color: edge.change ? EDGE_COLOURS[edge.change] : edge.onWitness ? 'var(--accent)' : 'var(--line)',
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
