import { Minus } from 'lucide-react'
import { createContext, type ReactElement, useContext } from 'react'
import { BaseEdge, type EdgeProps, Handle, type NodeProps, Position } from 'reactflow'
import type { ReachTree } from '../../shared/graph/reach-tree'
import { formatCount } from '../../shared/reports/words'
import type { CellNode, ElbowEdge } from './tree-drawing'
import type { TypeActions } from './type-actions'

interface TreeState {
  tree: ReachTree
  selected: number | undefined
  actions: TypeActions
}

export const TreeContext = createContext<TreeState | null>(null)

// The buttons are out of the tab order: the list beside the graph does all that they do, with one stop.
const POINTER_ONLY = { type: 'button', tabIndex: -1 } as const

function TypeBox({ type, hidden }: { type: number; hidden: number }): ReactElement {
  const { tree, selected, actions } = useContext(TreeContext) as TreeState
  const { name, steps } = tree.at(type)
  return (
    <div
      className="vertex tree-cell"
      data-kind={steps === 0 ? 'source' : undefined}
      data-on-witness={(selected !== undefined && tree.lineage(selected).includes(type)) || undefined}
      data-selected={type === selected || undefined}
    >
      <button
        {...POINTER_ONLY}
        className="mono truncate grow"
        title={name}
        onClick={() => actions.select(type)}
        onDoubleClick={() => actions.showWitness(type)}
      >
        {name}
      </button>
      {tree.childrenOf(type).length > 0 && (
        <button
          {...POINTER_ONLY}
          className="tree-toggle"
          aria-label={hidden > 0 ? `+${formatCount(hidden)}: expand ${name}` : `Collapse ${name}`}
          onClick={() => (hidden > 0 ? actions.expand(type) : actions.collapse(type))}
        >
          {hidden > 0 ? `+${formatCount(hidden)}` : <Minus />}
        </button>
      )}
    </div>
  )
}

function TreeCell({ data }: NodeProps<CellNode>): ReactElement {
  const { actions } = useContext(TreeContext) as TreeState
  const { type, parent, hidden } = data.cell
  return (
    <>
      <Handle type="target" position={Position.Left} isConnectable={false} />
      {type === undefined ? (
        <button {...POINTER_ONLY} className="vertex tree-more" onClick={() => actions.expand(parent)}>
          {formatCount(hidden)} more…
        </button>
      ) : (
        <TypeBox type={type} hidden={hidden} />
      )}
      <Handle type="source" position={Position.Right} isConnectable={false} />
    </>
  )
}

function Elbow({ data, markerStart, markerEnd }: EdgeProps<ElbowEdge>): ReactElement {
  return <BaseEdge path={data?.path ?? ''} markerStart={markerStart} markerEnd={markerEnd} interactionWidth={0} />
}

export const edgeTypes = { elbow: Elbow }
export const nodeTypes = { cell: TreeCell }
