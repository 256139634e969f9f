import { GRID_COLUMN, LEFT_OUT, type TableProblem } from '../../../shared/api/tables'
import { listIn, markOf } from './cells'
import { NAMED, naming } from './headings'
import type { NameSet } from './name-set'
import { freeSlots, type Plan, rowsBelow, type Use } from './plan'
import type { SheetRow } from './sheet'
import { slotAt, type Target } from './target'

interface Grid {
  readonly target: Target
  readonly header: SheetRow
  readonly body: readonly SheetRow[]
}

/** Grids in which some columns hold keys and the other headings are names, the usual way round first. */
export function planGrids(target: Target, rows: readonly SheetRow[], header: SheetRow, given?: readonly Use[]): Plan[] {
  const grid = { target, header, body: rowsBelow(rows, header) }
  const choices = given ? [given] : keyChoices(target.slots.length).map((keys) => usesFor(grid, keys))
  return choices.map((uses): Plan => {
    const named = uses.reduce<number>(
      (sum, use, column) => sum + (typeof use === 'number' ? naming(cornerOf(header, column), slotAt(target, use)) : 0),
      0,
    )
    const doubt =
      shapeFault(target, uses) ?? (given ? undefined : (missingCorner(grid, uses) ?? textColumn(grid, uses)))
    return { target, layout: 'grid', header, uses, rest: GRID_COLUMN, named: named / target.slots.length, doubt }
  })
}

/** It often reads `User \ Role`. */
function cornerOf(header: SheetRow, column: number): string {
  return header.cells[column]?.split(/[\\/]/)[0] ?? ''
}

/** With all slots but one as keys the cells are marks; with all but two, they hold the last. */
function keyChoices(slotCount: number): number[][] {
  const first = (count: number): number[] => Array.from({ length: count }, (_, slot) => slot)
  if (slotCount < 2) return []
  if (slotCount === 2) return [[0], [1]]
  return [first(slotCount - 2), first(slotCount - 1), ...(slotCount === 3 ? [[1]] : [])]
}

function usesFor(grid: Grid, keys: readonly number[]): Use[] {
  const [across, inCells] = freeSlots(grid.target, keys).map((slot) => slotAt(grid.target, slot).set)
  const columns = keyColumns(grid, keys, across as NameSet)
  const length = Math.max(grid.header.cells.length, ...columns.map((column) => column + 1))
  return Array.from({ length }, (_, column): Use => {
    const key = keys[columns.indexOf(column)]
    const isMargin = column < Math.min(...columns) && !grid.header.cells[column]
    return key ?? (isMargin || describesRows(grid, column, across as NameSet, inCells) ? LEFT_OUT : GRID_COLUMN)
  })
}

/** Those that the header names, or else the first that hold anything. */
function keyColumns({ target, header, body }: Grid, keys: readonly number[], across: NameSet): number[] {
  const margin = body.length === 0 ? 0 : Math.min(...body.map(({ cells }) => cells.findIndex(Boolean)))
  const isNamed = (column: number, slot: number): boolean =>
    naming(cornerOf(header, column), slotAt(target, slot)) >= NAMED.bySynonym && !across.knows(cornerOf(header, column))
  const named = keys.map((slot) => header.cells.findIndex((_, column) => isNamed(column, slot)))
  const isBlankCorner = !header.cells[margin]
  const isNamedWell = !isBlankCorner && !named.includes(-1) && new Set(named).size === keys.length
  return isNamedWell ? named : keys.map((_, at) => margin + at)
}

/** A column of other text than the grid's, under a heading that is no name, as a department is. */
function describesRows({ header, body }: Grid, column: number, across: NameSet, inCells?: NameSet): boolean {
  const heading = header.cells[column]
  if (!heading || across.knows(heading)) return false
  const cells = body.flatMap((row) => row.cells[column] || [])
  const resembles = (name: string, set: NameSet): boolean => set.knows(name) || set.suggest(name).length > 0
  const isForeign = (cell: string): boolean =>
    inCells
      ? markOf(cell) !== false && !listIn(cell, inCells).some((name) => resembles(name, inCells))
      : markOf(cell) === undefined && !across.knows(cell)
  const isCounter = cells.length > 1 && cells.every((cell, at) => cell === String(at + 1))
  return isCounter || (cells.length > 0 && cells.every(isForeign))
}

function shapeFault(target: Target, uses: readonly Use[]): TableProblem | undefined {
  const free = freeSlots(target, uses).length
  if (free > 0 && free <= 2 && free < target.slots.length) return undefined
  const labels = target.slots.map(({ label }) => label).join(', ')
  const message = `in a grid, columns hold some of ${labels}, and leave one for the headings and at most one for the cells`
  return { message, setting: 'columns' }
}

/** A name in the corner shows a header that is one cell short, or a row of data. */
function missingCorner({ target, header }: Grid, uses: readonly Use[]): TableProblem | undefined {
  const column = uses.findIndex((use) => typeof use === 'number')
  const corner = header.cells[column] ?? ''
  const holder = target.slots.find(({ set }) => set.knows(corner))
  if (!holder || naming(corner, slotAt(target, uses[column] as number)) >= NAMED.bySynonym) return undefined
  const message = `\`${corner}\` is a member of ${holder.set.name}, but stands in the grid's corner. Is the header missing, or one cell short?`
  return { row: header.number, column, message, setting: 'columns', isDoubt: true }
}

/** Where headings may be new names, a column of remarks cannot be told from one of rights that the model lacks. */
function textColumn({ target, header, body }: Grid, uses: readonly Use[]): TableProblem | undefined {
  const [across, inCells] = freeSlots(target, uses).map((slot) => slotAt(target, slot).set)
  const column = uses.findIndex((use, at) => use === LEFT_OUT && header.cells[at])
  if (!across?.isOpen || !inCells || column < 0) return undefined
  const row = body.find(({ cells }) => cells[column])
  const message = `\`${row?.cells[column]}\` is not a member of ${inCells.name}, nor is anything else under \`${header.cells[column]}\`. Declare it in the model, or confirm that the column is not to be read`
  return { row: row?.number, column, message, setting: 'columns', isDoubt: true }
}
