export const SEPARATORS = { comma: ',', semicolon: ';', tab: '\t', pipe: '|' } as const
export type Separator = keyof typeof SEPARATORS

export const LAYOUTS = ['rows', 'grid'] as const
export type Layout = (typeof LAYOUTS)[number]

/** In `columns`: a column that is not read, and one whose heading is a name. */
export const LEFT_OUT = '-'
export const GRID_COLUMN = '*'

/** How a table is read. Whatever is absent is worked out from the table and the model. */
export interface TableSettings {
  /** The component that gets the rows. */
  into?: string
  layout?: Layout
  /** The number of the header's row, or 0 where there is none. */
  header?: number
  /** What each column holds, from the left. */
  columns?: string[]
  separator?: Separator
  /** The code page of a file that is not Unicode. */
  encoding?: string
  /** Whether the component's rows in the model are dropped. */
  replace?: boolean
  /** Whether a row that cannot be read is left out, where it would otherwise stop the import. */
  skipBadRows?: boolean
}

/** Rows are counted from 1, as a spreadsheet shows them, and columns from 0. */
export interface TableProblem {
  row?: number
  column?: number
  message: string
  /** The setting that may settle it. */
  setting?: keyof TableSettings
  /** Whether it is enough to confirm what was worked out for that setting. */
  isDoubt?: boolean
}

export interface PreviewRow {
  number: number
  part: 'title' | 'header' | 'data' | 'skipped'
  cells: { text: string; status?: 'new' | 'respelt' | 'problem' }[]
}

/** How one table was understood. */
export interface TablePreview {
  name: string
  /** The settings in force, given or worked out. Without `into`, nothing could be read. */
  settings: TableSettings
  components: { name: string; signature: string; labels: string[] }[]
  /** The first rows that are not empty, and the first with problems. */
  rows: PreviewRow[]
  rowCount: number
  columnCount: number
  /** How many rows the component has in the model. */
  existing: number
  /** The first of the rows that the component gets. */
  facts: string[]
  factCount: number
  notes: string[]
  /** The first few. A table with any is not imported. */
  problems: TableProblem[]
  problemCount: number
  /** How many rows `skipBadRows` leaves out, or would. */
  badRowCount: number
}

export interface ImportPreview {
  tables: TablePreview[]
  /** What is wrong with the policy once it has the tables' rows. */
  errors?: string
  /** The files of the present revision that came from earlier imports of these tables, and will go. */
  superseded?: string[]
}

/** A, B, …, Z, AA, as a spreadsheet names its columns. */
export function columnName(column: number): string {
  return (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))
}

export function placeOf({ row, column }: TableProblem): string | undefined {
  if (row === undefined) return undefined
  return column === undefined ? `row ${row}` : `row ${row}, column ${columnName(column)}`
}
