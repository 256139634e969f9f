import type { Source, Span } from '../../../shared/language/span'

/** The marks that the format uses, by character code, and the two other kinds of token. */
export const Token = {
  word: -1,
  end: -2,
  open: 0x3c,
  close: 0x3e,
  comma: 0x2c,
  and: 0x26,
  not: 0x2d,
  semicolon: 0x3b,
} as const

const QUOTE = 0x22
const QUOTED = /"[^"\n]+"/y
const COMMENT = /(#|\/\/).*|\/\*[\s\S]*?\*\//y

/** Steps through the tokens without allocating: a policy can have millions. */
export class Scanner {
  /** One of `Token`, or the code of a stray character. */
  token: number = Token.end
  start = 0
  end = 0
  /** Where the token before this one ended. */
  previousEnd = 0
  /** 1 for a word in quotes, which `start` and `end` take in, and else 0. */
  quotes = 0
  private readonly text: string

  constructor(readonly source: Source) {
    this.text = source.text
    this.next()
  }

  get word(): string {
    return this.text.slice(this.start, this.end)
  }

  span(start = this.start, end = this.end): Span {
    return { source: this.source, start, end }
  }

  next(): void {
    const { text } = this
    this.previousEnd = this.end
    let at = this.end
    let code = 0
    for (; at < text.length; at++) {
      code = text.charCodeAt(at)
      if (code <= 0x20) continue
      if (code !== 0x23 && code !== 0x2f) break
      COMMENT.lastIndex = at
      if (!COMMENT.test(text)) break
      at = COMMENT.lastIndex - 1
    }
    this.start = at
    this.quotes = 0
    if (at === text.length) this.token = Token.end
    else if (code === QUOTE && isQuotedAt(text, at)) {
      this.token = Token.word
      this.quotes = 1
      at = QUOTED.lastIndex
    } else if (isWordCharacter(code)) {
      this.token = Token.word
      do at++
      while (at < text.length && (isWordCharacter(text.charCodeAt(at)) || isInnerHyphen(text, at)))
    } else {
      this.token = code
      at++
    }
    this.end = at
  }

  /** Steps past the token if it is this one. */
  accept(token: number): boolean {
    if (this.token !== token) return false
    this.next()
    return true
  }
}

function isQuotedAt(text: string, at: number): boolean {
  QUOTED.lastIndex = at
  return QUOTED.test(text)
}

/** Within a word it is part of the name. Before one it negates. */
function isInnerHyphen(text: string, at: number): boolean {
  return text.charCodeAt(at) === Token.not && at + 1 < text.length && isWordCharacter(text.charCodeAt(at + 1))
}

/** A name as a file has to write it. */
export function spelling(name: string): string {
  return /^[\p{L}\p{M}\p{N}_.@]+(-[\p{L}\p{M}\p{N}_.@]+)*$/u.test(name) ? name : `"${name}"`
}

/** Letters of any script, digits, `_`, and the `.` and `@` of login names. */
function isWordCharacter(code: number): boolean {
  if (code >= 0x80) return /[\p{L}\p{M}\p{N}\p{Cs}]/u.test(String.fromCharCode(code))
  return (
    (code >= 0x61 && code <= 0x7a) ||
    (code >= 0x40 && code <= 0x5a) ||
    (code >= 0x30 && code <= 0x39) ||
    code === 0x5f ||
    code === 0x2e
  )
}
