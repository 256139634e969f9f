import { columnName, LEFT_OUT, SEPARATORS, type TableProblem, type TableSettings } from '../../../shared/api/tables'
import { listIn, markOf } from './cells'
import type { Extraction } from './extract'
import type { NameSet } from './name-set'
import { columnUse, rowsBelow } from './plan'
import type { SheetRow } from './sheet'
import { slotAt } from './target'

const SWITCHED_OFF =
  /^(den(y|ied)|revoked?|removed?|deleted|inactive|disabled|expired|locked|suspended|rejected|pending)$/i
const SWITCH = /^(is[ _]?)?(active|enabled|granted|allow(ed)?|assigned|valid|member)\??$/i

/** Signs that a table means something else than what could be read from it. Each is reported once. */
export function suspicions(extraction: Extraction, settings: TableSettings): TableProblem[] {
  const { plan, sheet } = extraction
  const body = rowsBelow(sheet.rows, plan.header)
  return [
    body.length === 0 ? { message: 'there are no rows below the header' } : nothingStated(extraction, settings),
    settings.header === undefined ? dataAboveHeader(extraction) : undefined,
    settings.columns === undefined ? switchedOffRow(extraction, body) : undefined,
    settings.columns === undefined ? unnamedColumn(extraction) : undefined,
    swallowedRows(extraction, body),
    unsplitRows(extraction, body)[0],
  ].filter((problem) => problem !== undefined)
}

/** A list of users with no roles still adds the users, and with `replace` it empties the component. */
function nothingStated({ plan, stated, findings }: Extraction, { replace }: TableSettings): TableProblem | undefined {
  if (stated > 0 || replace || findings.problemCount > 0 || findings.additions().size > 0) return undefined
  return { message: `the table gives ${plan.target.name} no row, and no set a member`, setting: 'columns' }
}

function holdsMember(cell: string, sets: readonly NameSet[]): boolean {
  return sets.some((set) => listIn(cell, set).some((name) => set.knows(name)))
}

function inLeftOut(
  { leftOut, repeatedHeaders }: Extraction,
  body: readonly SheetRow[],
  isSuspect: (cell: string, column: number) => boolean,
): { row: number; column: number; cell: string } | undefined {
  const repeats = new Set(repeatedHeaders)
  for (const column of leftOut) {
    const row = body.find(({ number, cells }) => !repeats.has(number) && isSuspect(cells[column] ?? '', column))
    if (row) return { row: row.number, column, cell: row.cells[column] ?? '' }
  }
  return undefined
}

/** A title is passed over, so it must not be a row that could be read. */
function dataAboveHeader({ plan: { header, target }, sheet }: Extraction): TableProblem | undefined {
  const closed = target.slots.filter(({ set }) => !set.isOpen)
  const sets = (closed.length > 0 ? closed : target.slots).map(({ set }) => set)
  const row = sheet.rows.find(
    ({ number, cells }) =>
      number < (header?.number ?? 0) &&
      cells.filter(Boolean).length >= Math.min(2, target.slots.length) &&
      cells.some((cell) => holdsMember(cell, sets)),
  )
  const message = `this looks like data, but stands above the header in row ${header?.number}`
  return row && { row: row.number, message, setting: 'header', isDoubt: true }
}

/** A row too many can hide a leak just as a missing one can, since a rule may need a role to be absent. */
function switchedOffRow(extraction: Extraction, body: readonly SheetRow[]): TableProblem | undefined {
  const headings = extraction.plan.header?.cells ?? []
  const found = inLeftOut(
    extraction,
    body,
    (cell, column) => SWITCHED_OFF.test(cell) || (SWITCH.test(headings[column] ?? '') && markOf(cell) === false),
  )
  if (!found) return undefined
  const { cell, ...place } = found
  const message = `${cell ? `\`${cell}\`` : 'this empty cell'} may mean that the row does not hold, but the column is not read. Delete such rows, or confirm the columns`
  return { ...place, message, setting: 'columns', isDoubt: true }
}

/** With no header, nothing says that a column holds other data. */
function unnamedColumn({ plan, leftOut }: Extraction): TableProblem | undefined {
  const [column] = leftOut
  if (plan.header || column === undefined) return undefined
  const message = `column ${columnName(column)} would not be read, and no header says what it holds`
  return { message, setting: 'columns', isDoubt: true }
}

/** Two stray quotes in a column that nobody reads would take the rows between them along. */
function swallowedRows(extraction: Extraction, body: readonly SheetRow[]): TableProblem | undefined {
  const sets = extraction.plan.target.slots.map(({ set }) => set)
  const looksLikeRow = (line: string): boolean => {
    const parts = line.split(SEPARATORS[extraction.sheet.separator])
    return parts.length > 1 && parts.some((part) => holdsMember(part.trim(), sets))
  }
  const found = inLeftOut(extraction, body, (cell) => cell.split('\n').slice(1).some(looksLikeRow))
  const message = 'this cell runs over lines that look like rows. Is a quote out of place?'
  return found && { row: found.row, column: found.column, message }
}

/** `bob;Clerk` among commas would be a new user with no role. */
export function unsplitRows({ plan }: Extraction, body: readonly SheetRow[]): (TableProblem & { row: number })[] {
  const sets = plan.target.slots.map(({ set }) => set)
  if (sets.length < 2) return []
  return body.flatMap(({ number, cells }) => {
    const column = cells.findIndex(Boolean)
    const [cell = '', use] = [cells[column], columnUse(plan, column)]
    if (column < cells.length - 1 || (typeof use === 'number' && slotAt(plan.target, use).set.knows(cell))) return []
    const others = sets.filter((_, slot) => slot !== use)
    const hasSeparator = /[;|\t]/.test(cell) || use === LEFT_OUT
    const parts = cell.split(/[\s,;|:]+/)
    if (parts.length < 2 || !parts.some((part) => holdsMember(part, hasSeparator ? sets : others))) return []
    return { row: number, column, message: `\`${cell}\` looks like several cells with another separator between them` }
  })
}
