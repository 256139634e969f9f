import { drawSvg } from '../../shared/reports/svg'
import 'reactflow/dist/base.css'
import './graph.css'
import { Maximize, Undo2 } from 'lucide-react'
import { type ReactElement, type ReactNode, useMemo, useRef, useState } from 'react'
import { Background, ReactFlow, ReactFlowProvider } from 'reactflow'
import type { DependencyGraph, GraphNode } from '../../shared/api/result'
import { GraphIndex } from '../../shared/graph/neighbourhood'
import { formatCount } from '../../shared/reports/words'
import { IconButton } from '../ui/button'
import { draw } from './drawing'
import { edgeTypes, nodeTypes, type VertexActions, VertexContext } from './elements'
import { READ_ONLY_FLOW } from './read-only-flow'
import { SaveGraph } from './save-graph'
import { MIN_ZOOM, useCamera } from './use-camera'
import { VertexCard } from './vertex-card'
import { ZoomButtons } from './zoom-buttons'

interface Props {
  graph: DependencyGraph
  /** The selected step of the witness, if there is one. */
  step: number
  onSelectStep(index: number): void
  title?: string
  /** Takes the place of the title. */
  heading?: ReactNode
  /** What can be switched off: the toggles of a vertex, and whether any of them is off. */
  whatIf?: { toggles(vertex: GraphNode): ReactNode; isCut(vertex: GraphNode): boolean }
}

/** Something that the user did at one step, and that moving to another undoes. */
interface Attention {
  step: number
  vertex: GraphNode
  isInspected: boolean
}

function ChangeLegend(): ReactElement {
  return (
    <span className="graph-legend small">
      <span data-change="gained">Gained</span>
      <span data-change="lost">Lost</span>
    </span>
  )
}

function Canvas({ graph, step, onSelectStep, title = 'Dependency graph', heading, whatIf }: Props): ReactElement {
  const index = useMemo(() => new GraphIndex(graph), [graph])
  const [expanded, setExpanded] = useState<readonly string[]>([])
  const [attention, setAttention] = useState<Attention>()
  if (attention && attention.step !== step) setAttention(undefined)
  const stretch = index.stretchOf(step)
  const shown = useMemo(() => index.neighbourhood(stretch, expanded), [index, stretch, expanded])
  const drawing = useMemo(() => draw(shown), [shown])
  const sink = graph.nodes.find(({ kind }) => kind === 'sink')
  const frame = useRef<HTMLDivElement>(null)
  const showAll = useCamera(frame, drawing, (attention?.vertex ?? index.atStep(step) ?? sink)?.id)

  const inspected = attention?.isInspected ? attention.vertex : undefined
  const actions: VertexActions = {
    step,
    isCut: whatIf?.isCut,
    currentId: (inspected ?? index.atStep(step))?.id,
    choose(vertex) {
      // A vertex that the witness runs several times goes to its next step with each click.
      const next = vertex.steps.find((each) => each > step) ?? vertex.steps[0]
      setAttention(next === undefined || whatIf ? { step: next ?? step, vertex, isInspected: true } : undefined)
      if (next !== undefined) onSelectStep(next)
    },
    bringIntoView: (vertex) => setAttention({ step, vertex, isInspected: false }),
    expand(vertex) {
      setAttention({ step, vertex, isInspected: false })
      setExpanded([...expanded, vertex.id])
    },
  }
  const collapse = () => {
    setAttention(undefined)
    setExpanded([])
  }
  const total = `${formatCount(graph.nodes.length)}${graph.truncated ? '+' : ''}`
  return (
    <section className="graph" aria-label={title}>
      <header className="graph-bar">
        {heading ?? <h2 className="grow">{title}</h2>}
        <span className="muted small graph-count">
          {formatCount(drawing.nodes.length)} of {total} vertices
        </span>
        {graph.edges.some(({ change }) => change) && <ChangeLegend />}
        {expanded.length > 0 && <IconButton label="Hide what was expanded" icon={Undo2} onPress={collapse} />}
        <ZoomButtons />
        <IconButton label="Fit to view" icon={Maximize} onPress={showAll} />
        <SaveGraph draw={() => drawSvg(shown)} />
      </header>
      <div ref={frame} className="graph-frame">
        <VertexContext value={actions}>
          <ReactFlow {...drawing} nodeTypes={nodeTypes} edgeTypes={edgeTypes} minZoom={MIN_ZOOM} {...READ_ONLY_FLOW}>
            <Background gap={20} />
          </ReactFlow>
        </VertexContext>
      </div>
      {inspected && (
        <VertexCard vertex={inspected} edges={graph.edges} onClose={() => setAttention(undefined)}>
          {whatIf?.toggles(inspected)}
        </VertexCard>
      )}
    </section>
  )
}

export function DependencyView(props: Props): ReactElement {
  return (
    <ReactFlowProvider>
      <Canvas {...props} />
    </ReactFlowProvider>
  )
}
