// Finds the values in one object, written in the YAML that programs print: blocks, with no anchor, tag, merge or comment.
// It builds nothing, and so is many times faster than the parser. It passes only what the parser would read the same.

import { DEEPEST_NESTING } from '../../../../shared/api/limits'
import { isLookedAt, OBJECT, type Place, type Value } from './unneeded'

const EOL = '(?=\\r?\\n)'
const FIRST = '(?:[^\\s\\-?:,[\\]{}#&*!|>\'"%@`<]|[-?:](?=[^\\s])|<(?!<))'
/** Words with no `: `, ` #` or tab in them. In Latin-1, \s would also match a byte of many a character. */
const WORDS =
  '[^ \\t\\r\\n:]*(?:(?::(?![ \\t\\r\\n])| +(?![ \\t\\r\\n#:]))[^ \\t\\r\\n:]*| +:(?![ \\t\\r\\n])[^ \\t\\r\\n:]*)*'
const ESCAPE =
  '\\\\(?:[0abtnvfre "\\\\NLP_]|x[\\da-fA-F]{2}|u(?![dD][89a-fA-F])[\\da-fA-F]{4}|U00(?:0[1-9a-fA-F]|10)[\\da-fA-F]{4})'
const BREAK = '(?:\\r?\\n)+ '
const sticky = (pattern: string): RegExp => new RegExp(pattern, 'y')

const KEY = sticky(`(?:${FIRST}${WORDS}|"[^"\\\\\\r\\n]*"|'[^'\\r\\n]*'):(?=[ \\r\\n])`)
const PLAIN = sticky(`${FIRST}${WORDS}${EOL}`)
const MORE_PLAIN = sticky(`(?![#\\t])${WORDS}${EOL}`)
const CLOSED = sticky(
  `(?:\\{\\}|\\[\\]|"[^"\\\\\\r\\n]*(?:(?:${ESCAPE}|\\\\\\r?\\n +(?![ \\t\\r\\n])|${BREAK})[^"\\\\\\r\\n]*)*"|'[^'\\r\\n]*(?:(?:''|${BREAK})[^'\\r\\n]*)*')${EOL}`,
)
const BLOCK_HEADER = sticky(`[|>](?:([1-9])[-+]?|[-+]?([1-9])?)${EOL}`)
const LONGEST_KEY = 1000
const [SPACE, LINE_FEED, RETURN] = [0x20, 0x0a, 0x0d]

class NotPlain extends Error {}

class Scanner {
  readonly values: Value[] = []
  /** The first character of what comes next, and its column, which is -1 at the end. */
  private at = 0
  private column = 0
  /** The end of the last line that was read. */
  private end = 0

  constructor(private readonly text: string) {}

  whole(): void {
    this.toNextLine(0)
    if (this.column >= 0) this.node(-1, OBJECT, 0)
    if (this.column >= 0) throw new NotPlain()
  }

  /** To the first character on a line from `start` on. */
  private toNextLine(start: number): void {
    const { text } = this
    let [at, lineStart] = [start, start]
    for (let code = text.charCodeAt(at); code === SPACE || code === LINE_FEED || code === RETURN; ) {
      if (code !== SPACE) lineStart = at + 1
      code = text.charCodeAt(++at)
    }
    this.at = at
    this.column = at < text.length ? at - lineStart : -1
  }

  private endLine(end: number): void {
    this.end = end
    this.toNextLine(end)
  }

  private endOf(pattern: RegExp): number {
    pattern.lastIndex = this.at
    return pattern.test(this.text) ? pattern.lastIndex : -1
  }

  /** Whether the indicator is next, and a word after it. */
  private isAt(indicator: string): boolean {
    return (
      this.text[this.at] === indicator && this.text[this.at + 1] === ' ' && this.text.charCodeAt(this.at + 2) > SPACE
    )
  }

  private passIndicator(): void {
    this.at += 2
    this.column += 2
  }

