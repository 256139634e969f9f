import { InputError } from '../api/input-error'
import type { Source, Span } from '../language/span'

/** A line that is neither blank nor a comment. */
export interface SuiteLine {
  number: number
  /** In lower case and without dashes before it. `|` for a line of a snapshot. */
  word: string
  /** What follows the word and any `:` or `=`. */
  rest: string
  indent: number
  hasColon: boolean
  wordSpan: Span
  restSpan: Span
}

const PARTS = /^(\s*)(?:(\|) ?|([^\s:=]+|.)\s*[:=]?\s*)/

export function* suiteLines(source: Source): Generator<SuiteLine> {
  let start = 0
  for (const [index, line] of source.text.split('\n').entries()) {
    const lineStart = start
    start += line.length + 1
    const text = line.trimEnd()
    if (text === '' || text.trimStart().startsWith('#')) continue
    const [before = '', indent = '', bar, word = bar ?? ''] = PARTS.exec(text) ?? []
    const span = (from: number, to: number): Span => ({ source, start: lineStart + from, end: lineStart + to })
    yield {
      number: index + 1,
      word: word.toLowerCase().replace(/^--/, ''),
      rest: text.slice(before.length),
      indent: indent.length,
      hasColon: before.trimEnd().endsWith(':'),
      wordSpan: span(indent.length, indent.length + word.length),
      restSpan: span(before.length, text.length),
    }
  }
}

/** A value runs to the end of its line or to ` # `, unless it is in double quotes. */
export function readValue(rest: string): string {
  if (!rest.startsWith('"')) return rest.split(/(?:^|\s)#(?:\s|$)/, 1)[0]?.trimEnd() ?? ''
  const [, quoted = ''] = /^("(?:[^"\\]|\\.)*")\s*(?:#.*)?$/.exec(rest) ?? []
  try {
    return JSON.parse(quoted)
  } catch {
    throw new InputError('a value that starts with " must be one string in quotes, with \\" and \\\\ inside')
  }
}

/** Anything that a line could not hold, or that reading a text file would change. */
const UNUSUAL = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\u00a0\u2007\u202f]/gu

export function writeValue(value: string): string {
  if (!/^$|^[\s":=]|\s$|(^|\s)#(\s|$)/.test(value) && value.search(UNUSUAL) < 0) return value
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  return JSON.stringify(value).replace(UNUSUAL, (character) => character.split('').map(escaped).join(''))
}
