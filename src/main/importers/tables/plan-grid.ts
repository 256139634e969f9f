import { GRID_COLUMN, LEFT_OUT, type TableProblem } from '../../../shared/api/tables'
import { markOf } from './cells'
import { naming } from './headings'
import { freeSlots, type Plan, rowsBelow, type Use } from './plan'
import { type SheetRow, widthOf } from './sheet'
import { slotAt, type Target } from './target'

/** Grids whose first columns hold keys and whose other headings are names, the usual way round first. */
export function planGrids(target: Target, rows: readonly SheetRow[], header: SheetRow, given?: readonly Use[]): Plan[] {
  const body = rowsBelow(rows, header)
  const margin = Math.min(...body.map(({ cells }) => cells.findIndex(Boolean)), widthOf(body))
  const indent = Array<Use>(margin).fill(LEFT_OUT)
  const starts = given ? [given] : keyChoices(target.slots.length).map((keys) => [...indent, ...keys])
  return starts.map((start): Plan => {
    const uses = given ?? [...start, ...furtherUses(target, body, header, start)]
    const keys = uses.flatMap((use, column) => (typeof use === 'number' ? { use, column } : []))
    // The corner often reads `User \ Role`.
    const corner = (column: number): string => header.cells[column]?.split(/[\\/]/)[0] ?? ''
    const named = keys.reduce((sum, { use, column }) => sum + naming(corner(column), slotAt(target, use)), 0)
    const doubt = shapeFault(target, uses) ?? (given ? undefined : missingCorner(target, header, uses, margin))
    return { target, layout: 'grid', header, uses, rest: GRID_COLUMN, named: named / target.slots.length, doubt }
  })
}

/** With all slots but one as keys the cells are marks; with all but two, they hold the last. */
function keyChoices(slotCount: number): number[][] {
  const first = (count: number): number[] => Array.from({ length: count }, (_, slot) => slot)
  if (slotCount < 2) return []
  if (slotCount === 2) return [[0], [1]]
  return [first(slotCount - 2), first(slotCount - 1), ...(slotCount === 3 ? [[1]] : [])]
}

/** Among marks, a column of other text under a heading that is no name describes the row, as a department does. */
function furtherUses(target: Target, body: readonly SheetRow[], header: SheetRow, start: readonly Use[]): Use[] {
  const [across = 0, inCells] = freeSlots(target, start)
  const { set } = slotAt(target, across)
  return header.cells.slice(start.length).map((heading, offset) => {
    if (inCells !== undefined || !heading || set.knows(heading)) return GRID_COLUMN
    const cells = body.flatMap((row) => row.cells[start.length + offset] || [])
    const describes = cells.length > 0 && cells.every((cell) => markOf(cell) === undefined && !set.knows(cell))
    return describes ? LEFT_OUT : GRID_COLUMN
  })
}

function shapeFault(target: Target, uses: readonly Use[]): TableProblem | undefined {
  const free = freeSlots(target, uses).length
  if (free > 0 && free <= 2 && free < target.slots.length) return undefined
  const labels = target.slots.map(({ label }) => label).join(', ')
  const message = `in a grid, the first columns hold some of ${labels}, and leave one for the headings and at most one for the cells`
  return { message, setting: 'columns' }
}

/** Without its corner cell, a header puts every name above the wrong column. */
function missingCorner(
  target: Target,
  header: SheetRow,
  uses: readonly Use[],
  column: number,
): TableProblem | undefined {
  const across = slotAt(target, freeSlots(target, uses)[0] ?? 0)
  const corner = header.cells[column] ?? ''
  if (!across.set.knows(corner) || naming(corner, slotAt(target, uses[column] as number)) > 0) return undefined
  const message = `\`${corner}\` is a member of ${across.set.name}, but stands in the grid's corner. Is the header one cell short?`
  return { row: header.number, column, message, setting: 'columns', isDoubt: true }
}
