import { GRID_COLUMN, type Layout, LEFT_OUT, type TableProblem } from '../../../shared/api/tables'
import { fold } from './name-set'
import type { SheetRow } from './sheet'
import { slotAt, type Target } from './target'

/** The slot that a column fills, or what else becomes of it. */
export type Use = number | typeof LEFT_OUT | typeof GRID_COLUMN

/** One way to read a sheet. */
export interface Plan {
  readonly target: Target
  readonly layout: Layout
  /** The rows above it are the title. */
  readonly header?: SheetRow
  readonly uses: readonly Use[]
  /** For the columns beyond `uses`. */
  readonly rest: Use
  /** From 0 to 1: how well the headings name the slots. */
  readonly named: number
  /** Why this plan cannot be followed without the user's word. */
  readonly doubt?: TableProblem
}

export function columnUse({ uses, rest }: Plan, column: number): Use {
  return uses[column] ?? rest
}

export function labelOf(target: Target, use: Use): string {
  return typeof use === 'number' ? slotAt(target, use).label : use
}

/** The slots that no column fills. In a grid, the headings fill the first and the cells any second. */
export function freeSlots(target: Target, uses: readonly Use[]): number[] {
  return [...target.slots.keys()].filter((slot) => !uses.includes(slot))
}

/** The uses that the user's labels stand for. Nothing, where the target lacks one of them. */
export function usesOf({ slots }: Target, labels: readonly string[]): Use[] | undefined {
  const uses = labels.map((label): Use => {
    if (label === LEFT_OUT || label === GRID_COLUMN) return label
    const exact = slots.findIndex((slot) => slot.label === label)
    return exact >= 0 ? exact : slots.findIndex((slot) => fold(slot.label) === fold(label))
  })
  return uses.includes(-1) ? undefined : uses
}

export function rowsBelow(rows: readonly SheetRow[], header: SheetRow | undefined): readonly SheetRow[] {
  return header ? rows.filter(({ number }) => number > header.number) : rows
}
