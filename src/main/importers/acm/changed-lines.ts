import { diffArrays } from 'diff'
import type { Source } from '../../../shared/language/span'

/** Past this many milliseconds, lines are compared without regard to their order. */
const DIFF_TIMEOUT = 500

export interface Line {
  readonly source: Source
  /** Counted from 1. */
  readonly number: number
  readonly start: number
  readonly end: number
  readonly text: string
}

export interface ChangedLine extends Line {
  readonly op: 'added' | 'removed'
}

function linesOf(sources: readonly Source[]): Line[] {
  return sources.flatMap((source) => {
    let end = -1
    return source.text.split('\n').flatMap((raw, index) => {
      const start = end + 1
      end = start + raw.length
      return raw.trim() ? [{ source, number: index + 1, start, end, text: raw.trim() }] : []
    })
  })
}

/** In the order of the text. Indentation and empty lines do not count. */
export function changedLines(older: readonly Source[], newer: readonly Source[]): ChangedLine[] {
  const [before, after] = [linesOf(older), linesOf(newer)]
  const mark = (op: ChangedLine['op'], lines: readonly Line[]): ChangedLine[] => lines.map((line) => ({ ...line, op }))
  const parts = diffArrays(before, after, { comparator: (a, b) => a.text === b.text, timeout: DIFF_TIMEOUT })
  if (!parts) return [...mark('removed', surplus(before, after)), ...mark('added', surplus(after, before))]
  return parts.flatMap(({ added, removed, value }) =>
    added || removed ? mark(added ? 'added' : 'removed', value) : [],
  )
}

function surplus(lines: readonly Line[], others: readonly Line[]): Line[] {
  const unmatched = new Map<string, number>()
  for (const { text } of others) unmatched.set(text, (unmatched.get(text) ?? 0) + 1)
  return lines.filter(({ text }) => {
    const left = unmatched.get(text) ?? 0
    unmatched.set(text, left - 1)
    return left <= 0
  })
}
