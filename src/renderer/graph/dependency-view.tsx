import 'reactflow/dist/base.css'
import './graph.css'
import { Maximize, Undo2, ZoomIn, ZoomOut } from 'lucide-react'
import { type ReactElement, useMemo, useRef, useState } from 'react'
import { Background, ReactFlow, ReactFlowProvider, useReactFlow } from 'reactflow'
import type { DependencyGraph, GraphNode } from '../../shared/api/result'
import { GraphIndex } from '../../shared/graph/neighbourhood'
import { IconButton } from '../ui/button'
import { formatCount } from '../ui/format'
import { draw } from './drawing'
import { edgeTypes, nodeTypes, type VertexActions, VertexContext } from './elements'
import { MIN_ZOOM, useCamera } from './use-camera'
import { VertexCard } from './vertex-card'

interface Props {
  graph: DependencyGraph
  /** The selected step of the witness, if there is one. */
  step: number
  onSelectStep(index: number): void
}

/** Something that the user did at one step, and that moving to another undoes. */
interface Attention {
  step: number
  vertex: GraphNode
  isInspected: boolean
}

function Canvas({ graph, step, onSelectStep }: Props): ReactElement {
  const index = useMemo(() => new GraphIndex(graph), [graph])
  const [expanded, setExpanded] = useState<readonly string[]>([])
  const [attention, setAttention] = useState<Attention>()
  if (attention && attention.step !== step) setAttention(undefined)
  const stretch = index.stretchOf(step)
  const drawing = useMemo(() => draw(index.neighbourhood(stretch, expanded)), [index, stretch, expanded])
  const sink = graph.nodes.find(({ kind }) => kind === 'sink')
  const frame = useRef<HTMLDivElement>(null)
  const showAll = useCamera(frame, drawing, (attention?.vertex ?? index.atStep(step) ?? sink)?.id)
  const flow = useReactFlow()

  const inspected = attention?.isInspected ? attention.vertex : undefined
  const actions: VertexActions = {
    step,
    currentId: (inspected ?? index.atStep(step))?.id,
    choose(vertex) {
      // A vertex that the witness runs several times goes to its next step with each click.
      const next = vertex.steps.find((each) => each > step) ?? vertex.steps[0]
      setAttention(next === undefined ? { step, vertex, isInspected: true } : undefined)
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
    <section className="graph" aria-label="Dependency graph">
      <header className="graph-bar">
        <h2>Dependency graph</h2>
        <span className="muted small truncate grow">
          {formatCount(drawing.nodes.length)} of {total} vertices
        </span>
        {expanded.length > 0 && <IconButton label="Hide what was expanded" icon={Undo2} onPress={collapse} />}
        <IconButton label="Zoom out" icon={ZoomOut} onPress={() => flow.zoomOut()} />
        <IconButton label="Zoom in" icon={ZoomIn} onPress={() => flow.zoomIn()} />
        <IconButton label="Fit to view" icon={Maximize} onPress={showAll} />
      </header>
      <div ref={frame} className="graph-frame">
        <VertexContext value={actions}>
          <ReactFlow
            {...drawing}
            nodeTypes={nodeTypes}
            edgeTypes={edgeTypes}
            minZoom={MIN_ZOOM}
            nodesDraggable={false}
            nodesConnectable={false}
            nodesFocusable={false}
            edgesFocusable={false}
            elementsSelectable={false}
            zoomOnDoubleClick={false}
            disableKeyboardA11y
            deleteKeyCode={null}
            panActivationKeyCode={null}
            panOnScroll
          >
            <Background gap={20} />
          </ReactFlow>
        </VertexContext>
      </div>
      {inspected && <VertexCard vertex={inspected} edges={graph.edges} onClose={() => setAttention(undefined)} />}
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
