/** One text file of a model. */
export interface Source {
  readonly name: string
  readonly text: string
}

/** A stretch of a source, in UTF-16 offsets with `end` exclusive. */
export interface Span {
  readonly source: Source
  readonly start: number
  readonly end: number
}

export function spanning(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end }
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end)
}

/** Line and column of the span's start, both counted from 1. */
export function positionOf(span: Span): { line: number; column: number } {
  const { text } = span.source
  let line = 1
  let lineStart = 0
  for (let at = text.indexOf('\n'); at >= 0 && at < span.start; at = text.indexOf('\n', at + 1)) {
    line++
    lineStart = at + 1
  }
  return { line, column: span.start - lineStart + 1 }
}
