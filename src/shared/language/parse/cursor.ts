import { DEEPEST_NESTING } from '../../api/limits'
import { type Diagnostic, MOST_DIAGNOSTICS } from '../diagnostics'
import type { Source, Span } from '../span'
import { didYouMean } from '../suggest'
import { hintForToken } from './foreign'
import type { Lexer, Tokens } from './lexer'
import { type EntryKind, PlainEntries } from './plain-entries'
import type { Name, PlainRun } from './syntax'

/** The items of the form `WORD name { formula }`. */
export const CLAIM_WORDS = ['leak', 'constraint', 'invariant'] as const

/** Unwinds to the nearest place where parsing can go on. The diagnostic is already recorded. */
class Abandoned {}

/** A position in the tokens, with the steps that every grammar rule is made of. */
export class Cursor {
  private index = 0
  private depth = 0
  private readonly tokens: Tokens
  /** Where the contents of a component start, while they are being read. */
  contentsAt?: number

  constructor(
    readonly source: Source,
    private readonly lexer: Lexer,
    private readonly diagnostics: Diagnostic[],
    /** Whether runs of plain entries are taken whole. */
    private readonly skims = false,
  ) {
    this.tokens = lexer.tokens
    lexer.fill(1)
  }

  get done(): boolean {
    return this.tokens.kinds[this.index] === 'end' || this.diagnostics.length >= MOST_DIAGNOSTICS
  }

  get text(): string {
    return this.tokens.texts[this.index] as string
  }

  get start(): number {
    return this.tokens.starts[this.index] as number
  }

  /** Where the last token taken ends. */
  get end(): number {
    return this.tokens.ends[this.index - 1] ?? 0
  }

  get span(): Span {
    return { source: this.source, start: this.start, end: this.tokens.ends[this.index] as number }
  }

  get atCategory(): boolean {
    return this.tokens.kinds[this.index] === 'category'
  }

  /** The span from an offset to the last token taken. */
  since(start: number): Span {
    return { source: this.source, start, end: this.end }
  }

  /** Whether the token is this symbol or unquoted word. */
  at(text: string, ahead = 0): boolean {
    if (ahead > 0) this.lexer.fill(this.index + ahead + 1)
    if (this.tokens.texts[this.index + ahead] !== text) return false
    const kind = this.tokens.kinds[this.index + ahead]
    return kind === 'word' || kind === 'symbol'
  }

  atName(ahead = 0): boolean {
    this.lexer.fill(this.index + ahead + 1)
    const kind = this.tokens.kinds[this.index + ahead]
    return kind === 'word' || kind === 'quoted'
  }

  /** How far ahead the token after the parenthesis that opens `ahead` tokens on is. */
  pastParentheses(ahead: number): number {
    let open = 0
    let at = ahead
    do {
      if (this.at('(', at)) open++
      else if (this.at(')', at)) open--
      at++
    } while (open > 0 && this.tokens.kinds[this.index + at - 1] !== 'end')
    return at
  }

  skip(): void {
    if (this.tokens.kinds[this.index] !== 'end') this.lexer.fill(++this.index + 1)
  }

  take(text: string): boolean {
    if (!this.at(text)) return false
    if (this.tokens.kinds[this.index] === 'word') this.tokens.kinds[this.index] = 'keyword'
    this.skip()
    return true
  }

  expect(text: string, purpose: string): void {
    if (!this.take(text)) this.failExpecting(`\`${text}\` ${purpose}`, [text])
  }

  name(what: string): Name {
    if (!this.atName()) this.failExpecting(what)
    const { source, start, text } = this
    const quoted = this.tokens.kinds[this.index] === 'quoted'
    this.skip()
    return { kind: 'name', source, start, end: this.end, text, quoted }
  }

  /** Takes all the plain entries that start here as if they were one token. */
  plainRun(entries: EntryKind): PlainRun | undefined {
    if (!this.skims) return undefined
    const { source, start, tokens, index } = this
    const reader = new PlainEntries(source.text, entries, start, false)
    while (reader.next());
    if (!this.lexer.skipTo(reader.end)) return undefined
    for (const column of [tokens.kinds, tokens.texts, tokens.starts, tokens.ends]) column.length = index + 1
    tokens.kinds[index] = 'run'
    tokens.ends[index] = reader.end
    this.skip()
    return { kind: 'run', entries, source, start, end: reader.end }
  }

  /** Items between commas, up to and including `close`. A trailing comma is fine. */
  list<T>(close: string, item: (cursor: Cursor) => T): T[] {
    const items: T[] = []
    while (!this.take(close)) {
      items.push(item(this))
      if (!this.take(',') && !this.at(close)) this.failExpecting(`\`,\` or \`${close}\``)
    }
    return items
  }

  /** Items up to and including `}`. After an error it goes on at the next line where `resumes` holds. */
  block<T>(item: (cursor: Cursor) => T, resumes: () => boolean): T[] {
    const items: T[] = []
    const opening = { source: this.source, start: this.end - 1, end: this.end }
    while (!this.take('}')) {
      if (this.done || this.atDeclaration()) this.fail(opening, 'this `{` is never closed')
      if (this.take(';')) continue
      const parsed = this.attempt(item, () => this.at('}') || this.atDeclaration() || (this.startsLine() && resumes()))
      if (parsed) items.push(parsed)
    }
    return items
  }

  /** Parses one thing. After an error it skips to where `resumes` holds outside any braces opened since. */
  attempt<T>(parse: (cursor: Cursor) => T, resumes: () => boolean): T | undefined {
    const { index: first, depth } = this
    try {
      return parse(this)
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error
    }
    const failed = Math.max(this.index, first + 1)
    this.depth = depth
    this.index = first
    let open = 0
    while (!this.done && (this.index < failed || !(this.atDeclaration() || (open <= 0 && resumes())))) {
      if (this.at('{')) open++
      else if (this.at('}')) open--
      this.skip()
    }
    return undefined
  }

  nested<T>(parse: (cursor: Cursor) => T): T {
    this.limitDepth(++this.depth)
    const parsed = parse(this)
    this.depth--
    return parsed
  }

  limitDepth(depth: number): void {
    if (depth > DEEPEST_NESTING) this.fail(this.span, `this is nested more than ${DEEPEST_NESTING} levels deep`)
  }

  startsLine(): boolean {
    return this.source.text.slice(this.end, this.start).includes('\n')
  }

  fail(span: Span, message: string, hint?: string): never {
    const follows = this.diagnostics.some(({ span: { start, end } }) => start === span.start && end >= span.end)
    if (!follows) this.diagnostics.push({ span, message, hint })
    throw new Abandoned()
  }

  failExpecting(what: string, keywords: readonly string[] = []): never {
    if (this.tokens.kinds[this.index] === 'end') {
      this.fail(this.since(this.end), `expected ${what}, but the file ends here`)
    }
    const { span } = this
    const found = this.source.text.slice(span.start, Math.min(span.end, span.start + 40))
    this.fail(
      span,
      `expected ${what}, found \`${found}\``,
      (this.at(this.text) && hintForToken(this.text)) || didYouMean(this.text, keywords),
    )
  }

  /** Whether what follows can only be a new top-level item. */
  private atDeclaration(): boolean {
    if (this.atCategory) return true
    if (this.at('command')) return this.atName(1) && this.at('(', 2)
    if (CLAIM_WORDS.some((word) => this.at(word))) return this.atName(1) && this.at('{', 2)
    return this.at('state') && this.at('{', 1)
  }
}
