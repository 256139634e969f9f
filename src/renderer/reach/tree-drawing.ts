import { type Edge, MarkerType, type Node, Position } from 'reactflow'
import { type Cell, type ReachTree, TOP } from '../../shared/graph/reach-tree'

export const CELL = { width: 192, height: 28, columnPitch: 240, rowPitch: 36 }
const BEND = 6

export type CellNode = Node<{ cell: Cell }, 'cell'>
export type ElbowEdge = Edge<{ path: string }, 'elbow'>

export function cornerOf({ column, row }: Cell): { x: number; y: number } {
  return { x: column * CELL.columnPitch, y: row * CELL.rowPitch }
}

const idOf = ({ type, parent }: Cell): string => (type === undefined ? `more${parent}` : `type${type}`)

/** Out of the parent's right side, down a trunk that its children share, and into the child's left side. */
function elbow(parent: Cell, child: Cell): string {
  const [from, to] = [cornerOf(parent), cornerOf(child)]
  const start = `M ${from.x + CELL.width} ${from.y + CELL.height / 2}`
  if (from.y === to.y) return `${start} H ${to.x}`
  const trunk = (CELL.columnPitch - CELL.width) / 2
  return `${start} h ${trunk} V ${to.y + CELL.height / 2 - BEND} q 0 ${BEND} ${BEND} ${BEND} H ${to.x}`
}

function nodeOf(cell: Cell): CellNode {
  const { width, height } = CELL
  return {
    id: idOf(cell),
    type: 'cell',
    position: cornerOf(cell),
    width,
    height,
    handles: [
      { type: 'target', position: Position.Left, x: 0, y: height / 2 },
      { type: 'source', position: Position.Right, x: width - 1, y: height / 2 },
    ],
    data: { cell },
  }
}

/** The rows from `first` to `last` and the edges that cross them: thousands of rows cost no more than a screenful. */
export function drawRows(
  tree: ReachTree,
  cells: readonly Cell[],
  [first, last]: readonly [number, number],
  selected = TOP,
): { nodes: CellNode[]; edges: ElbowEdge[] } {
  const byType = new Map(cells.map((cell) => [cell.type, cell]))
  const onPath = new Set<number | undefined>(tree.lineage(selected))
  const drawn = new Set<Cell>()
  const edges: ElbowEdge[] = []
  for (const cell of cells) {
    const parent = byType.get(cell.parent)
    const isMarked = onPath.has(cell.type)
    const crosses = parent && parent.row <= last && (cell.isLastChild || isMarked)
    if (cell.row < first || (cell.row > last && !crosses)) continue
    drawn.add(cell)
    if (!parent) continue
    drawn.add(parent)
    const color = isMarked ? 'var(--accent)' : 'var(--line)'
    const arrow = { type: MarkerType.ArrowClosed, color, markerUnits: 'userSpaceOnUse', width: 18, height: 18 }
    edges.push({
      id: `to-${idOf(cell)}`,
      type: 'elbow',
      data: { path: elbow(parent, cell) },
      source: idOf(parent),
      target: idOf(cell),
      className: isMarked ? 'on-witness' : undefined,
      domAttributes: { 'aria-hidden': true },
      [tree.isBackward ? 'markerStart' : 'markerEnd']: arrow,
    })
  }
  return {
    nodes: [...drawn].map(nodeOf),
    edges: edges.sort((a, b) => Number(Boolean(a.className)) - Number(Boolean(b.className))),
  }
}
