import { strFromU8, unzipSync } from 'fflate'
import Papa from 'papaparse'
import readWorkbook from 'read-excel-file/node'
import { InputError } from '../../../shared/api/input-error'
import { MAX_IMPORT_MB, MAX_TABLE_COLUMNS, MAX_TABLE_FACTS } from '../../../shared/api/limits'
import { columnName } from '../../../shared/api/tables'
import type { InputFile } from '../file'
import { withSettings } from './settings'

const WORKSHEET = /^xl\/worksheets\/[^/]+\.xml$/
const CELL = /<(?:\w+:)?c\s([^>]*?)(?:\/>|>(.*?)<\/(?:\w+:)?c>)/gs
const FORMULA = /<(\w+:)?f[\s>/]/
const VALUE = /<(\w+:)?v(\s[^>]*)?>[^<]/
/** The library makes an array of every cell up to the last one, empty or not. */
const MOST_CELLS = 20 * MAX_TABLE_FACTS

export interface WorkbookSheet {
  readonly sheet: string
  /** Its rows as CSV, under their own numbers. */
  readonly file: InputFile
}

/** The library reads a cell that has an error, or a formula that was never calculated, as an empty one. */
function refuseLostValues(name: string, xml: string): void {
  let [rows, columns] = [0, 0]
  for (const [, attributes = '', content = ''] of xml.matchAll(CELL)) {
    const [, letters = '', digits = ''] = /\br="([A-Z]+)(\d+)"/.exec(attributes) ?? []
    const place = `${name}, cell ${letters}${digits}`
    if (/\bt="e"/.test(attributes)) throw new InputError(`${place}: the cell shows an error. Mend it, or empty it.`)
    if (FORMULA.test(content) && !VALUE.test(content) && !/\bt="(str|inlineStr)"/.test(attributes)) {
      throw new InputError(`${place}: its formula has no stored result. Open the file in a spreadsheet and save it.`)
    }
    rows = Math.max(rows, Number(digits))
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
    )
  }
  if (columns > MAX_TABLE_COLUMNS || rows * Math.max(1, columns) > MOST_CELLS) {
    throw new InputError(
      `${name} has cells as far as ${columnName(columns - 1)}${rows}. Delete the unused rows and columns.`,
    )
  }
}

/** Whether the zip file is a workbook. Throws for one that cannot be read whole. */
function isSoundWorkbook({ name, bytes }: InputFile, room: number): boolean {
  let size = 0
  const worksheets = unzipSync(bytes, {
    filter(entry) {
      size += entry.originalSize
      if (size > room) throw new InputError(`With ${name} unpacked, the files are larger than ${MAX_IMPORT_MB} MB.`)
      return WORKSHEET.test(entry.name)
    },
  })
  for (const xml of Object.values(worksheets)) refuseLostValues(name, strFromU8(xml))
  return Object.keys(worksheets).length > 0
}

function textOf(cell: unknown): string {
  return cell instanceof Date ? cell.toISOString().replace('T00:00:00.000Z', '') : String(cell ?? '')
}

/** The sheets that hold anything, hidden ones too. Undefined for a zip file of another kind. */
export async function sheetsOf(file: InputFile, room: number): Promise<WorkbookSheet[] | undefined> {
  try {
    if (!isSoundWorkbook(file, room)) return undefined
    const all = await readWorkbook(Buffer.from(file.bytes), { parseNumber: (digits) => digits })
    const filled = all.filter(({ data }) => data.some((row) => row.some((cell) => textOf(cell) !== '')))
    if (filled.length === 0) throw new InputError(`${file.name} is a workbook whose sheets are all empty.`)
    return filled.map(({ sheet, data }) => {
      const name = filled.length === 1 ? file.name : `${file.name} (${sheet})`
      const text = Papa.unparse(
        data.map((row) => row.map(textOf)),
        { newline: '\n' },
      )
      return { sheet, file: withSettings({ name, bytes: Buffer.from(text) }, { separator: 'comma' }) }
    })
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new InputError(`${file.name} is a damaged workbook or zip file: ${(error as Error).message}.`)
  }
}
