import { SEPARATORS } from '../../../shared/api/tables'

/** Starts the line that holds a table's settings. */
export const SETTINGS_MARK = '# leakpath table '

const LOOKED_AT = 64 * 1024
const POLICY_SYNTAX = new RegExp(
  [
    String.raw`=[ \t]*\{`,
    String.raw`^[ \t]*(state\s*\{|(leak|constraint) +\S+ *\{|(command|define|relation|map) +\w+\()`,
    String.raw`^[ \t]*(@\w\w|static|dynamic) +(static|dynamic|set|relation|map) `,
    String.raw`\b(ua|cr|ca)\s*<[^<>,]*,`,
    String.raw`(^|;)[ \t]*(goal|spec)( +[\w.@]+){1,2} *;[ \t]*$`,
    // JSON
    String.raw`^[ \t]*[{[][ \t]*["{\n]`,
  ].join('|'),
  'im',
)
const BRACKETED = /"[^"]*"|\([^()]*\)|<[^<>]*>|\{[^{}]*\}/g
/** A comment, a declaration, or a statement with nothing after its one semicolon. */
const POLICY_LINE = /^\s*(#|\/\/|\/?\*|;+ |\(|(pre|post|define|exists|forall) )|[{}]|^[^;]* [^;]*;\s*$/

/** How many of the first lines have cells, or 0 where most have none or the text has a policy's syntax. */
export function tabularLines(text: string): number {
  const start = text.slice(0, LOOKED_AT)
  const lines = start.split('\n', 400).flatMap((line) => (line.trim() ? line.slice(0, 2000) : []))
  const bare = lines.map((line) => line.replace(BRACKETED, 'x'))
  const counts = Object.values(SEPARATORS).map((separator) => {
    const hasCells = bare.map((line) => line.trimStart().includes(separator) && !POLICY_LINE.test(line))
    const count = hasCells.filter(Boolean).length
    return 2 * count >= lines.length - hasCells.indexOf(true) ? count : 0
  })
  const most = Math.max(...counts)
  return most > 0 && !POLICY_SYNTAX.test(text) ? most : 0
}

export function hasSettings(text: string): boolean {
  return text.includes(`\n${SETTINGS_MARK}`)
}

/** The name of the file that a table's rows are written to. */
export function stateFileName(table: string): string {
  return `${table}.acm`
}
