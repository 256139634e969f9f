import { CircleDot, Flag, Minus, Plus } from 'lucide-react'
import { createContext, type ReactElement, useContext } from 'react'
import { BaseEdge, type Edge, type EdgeProps, Handle, type Node, type NodeProps, Position } from 'reactflow'
import type { GraphEdge, GraphNode } from '../../shared/api/result'
import { vertexTitle } from '../../shared/graph/arrange'
import type { Route } from '../../shared/graph/geometry'
import { formatCount } from '../../shared/reports/words'

export type VertexNode = Node<{ vertex: GraphNode; lines: string[]; hidden: number }, 'vertex'>
export type RoutedEdge = Edge<{ edge: GraphEdge; route: Route }, 'routed'>

export interface VertexActions {
  currentId?: string
  step: number
  /** Whether a what-if switches it off. */
  isCut?(vertex: GraphNode): boolean
  choose(vertex: GraphNode): void
  expand(vertex: GraphNode): void
  bringIntoView(vertex: GraphNode): void
}

/** Outside the nodes' data, so that choosing a step never lays the graph out again. */
export const VertexContext = createContext<VertexActions | null>(null)

function Vertex({ data: { vertex, lines, hidden } }: NodeProps<VertexNode>): ReactElement {
  const { currentId, step, isCut, choose, expand, bringIntoView } = useContext(VertexContext) as VertexActions
  const { id, kind, detail, steps, change } = vertex
  const title = vertexTitle(vertex)
  const shownStep = steps.includes(step) ? step : steps[0]
  return (
    <>
      <Handle type="target" position={Position.Top} isConnectable={false} />
      <button
        type="button"
        className="vertex"
        data-kind={kind}
        data-on-witness={steps.length > 0 || undefined}
        data-change={change}
        data-cut={isCut?.(vertex) || undefined}
        aria-current={id === currentId || undefined}
        title={`${title} ${detail}`}
        onClick={() => choose(vertex)}
        onFocus={({ target }) => target.matches(':focus-visible') && bringIntoView(vertex)}
      >
        {kind === 'source' && <CircleDot />}
        {kind === 'sink' && <Flag />}
        {change &&
          shownStep === undefined &&
          (change === 'gained' ? <Plus role="img" aria-label="Gained" /> : <Minus role="img" aria-label="Lost" />)}
        {shownStep !== undefined && <span className="vertex-step">{shownStep + 1}</span>}
        <span className="vertex-text">
          <span className="truncate">
            {title}
            {steps.length > 1 && <span className="muted"> ×{formatCount(steps.length)}</span>}
          </span>
          {detail && <code>{lines.join('\n')}</code>}
        </span>
      </button>
      {hidden > 0 && (
        <button
          type="button"
          className="vertex-more"
          aria-label={`+${formatCount(hidden)}: show more neighbours of ${title} ${detail}`}
          onClick={() => expand(vertex)}
        >
          +{formatCount(hidden)}
        </button>
      )}
      <Handle type="source" position={Position.Bottom} isConnectable={false} />
    </>
  )
}

function Routed({ data, label, markerEnd }: EdgeProps<RoutedEdge>): ReactElement | null {
  const { currentId } = useContext(VertexContext) as VertexActions
  if (!data) return null
  const { edge, route } = data
  const isCurrent = edge.from === currentId || edge.to === currentId
  // All at once, the edges that cross the drawing would bury the witness.
  if (route.isCrossing && !edge.onWitness && !edge.change && !isCurrent) return null
  return (
    <BaseEdge
      path={route.path}
      className={route.isCrossing && !(isCurrent && edge.onWitness) ? 'faint' : undefined}
      markerEnd={markerEnd}
      interactionWidth={0}
      label={route.label && label}
      labelX={route.label?.x}
      labelY={route.label?.y}
    />
  )
}

export const nodeTypes = { vertex: Vertex }
export const edgeTypes = { routed: Routed }
