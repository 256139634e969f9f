import { type Diagnostic, MOST_DIAGNOSTICS } from '../diagnostics'
import type { Source } from '../span'
import { FOREIGN_OPERATORS, hintForCharacter } from './foreign'

/** `keyword` is a `word` that the parser took as one: only its place tells. `run` is a `PlainRun`. */
export type TokenKind = 'word' | 'keyword' | 'quoted' | 'category' | 'symbol' | 'run' | 'end'

/** Parallel arrays, since a file can have millions of tokens. The last token is `end`. */
export interface Tokens {
  readonly kinds: TokenKind[]
  /** For a quoted name, the name without its quotes. */
  readonly texts: string[]
  readonly starts: number[]
  readonly ends: number[]
  readonly comments: { start: number; end: number }[]
}

const WORD = /[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]*/uy
const SPACE = /[\s\u200b]/
const PAIRS = new Set(['->', ':=', '!=', '<=', '>=', '..', '+=', '-='])
const SINGLES = new Set('(){},:|=.*;<>+-')

export function isWord(text: string): boolean {
  WORD.lastIndex = 0
  return WORD.test(text) && WORD.lastIndex === text.length
}

function isAsciiWordCode(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95
}

export function endOfWord(text: string, start: number): number {
  let end = start
  while (isAsciiWordCode(text.charCodeAt(end))) end++
  if (!(text.charCodeAt(end) > 127)) return end
  WORD.lastIndex = start
  return WORD.test(text) ? WORD.lastIndex : start
}

export function endOfLine(text: string, start: number): number {
  const end = text.indexOf('\n', start)
  return end < 0 ? text.length : end
}

/** The offset of the closing quote, or of the line's end. A doubled quote stands for one. */
export function closingQuote(text: string, start: number): number {
  let at = start + 1
  while (at < text.length && text[at] !== '\n') {
    if (text[at] !== '"') at++
    else if (text[at + 1] === '"') at += 2
    else break
  }
  return at
}

/** Makes tokens as they are asked for. */
export interface Lexer {
  readonly tokens: Tokens
  /** Goes on until there are so many tokens, or the last is `end`. */
  fill(count: number): void
  /** Goes on at a later offset. False where it is past that already. */
  skipTo(offset: number): boolean
}

export function tokenize(source: Source, diagnostics: Diagnostic[]): Tokens {
  const lexer = createLexer(source, diagnostics)
  lexer.fill(Number.POSITIVE_INFINITY)
  return lexer.tokens
}

export function createLexer(source: Source, diagnostics: Diagnostic[]): Lexer {
  const { text } = source
  const tokens: Tokens = { kinds: [], texts: [], starts: [], ends: [], comments: [] }
  // One string for each distinct word saves memory, and hashing in every later table.
  const words = new Map<string, string>()
  let at = 0
  const emit = (kind: TokenKind, value: string, end: number): void => {
    tokens.kinds.push(kind)
    tokens.texts.push(value)
    tokens.starts.push(at)
    tokens.ends.push(end)
    at = end
  }
  const report = (end: number, message: string, hint?: string): void => {
    diagnostics.push({ span: { source, start: at, end }, message, hint })
  }
  const skipComment = (end: number): void => {
    tokens.comments.push({ start: at, end })
    at = end
  }
  const readUnusual = (): void => {
    const character = String.fromCodePoint(text.codePointAt(at) as number)
    const pair = text.slice(at, at + 2)
    const foreign = [text.slice(at, at + 3), pair, character].find((each) => FOREIGN_OPERATORS.has(each))
    if (SPACE.test(character)) at++
    else if (pair === '//') skipComment(endOfLine(text, at))
    else if (pair === '/*') {
      const close = text.indexOf('*/', at + 2)
      if (close < 0) report(at + 2, 'this comment is never closed', 'end it with */')
      skipComment(close < 0 ? text.length : close + 2)
    } else if (character === '"') {
      const close = closingQuote(text, at)
      const closed = text[close] === '"'
      if (!closed) report(close, 'this quoted name is not closed on its line', 'a quote inside a name is written ""')
      emit('quoted', text.slice(at + 1, close).replaceAll('""', '"'), closed ? close + 1 : close)
    } else if (character === '@') {
      const end = endOfWord(text, at + 1)
      emit('category', text.slice(at + 1, end), end)
    } else if (foreign) {
      const ours = FOREIGN_OPERATORS.get(foreign) as string
      report(at + foreign.length, `\`${foreign}\` is not an operator`, `write \`${ours}\``)
      emit(isWord(ours) ? 'word' : 'symbol', ours, at + foreign.length)
    } else if (PAIRS.has(pair)) emit('symbol', pair, at + 2)
    else if (SINGLES.has(character)) emit('symbol', character, at + 1)
    else {
      report(at + character.length, `unexpected character ${JSON.stringify(character)}`, hintForCharacter(character))
      at += character.length
    }
  }

  const read = (): void => {
    const character = text[at]
    if (character === undefined || diagnostics.length >= MOST_DIAGNOSTICS) emit('end', '', at)
    else if (character === ' ' || character === '\n') at++
    else if (character === ',' || character === '(' || character === ')' || character === '{' || character === '}') {
      emit('symbol', character, at + 1)
    } else {
      const end = endOfWord(text, at)
      if (end === at) readUnusual()
      else {
        const word = text.slice(at, end)
        const known = words.get(word)
        if (known === undefined) words.set(word, word)
        emit('word', known ?? word, end)
      }
    }
  }
  const { kinds } = tokens
  return {
    tokens,
    fill(count) {
      while (kinds.length < count && kinds[kinds.length - 1] !== 'end') read()
    },
    skipTo(offset) {
      if (offset < at) return false
      at = offset
      return true
    },
  }
}
