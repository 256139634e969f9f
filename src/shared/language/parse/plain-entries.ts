// A start state can have millions of entries, nearly all of which are just names and punctuation. These are read
// straight from the text, with no token or syntax node. Whatever is not that plain is left to the parser.

import { closingQuote, endOfLine, endOfWord } from './lexer'

/** `assignments` are the lines `m(a) = …` of a `state` block, and `members` what stands between a component's braces. */
export type EntryKind = 'assignments' | 'members'

const [OPEN, CLOSE, OPEN_BRACE, CLOSE_BRACE, COMMA, QUOTE, DOT, EQUALS, SEMICOLON, MINUS, SLASH] = Array.from(
  '(){},".=;-/',
  (character) => character.charCodeAt(0),
) as [number, number, number, number, number, number, number, number, number, number, number]

/** Steps through entries. Its fields describe the one that was read last. */
export class PlainEntries {
  start = 0
  end = 0
  /** For an assignment: the map, and its field if one is named. */
  component = ''
  field?: string
  /** The key's names and then the value's. A member without `->` is all key. */
  readonly names: string[] = []
  count = 0
  keyCount = 0
  value: 'none' | 'names' | 'braces' = 'none'

  constructor(
    private readonly text: string,
    private readonly kind: EntryKind,
    private at: number,
    /** Whoever only looks for the end of the entries has no use for their names. */
    private readonly wantsNames = true,
  ) {}

  /** False where no plain entry follows. Only `end` still means something then. */
  next(): boolean {
    if (this.kind === 'assignments') this.take(SEMICOLON)
    else if (this.end > 0 && !this.take(COMMA)) return false
    this.peek()
    this.start = this.at
    this.count = 0
    if (!(this.kind === 'members' ? this.member() : this.assignment())) return false
    const end = this.at
    const following = this.peek()
    const isWhole =
      following === CLOSE_BRACE ||
      (this.kind === 'members'
        ? following === COMMA
        : following === SEMICOLON || following === QUOTE || endOfWord(this.text, this.at) > this.at)
    if (isWhole) this.end = end
    return isWhole
  }

  private assignment(): boolean {
    const component = this.name()
    if (component === undefined || !this.take(OPEN) || !this.list(CLOSE)) return false
    this.component = component
    this.keyCount = this.count
    this.field = undefined
    if (this.take(DOT)) {
      this.field = this.name()
      if (this.field === undefined) return false
    }
    return this.take(EQUALS) && this.readValue()
  }

  private member(): boolean {
    if (!this.tuple()) return false
    this.keyCount = this.count
    this.value = 'none'
    const end = this.at
    if (this.peek() !== MINUS || !this.text.startsWith('->', this.at)) {
      this.at = end
      return true
    }
    this.at += 2
    return this.readValue()
  }

  private readValue(): boolean {
    this.value = this.take(OPEN_BRACE) ? 'braces' : 'names'
    return this.value === 'braces' ? this.list(CLOSE_BRACE) : this.tuple()
  }

  private tuple(): boolean {
    const { count } = this
    return this.take(OPEN) ? this.list(CLOSE) && this.count > count : this.keep(this.name())
  }

  private list(close: number): boolean {
    while (!this.take(close)) {
      if (!this.keep(this.name()) || !(this.take(COMMA) || this.peek() === close)) return false
    }
    return true
  }

  private keep(name: string | undefined): boolean {
    if (name !== undefined) this.names[this.count++] = name
    return name !== undefined
  }

  private name(): string | undefined {
    const isQuoted = this.peek() === QUOTE
    const { text, at } = this
    const end = isQuoted ? closingQuote(text, at) : endOfWord(text, at)
    if (isQuoted ? text.charCodeAt(end) !== QUOTE : end === at) return undefined
    this.at = isQuoted ? end + 1 : end
    if (!this.wantsNames) return ''
    return isQuoted ? text.slice(at + 1, end).replaceAll('""', '"') : text.slice(at, end)
  }

  private take(code: number): boolean {
    if (this.peek() !== code) return false
    this.at++
    return true
  }

  /** Skips blanks and line comments, and gives the code of what follows. */
  private peek(): number {
    const { text } = this
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at)
      if (code === SLASH && text.charCodeAt(this.at + 1) === SLASH) this.at = endOfLine(text, this.at) - 1
      else if (code !== 32 && code !== 10 && code !== 13 && code !== 9) return code
    }
    return -1
  }
}
