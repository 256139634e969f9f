import 'reactflow/dist/base.css'
import '../graph/graph.css'
import { ChevronsUpDown, Undo2 } from 'lucide-react'
import { type ReactElement, useEffect, useMemo } from 'react'
import { Background, ReactFlow, ReactFlowProvider, useReactFlow, useViewportStore } from 'reactflow'
import type { Cell, ReachTree } from '../../shared/graph/reach-tree'
import { formatCount } from '../../shared/reports/words'
import { READ_ONLY_FLOW } from '../graph/read-only-flow'
import { ZoomButtons } from '../graph/zoom-buttons'
import { IconButton } from '../ui/button'
import { edgeTypes, nodeTypes, TreeContext } from './tree-cell'
import { CELL, cornerOf, drawRows } from './tree-drawing'
import type { TypeActions } from './type-actions'

const MIN_ZOOM = 0.35
const MARGIN = 20
const HOME = { x: MARGIN, y: MARGIN, zoom: 1 }
/** Rows are drawn in blocks, so that most frames of a pan draw nothing anew. */
const BLOCK = 8

interface Props {
  tree: ReachTree
  cells: readonly Cell[]
  selected: number | undefined
  actions: TypeActions
  onExpandAll(): void
  onReset(): void
}

/** The row at the top (0) or the bottom (1) of the view, rounded outwards. */
function useEdgeRow(side: 0 | 1): number {
  return useViewportStore(({ transform: [, y, zoom], height }) => {
    const row = (side * height - y) / zoom / CELL.rowPitch
    return (Math.floor(row / BLOCK) + side) * BLOCK
  })
}

/** Pans to a cell that is out of view, with as much of its path on the left as fits. */
function useFollow(cell: Cell | undefined): void {
  const flow = useReactFlow()
  const width = useViewportStore((state) => state.width)
  const height = useViewportStore((state) => state.height)
  const { x, y } = cell ? cornerOf(cell) : { x: undefined, y: undefined }
  useEffect(() => {
    if (x === undefined || !flow.viewportInitialized) return
    const now = flow.getViewport()
    const [left, top] = [x * now.zoom + now.x, y * now.zoom + now.y]
    const fitsAcross = left >= 0 && left + CELL.width * now.zoom <= width
    const fitsDown = top >= 0 && top + CELL.height * now.zoom <= height - MARGIN
    void flow.setViewport({
      x: fitsAcross ? now.x : Math.min(MARGIN, width - MARGIN - (x + CELL.width) * now.zoom),
      y: fitsDown ? now.y : Math.min(MARGIN, height / 2 - y * now.zoom),
      zoom: now.zoom,
    })
  }, [flow, x, y, width, height])
}

function Canvas({ tree, cells, selected, actions, onExpandAll, onReset }: Props): ReactElement {
  const flow = useReactFlow()
  const [first, last] = [useEdgeRow(0), useEdgeRow(1)]
  const drawing = useMemo(() => drawRows(tree, cells, [first, last], selected), [tree, cells, first, last, selected])
  useFollow(selected === undefined ? undefined : cells.find(({ type }) => type === selected))
  const reset = (): void => {
    onReset()
    void flow.setViewport(HOME)
  }
  const state = useMemo(() => ({ tree, selected, actions }), [tree, selected, actions])
  const shown = cells.filter(({ type }) => type !== undefined).length
  return (
    <section className="graph" aria-label="Reach graph">
      <header className="graph-bar">
        <h2>Shortest paths</h2>
        <span className="muted small truncate grow">
          {formatCount(shown)} of {formatCount(tree.types.length)} shown, one column for each step
        </span>
        <IconButton label="Expand all" icon={ChevronsUpDown} onPress={onExpandAll} />
        <IconButton label="Back to the first view" icon={Undo2} onPress={reset} />
        <ZoomButtons />
      </header>
      <div className="graph-frame">
        <TreeContext value={state}>
          <ReactFlow
            {...drawing}
            {...READ_ONLY_FLOW}
            nodeTypes={nodeTypes}
            edgeTypes={edgeTypes}
            minZoom={MIN_ZOOM}
            defaultViewport={HOME}
            attributionPosition="bottom-left"
          >
            <Background gap={20} />
          </ReactFlow>
        </TreeContext>
      </div>
    </section>
  )
}

export function TreeView(props: Props): ReactElement {
  return (
    <ReactFlowProvider>
      <Canvas {...props} />
    </ReactFlowProvider>
  )
}
