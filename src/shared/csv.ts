export type CsvCell = string | number | null | undefined

/** What a spreadsheet takes for the start of a formula, also after spaces and in full width. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/
/** Where the list separator is a semicolon or a tab, a spreadsheet would begin a new cell there. */
const INNER_FORMULA = /([;\t\r\n][\s"]*)(?=[=+\-@＝＋－＠])/g

function field(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '')
  const text = `${FORMULA.test(cell) ? "'" : ''}${cell.replace(INNER_FORMULA, "$1'")}`
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** RFC 4180, with the byte-order mark that Excel needs to read UTF-8. Text never becomes a formula. */
export function toCsv(rows: Iterable<readonly CsvCell[]>): string {
  return `\ufeff${Array.from(rows, (row) => `${row.map(field).join(',')}\r\n`).join('')}`
}
