import { columnName, LEFT_OUT, type TableProblem } from '../../../shared/api/tables'
import { listIn } from './cells'
import { NAMED, naming, stemOf } from './headings'
import { freeSlots, type Plan, rowsBelow, type Use } from './plan'
import { type SheetRow, widthOf } from './sheet'
import { type Slot, slotAt, type Target, takesList } from './target'

/** Wider tables are grids, or need their columns named. */
const MOST_COLUMNS_TRIED = 100
const MOST_SLOTS_PERMUTED = 6

interface Column {
  readonly index: number
  readonly heading: string
  /** For each slot, the share of the cells that name a member of its set. */
  readonly known: readonly number[]
  /** For each slot, what speaks for this column. */
  readonly scores: readonly number[]
}

/** One row for each fact, or for each key with its values listed. `given` are the user's uses. */
export function planRows(target: Target, rows: readonly SheetRow[], header?: SheetRow, given?: readonly Use[]): Plan {
  const last = target.slots.length - 1
  const columns = given ? [] : surveyColumns(target, rowsBelow(rows, header), header)
  const chosen = given ? [] : bestColumns(target, columns)
  const width = Math.max(header?.cells.length ?? 0, ...chosen.map(({ index }) => index + 1))
  const uses = Array.from({ length: Math.max(width, given?.length ?? 0) }, (_, index): Use => {
    if (given) return given[index] ?? LEFT_OUT
    const slot = chosen.findIndex((column) => column.index === index)
    if (slot >= 0) return slot
    return takesList(target, last) && continues(chosen[last], index, header) ? last : LEFT_OUT
  })
  const headingOf = (slot: number): string => header?.cells[uses.indexOf(slot)] ?? ''
  return {
    target,
    layout: 'rows',
    header,
    uses,
    // Cells beyond the header are more of a list, or else a fault that reading them will show.
    rest: given?.at(-1) === LEFT_OUT && !header ? LEFT_OUT : last,
    named: target.slots.reduce((sum, slot, at) => sum + naming(headingOf(at), slot), 0) / target.slots.length,
    doubt: missingSlot(target, uses) ?? rivalColumn(target, columns, chosen, uses),
  }
}

function surveyColumns(target: Target, body: readonly SheetRow[], header?: SheetRow): Column[] {
  const width = Math.min(Math.max(widthOf(body), header?.cells.length ?? 0), MOST_COLUMNS_TRIED)
  return Array.from({ length: width }, (_, index) => index).flatMap((index) => {
    const cells = body.flatMap((row) => row.cells[index] || [])
    const heading = header?.cells[index] ?? ''
    if (cells.length === 0 && !heading) return []
    const known = target.slots.map(
      ({ set }) =>
        cells.filter((cell) => listIn(cell, set).some((name) => set.knows(name))).length / (cells.length || 1),
    )
    const scores = target.slots.map((slot, at) => naming(heading, slot) + 2 * (known[at] as number))
    return { index, heading, known, scores }
  })
}

/** A column for each slot, with the most in its favour. Where nothing tells, they are taken from the left. */
function bestColumns({ slots }: Target, columns: readonly Column[]): Column[] {
  const inOrder = columns.slice(0, slots.length)
  if (inOrder.length < slots.length || slots.length > MOST_SLOTS_PERMUTED) return inOrder
  const scoreOf = (column: Column, slot: number): number => column.scores[slot] as number
  const options = slots.map((_, slot) => {
    const best = columns.toSorted((a, b) => scoreOf(b, slot) - scoreOf(a, slot)).slice(0, 2)
    return columns.filter((column) => inOrder.includes(column) || best.includes(column))
  })
  let best = { chosen: inOrder, total: -1 }
  const extend = (chosen: Column[], total: number): void => {
    const slot = chosen.length
    if (slot === slots.length && total > best.total + 1e-9) best = { chosen, total }
    for (const column of options[slot] ?? []) {
      if (!chosen.includes(column)) extend([...chosen, column], total + scoreOf(column, slot))
    }
  }
  extend([], 0)
  return best.chosen
}

/** `Role 2` continues `Role 1`, and so does a column with no heading to its right. */
function continues(first: Column | undefined, index: number, header?: SheetRow): boolean {
  const heading = header?.cells[index] ?? ''
  if (!first) return false
  return heading === '' ? index > first.index : stemOf(heading) !== '' && stemOf(heading) === stemOf(first.heading)
}

function missingSlot(target: Target, uses: readonly Use[]): TableProblem | undefined {
  const [missing] = freeSlots(target, uses)
  if (missing === undefined) return undefined
  return { message: `no column holds the ${slotAt(target, missing).label} of ${target.name}`, setting: 'columns' }
}

/** A column is only left out where it has clearly less claim to a slot, and holds none of a list's values. */
function rivalColumn(
  target: Target,
  columns: readonly Column[],
  chosen: readonly Column[],
  uses: readonly Use[],
): TableProblem | undefined {
  const describe = ({ index, heading }: Column): string => `${columnName(index)}${heading && ` (${heading})`}`
  for (const [slot, column] of chosen.entries()) {
    const rival = columns.find(({ index, known, scores }) => {
      if (uses[index] !== LEFT_OUT) return false
      if (takesList(target, slot) && (known[slot] as number) > 0) return true
      const isBetterKnown = (known[slot] as number) > (column.known[slot] as number)
      return isBetterKnown || (scores[slot] as number) > (column.scores[slot] as number) - 0.1
    })
    if (!rival) continue
    const message = `columns ${describe(column)} and ${describe(rival)} could both hold the ${slotAt(target, slot).label}`
    return { message, setting: 'columns', isDoubt: true }
  }
  return undefined
}

/** A row is a header only where it names the slots and nothing in it looks like data, or data would be lost. */
export function hasCredibleHeader({ target, header, uses }: Plan): boolean {
  const cells = target.slots.map((slot, at) => {
    const text = header?.cells[uses.indexOf(at)] ?? ''
    return { slot, text, named: naming(text, slot) }
  })
  const isMember = ({ set }: Slot, text: string): boolean => listIn(text, set).some((name) => set.knows(name))
  const resemblesData = ({ slot, text, named }: (typeof cells)[number]): boolean =>
    named < NAMED.bySynonym && (isMember(slot, text) || slot.set.suggest(text).length > 0)
  const closed = cells.filter(({ slot }) => !slot.set.isOpen)
  const decisive = closed.length > 0 ? closed : cells
  if (cells.some((cell) => !cell.text || resemblesData(cell))) return false
  if (decisive.every(({ slot, text }) => isMember(slot, text))) return false
  return decisive.every(({ named }) => named > 0) || cells.some(({ named }) => named === NAMED.exactly)
}
