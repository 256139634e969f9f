import Papa from 'papaparse'
import { InputError } from '../../../shared/api/input-error'
import { MAX_TABLE_COLUMNS } from '../../../shared/api/limits'
import { SEPARATORS, type Separator, type TableProblem } from '../../../shared/api/tables'

export interface SheetRow {
  /** Counted from 1, empty rows included. */
  readonly number: number
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: readonly string[]
}

/** The rows that are not empty. */
export interface Sheet {
  readonly separator: Separator
  readonly rows: readonly SheetRow[]
  readonly problems: readonly TableProblem[]
}

/** Excel's own way to name the separator. */
const DECLARATION = /^"?sep=(.)"?[,;\t]*(?=\n|$)/i
/** Around a table that was copied out of Markdown. */
const FENCE = /^```\w*$/
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060]/g
/** `="007"` keeps a spreadsheet from taking a name for a number. Quotes after a space were not seen as quotes. */
const WRAPPED = /^=?"([^"]*)"$/

export function declaredSeparator(text: string): Separator | undefined {
  const mark = DECLARATION.exec(text)?.[1]
  return (Object.keys(SEPARATORS) as Separator[]).find((name) => SEPARATORS[name] === mark)
}

/** With `most`, only until that many rows are read. */
export function parseSheet(name: string, text: string, separator: Separator, most = Number.POSITIVE_INFINITY): Sheet {
  const rows: SheetRow[] = []
  const problems: TableProblem[] = []
  let number = 0
  Papa.parse<string[]>(text.replace(DECLARATION, ''), {
    delimiter: SEPARATORS[separator],
    newline: '\n',
    step({ data, errors }, parser) {
      number++
      if (errors.length > 0) {
        const message = 'a quote is not closed, or text follows it. A quote inside a cell is written ""'
        problems.push({ row: number, message, setting: 'separator' })
      }
      if (data.length > MAX_TABLE_COLUMNS) {
        throw new InputError(`${name}: row ${number} has more than ${MAX_TABLE_COLUMNS} columns, which is the limit.`)
      }
      const cells = data.map(clean)
      while (cells.at(-1) === '') cells.pop()
      if (cells.length > 0 && !FENCE.test(cells.join(','))) rows.push({ number, cells })
      if (rows.length >= most) parser.abort()
    },
  })
  return { separator, rows, problems }
}

function clean(cell: string): string {
  return cell.replace(INVISIBLE, '').trim().replace(WRAPPED, '$1').trim()
}

export function widthOf(rows: readonly SheetRow[]): number {
  return rows.reduce((most, { cells }) => Math.max(most, cells.length), 0)
}
