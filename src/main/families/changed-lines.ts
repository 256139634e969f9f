import { diffArrays } from 'diff'
import { tokenize } from '../../shared/language/parse/lexer'
import type { Source } from '../../shared/language/span'

/** Past this many milliseconds, lines are compared without regard to their order. */
const DIFF_TIMEOUT = 500

export interface Line {
  readonly source: Source
  /** Counted from 1. */
  readonly number: number
  readonly start: number
  readonly end: number
  readonly text: string
  /** Without its comment and its alignment. Empty for a line that is all comment. */
  readonly code: string
}

export interface ChangedLine extends Line {
  readonly op: 'added' | 'removed'
  /** The same for lines that take each other's place. */
  readonly hunk: number
}

/** Comments become spaces, so that every place stays where it is. */
function withoutComments(source: Source): string {
  const { text } = source
  let at = 0
  const parts = tokenize(source, []).comments.map(({ start, end }) => {
    const part = text.slice(at, start) + text.slice(start, end).replace(/[^\n]/g, ' ')
    at = end
    return part
  })
  return parts.join('') + text.slice(at)
}

function linesOf(sources: readonly Source[]): Line[] {
  return sources.flatMap((source) => {
    let end = -1
    return withoutComments(source)
      .split('\n')
      .flatMap((bare, index) => {
        const start = end + 1
        end = start + bare.length
        const text = source.text.slice(start, end).trim()
        const code = bare.trim().replace(/("(?:[^"\\]|\\.)*")|\s+/g, (_, quoted) => quoted ?? ' ')
        return text ? [{ source, number: index + 1, start, end, text, code }] : []
      })
  })
}

function keyOf({ code, text }: Line): string {
  return code || text
}

/** In the order of the text. Spacing, empty lines and comments after code do not count. */
export function changedLines(older: readonly Source[], newer: readonly Source[]): ChangedLine[] {
  const [before, after] = [linesOf(older), linesOf(newer)]
  let hunk = 0
  const mark = (op: ChangedLine['op'], lines: readonly Line[]): ChangedLine[] =>
    lines.map((line) => ({ ...line, op, hunk }))
  const parts = diffArrays(before, after, { comparator: (a, b) => keyOf(a) === keyOf(b), timeout: DIFF_TIMEOUT })
  if (!parts) return [...mark('removed', surplus(before, after)), ...mark('added', surplus(after, before))]
  return parts.flatMap(({ added, removed, value }) => {
    if (added || removed) return mark(added ? 'added' : 'removed', value)
    hunk++
    return []
  })
}

function surplus(lines: readonly Line[], others: readonly Line[]): Line[] {
  const unmatched = new Map<string, number>()
  for (const key of others.map(keyOf)) unmatched.set(key, (unmatched.get(key) ?? 0) + 1)
  return lines.filter((line) => {
    const left = unmatched.get(keyOf(line)) ?? 0
    unmatched.set(keyOf(line), left - 1)
    return left <= 0
  })
}
