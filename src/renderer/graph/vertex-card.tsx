import { X } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import type { GraphEdge, GraphNode } from '../../shared/api/result'
import { vertexTitle } from '../../shared/graph/arrange'
import { formatCount } from '../../shared/reports/words'
import { IconButton } from '../ui/button'
import { Facts } from '../ui/layout'

const LISTED = 3

function listLabels(edges: readonly GraphEdge[]): string {
  const labels = [...new Set(edges.map(({ label }) => label).filter(Boolean))]
  const rest = labels.length > LISTED ? ` and ${formatCount(labels.length - LISTED)} more` : ''
  return labels.slice(0, LISTED).join(', ') + rest
}

interface Props {
  vertex: GraphNode
  edges: readonly GraphEdge[]
  onClose(): void
  children?: ReactNode
}

/** A vertex with its toggles, and its facts unless a step in the list explains it. */
export function VertexCard({ vertex, edges, onClose, children }: Props): ReactElement {
  const facts =
    vertex.steps.length > 0 && children
      ? []
      : ([
          ...Object.entries(vertex.labels),
          ['Needs', listLabels(edges.filter(({ to }) => to === vertex.id))],
          ['Brings about', listLabels(edges.filter(({ from }) => from === vertex.id))],
        ] as const)
  return (
    <div className="vertex-card">
      <div className="row">
        <strong className="truncate">{vertexTitle(vertex)}</strong>
        <code className="muted truncate grow">{vertex.detail}</code>
        <IconButton label="Close" icon={X} onPress={onClose} />
      </div>
      <Facts facts={facts.filter(([, text]) => text).map(([name, text]) => [name, <code key={name}>{text}</code>])} />
      {children}
    </div>
  )
}
