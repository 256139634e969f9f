import { InputError } from '../api/input-error'
import { positionOf, type Source, type Span } from './span'

export interface Diagnostic {
  readonly span: Span
  readonly message: string
  readonly hint?: string
}

/** A diagnostic as plain data, for the editor. */
export interface Problem {
  /** An index into the files that are edited. */
  file: number
  start: number
  end: number
  line: number
  message: string
  hint?: string
}

/** More errors than this are noise, and each costs a search for suggestions. */
export const MOST_DIAGNOSTICS = 50
const WIDEST_EXCERPT = 120

export class ModelError extends InputError {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(formatDiagnostics(diagnostics))
  }
}

/** One that lies in none of these files is put at the start of the first. */
export function problemsIn(sources: readonly Source[], diagnostics: readonly Diagnostic[]): Problem[] {
  return diagnostics.map(({ span, message, hint }) => {
    const { source, start, end } = span
    const [file, { line }] = [sources.indexOf(source), positionOf(span)]
    if (file >= 0) return { file, start, end, line, message, hint }
    return { file: 0, start: 0, end: 0, line: 1, message: `in ${source.name}, line ${line}: ${message}`, hint }
  })
}

export function formatDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const blocks = diagnostics.map(formatDiagnostic)
  if (diagnostics.length >= MOST_DIAGNOSTICS) blocks.push(`Stopped after ${MOST_DIAGNOSTICS} errors.`)
  return blocks.join('\n\n')
}

function formatDiagnostic({ span, message, hint }: Diagnostic): string {
  const { line, column } = positionOf(span)
  const { text, name } = span.source
  const newline = text.indexOf('\n', span.start)
  const lineEnd = newline < 0 ? text.length : newline
  const lineStart = span.start - column + 1
  const from = lineEnd - lineStart > WIDEST_EXCERPT ? Math.max(lineStart, span.start - WIDEST_EXCERPT / 2) : lineStart
  const to = Math.min(lineEnd, from + WIDEST_EXCERPT)
  const excerpt = text.slice(from, to).replace(/\p{Cc}/gu, ' ')
  const underline = ' '.repeat(span.start - from) + '^'.repeat(Math.max(1, Math.min(span.end, to) - span.start))
  const gutter = ' '.repeat(String(line).length)
  return [
    `${name}:${line}:${column}: error: ${message}`,
    ` ${line} | ${excerpt.trimEnd()}`,
    ` ${gutter} | ${underline}${hint ? ` ${hint}` : ''}`,
  ].join('\n')
}