  private node(parent: number, place: Place | undefined, depth: number): void {
    const { column } = this
    if (depth > DEEPEST_NESTING / 2) throw new NotPlain()
    if (this.isAt('-')) {
      while (this.column === column && this.isAt('-')) {
        this.passIndicator()
        this.node(column, place, depth + 1)
      }
      return
    }
    let keyEnd = this.endOf(KEY)
    if (keyEnd < 0 && !this.isAt('?')) {
      this.scalar(parent)
      return
    }
    while (this.column === column) {
      if (keyEnd >= 0) this.entry(keyEnd, place, depth)
      else this.longEntry(place, depth)
      keyEnd = this.endOf(KEY)
    }
  }

  private entry(start: number, outer: Place | undefined, depth: number): void {
    const { text, column } = this
    if (start - this.at > LONGEST_KEY) throw new NotPlain()
    const key = outer && text.slice(this.at, start - 1).replace(/^(["'])(.*)\1$/s, '$2')
    const place = outer && (outer.within.get(key as string) ?? outer.others)
    if (text[start] === ' ') {
      this.at = start + 1
      this.scalar(column)
    } else {
      this.endLine(start)
      const isWithin = this.column > column || (this.column === column && this.isAt('-'))
      if (isWithin) this.node(column, place?.within.size || place?.others ? place : undefined, depth + 1)
    }
    if (isLookedAt(place)) this.values.push({ place, start, end: this.end, indent: column + 1 })
  }

  /** A long key is printed after `? `, with `: ` on the line below. */
  private longEntry(place: Place | undefined, depth: number): void {
    const { column } = this
    if (!this.isAt('?')) throw new NotPlain()
    this.passIndicator()
    const start = this.at
    if ('[{'.includes(this.text[start] as string)) throw new NotPlain()
    this.scalar(column)
    // So short a key could spell one that has a place.
    if (place && (this.end - start < 100 || /[\\\n]/.test(this.text.slice(start, this.end)))) throw new NotPlain()
    if (this.column !== column || !this.isAt(':')) throw new NotPlain()
    this.passIndicator()
    this.node(column, undefined, depth + 1)
  }

  private scalar(parent: number): void {
    const plainEnd = this.endOf(PLAIN)
    const end = plainEnd >= 0 ? plainEnd : this.endOf(CLOSED)
    if (end < 0) {
      this.block(parent)
      return
    }
    this.endLine(end)
    while (plainEnd >= 0 && this.column > parent) {
      const more = this.endOf(MORE_PLAIN)
      if (more < 0) throw new NotPlain()
      this.endLine(more)
    }
  }

  private block(parent: number): void {
    const { text } = this
    BLOCK_HEADER.lastIndex = this.at
    const header = BLOCK_HEADER.exec(text)
    if (!header || parent < 0) throw new NotPlain()
    this.endLine(BLOCK_HEADER.lastIndex)
    const stated = Number(header[1] ?? header[2] ?? 0)
    // Spaces on a line before the first have a say in the indentation.
    if (!stated && text.slice(this.end, this.at - Math.max(0, this.column)).includes(' ')) throw new NotPlain()
    if (!stated && text[this.at] === '\t') throw new NotPlain()
    const indent = stated ? parent + stated : Math.max(this.column, parent + 1)
    while (this.column >= indent) {
      const end = text.indexOf('\n', this.at)
      this.endLine(text.charCodeAt(end - 1) === RETURN ? end - 1 : end)
    }
  }
}

/** `text` is whole lines. Undefined where it is not written so plainly. */
export function scanYaml(text: string): Value[] | undefined {
  const scanner = new Scanner(text)
  try {
    scanner.whole()
    return scanner.values
  } catch (error) {
    // A regular expression runs out of stack on megabytes of words.
    if (error instanceof NotPlain || error instanceof RangeError) return undefined
    throw error
  }
}
