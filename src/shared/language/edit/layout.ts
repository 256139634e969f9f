import type { Span } from '../span'
import { inserting, type TextEdit } from './text-edit'

export function lineStart(text: string, at: number): number {
  return at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1
}

export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at)
  return end < 0 ? text.length : end
}

/** The white space before the span, if nothing else is before it on its line. */
export function indentOf({ source: { text }, start }: Span): string | undefined {
  const before = text.slice(lineStart(text, start), start)
  return before.trim() === '' ? before : undefined
}

/** Where the span's line ends, if no more than separators and comments follow it there. */
export function endOfOwnLine({ source: { text }, end }: Span): number | undefined {
  const last = lineEnd(text, end)
  const rest = text.slice(end, last).replace(/\/\*.*?\*\/|\/\/.*/g, '')
  return /^[\s,;]*$/.test(rest) ? last : undefined
}

/** Puts text on a line of its own after the span, and after the comment that trails it. */
export function lineAfter(span: Span, line: string): TextEdit {
  const end = endOfOwnLine(span)
  return inserting(span.source, end ?? span.end, `\n${line}${end === undefined ? '\n' : ''}`)
}

/** Deletes the span with the space that it leaves: its lines, where it has them to itself. */
export function erasing(span: Span): TextEdit {
  const { source, start } = span
  const { text } = source
  const following = /^[ \t]*(?:;[ \t]*)?/.exec(text.slice(span.end, lineEnd(text, span.end)))?.[0] ?? ''
  const end = span.end + following.length
  if (end < lineEnd(text, end)) {
    return { source, start, end: start === 0 || /[\s{]/.test(text[start - 1] as string) ? end : span.end, insert: '' }
  }
  if (indentOf(span) === undefined) return { source, start: text.slice(0, start).trimEnd().length, end, insert: '' }
  const first = lineStart(text, start)
  const next = Math.min(end + 1, text.length)
  const followsBlankLine = text.endsWith('\n\n', first)
  return followsBlankLine && (text[next] === '\n' || next === text.length)
    ? { source, start: first - 1, end: next, insert: '' }
    : { source, start: first, end: next, insert: '' }
}
