import { CATEGORIES } from '../../model/model'
import type { Diagnostic } from '../diagnostics'
import type { Source } from '../span'
import { parseCommand } from './commands'
import { CLAIM_WORDS, Cursor } from './cursor'
import { parseFormula, parseParameters, parseTerm } from './expressions'
import { createLexer, type Tokens } from './lexer'
import type { Assignment, ComponentSyntax, Expression, Item, MapResult, Modifiers, Name } from './syntax'

export interface ParsedFile {
  readonly source: Source
  /** The items that could be read, also where others could not. */
  readonly items: readonly Item[]
  /** With keywords told from names: what an editor highlights. */
  readonly tokens: Tokens
  readonly diagnostics: readonly Diagnostic[]
}

const COMPONENT_WORDS = ['set', 'relation', 'map'] as const
const ITEM_WORDS: readonly string[] = [
  ...COMPONENT_WORDS,
  ...['model', 'static', 'dynamic', 'command', 'internal', 'define', 'constraint', 'invariant', 'state', 'leak'],
]

/** With `skims`, plain entries of the start state get no tokens or nodes. That is enough for checking, but not for editing. */
export function parse(source: Source, { skims = false } = {}): ParsedFile {
  const diagnostics: Diagnostic[] = []
  const lexer = createLexer(source, diagnostics)
  const cursor = new Cursor(source, lexer, diagnostics, skims)
  const items: Item[] = []
  while (!cursor.done) {
    if (cursor.take(';')) continue
    const item = cursor.attempt(parseItem, () => cursor.startsLine() && ITEM_WORDS.some((word) => cursor.at(word)))
    if (item) items.push(item)
  }
  lexer.fill(Number.POSITIVE_INFINITY)
  return { source, items, tokens: lexer.tokens, diagnostics }
}

/** Parses the entry of a `PlainRun` that starts at the offset after all, so that an error in it can be explained. */
export function parseEntryAt<Entry>(source: Source, offset: number, rule: (cursor: Cursor) => Entry): Entry {
  const lexer = createLexer(source, [])
  lexer.skipTo(offset)
  return rule(new Cursor(source, lexer, []))
}

function parseItem(cursor: Cursor): Item {
  const { start } = cursor
  const modifiers = parseModifiers(cursor)
  const shape = COMPONENT_WORDS.find((word) => cursor.at(word))
  if (shape) return parseComponent(cursor, shape, modifiers, start)
  const { category, declared } = modifiers
  if (declared || (category && !cursor.at('constraint'))) {
    cursor.failExpecting('`set`, `relation` or `map`', [...COMPONENT_WORDS, 'static', 'dynamic', 'constraint'])
  }
  if (category && category.value !== 'MC') cursor.fail(category, 'a constraint belongs to category MC', 'write `@MC`')
  if (cursor.at('command') || cursor.at('internal')) return parseCommand(cursor)
  if (cursor.take('model')) return { kind: 'model', name: cursor.name("the model's name"), ...cursor.since(start) }
  if (cursor.take('state')) {
    cursor.expect('{', 'to open the state')
    const entries = cursor.block(
      () => cursor.plainRun('assignments') ?? parseAssignment(cursor),
      () => cursor.atName(),
    )
    const [assignments, runs] = [
      entries.filter((each) => 'target' in each),
      entries.filter((each) => 'entries' in each),
    ]
    return { kind: 'state', assignments, runs, ...cursor.since(start) }
  }
  if (cursor.take('define')) {
    const name = cursor.name('a name for the formula')
    const parameters = cursor.take('(') ? parseParameters(cursor) : []
    cursor.expect('=', 'before the formula')
    return { kind: 'define', name, parameters, formula: parseFormula(cursor), ...cursor.since(start) }
  }
  const kind = CLAIM_WORDS.find((word) => cursor.take(word))
  if (!kind) cursor.failExpecting('a declaration, such as `set`, `command`, `state` or `leak`', ITEM_WORDS)
  const name = cursor.name(`the ${kind}'s name`)
  cursor.expect('{', 'before the formula')
  const formula = parseFormula(cursor)
  if (!cursor.take('}'))
    cursor.failExpecting('`and`, `or`, `implies` or `}`', ['and', 'or', 'implies', 'in', 'iff', 'subset'])
  return { kind, name, parameters: [], formula, ...cursor.since(start) }
}

function parseModifiers(cursor: Cursor): Modifiers {
  let category: Modifiers['category']
  let declared: Modifiers['declared']
  for (;;) {
    const { span } = cursor
    if (!category && cursor.atCategory) {
      const value = CATEGORIES.find((each) => each === cursor.text)
      if (!value) cursor.failExpecting('@LS, @RR, @ES, @LA, @AR or @MC', CATEGORIES)
      cursor.skip()
      category = { ...span, value }
    } else if (!declared && cursor.take('static')) declared = { ...span, value: 'static' }
    else if (!declared && cursor.take('dynamic')) declared = { ...span, value: 'dynamic' }
    else return { category, declared }
  }
}

function parseSetName(cursor: Cursor): Name {
  return cursor.name('the name of a set')
}

function parseComponent(
  cursor: Cursor,
  kind: ComponentSyntax['kind'],
  modifiers: Modifiers,
  start: number,
): ComponentSyntax {
  const keyword = cursor.span
  cursor.take(kind)
  const name = cursor.name(`the ${kind}'s name`)
  const within = kind === 'set' && cursor.take('within') ? parseSetName(cursor) : undefined
  if (kind !== 'set') cursor.expect('(', `and the sets that \`${name.text}\` is over`)
  if (kind === 'relation' && cursor.at(')')) cursor.failExpecting('the name of a set')
  const columns = kind === 'set' ? [] : cursor.list(')', parseSetName)
  const result = kind === 'map' ? parseMapResult(cursor) : undefined
  const contents = cursor.take('=') ? parseContents(cursor, kind) : undefined
  return { kind, keyword, name, within, columns, result, contents, ...modifiers, ...cursor.since(start) }
}

function parseContents(cursor: Cursor, kind: ComponentSyntax['kind']): Expression {
  const { start } = cursor
  if (kind === 'set' && cursor.at('-'))
    cursor.fail(cursor.span, 'there are no numbers below 0', 'shift the range to start at 0')
  cursor.contentsAt = start
  if (kind !== 'set' || !cursor.at('..', 1)) return parseTerm(cursor)
  const low = cursor.name('a number')
  cursor.skip()
  return { kind: 'range', low, high: cursor.name('a number'), ...cursor.since(start) }
}

function parseMapResult(cursor: Cursor): MapResult {
  cursor.expect('->', "and the map's values")
  if (cursor.take('set')) return { kind: 'set', set: parseSetName(cursor) }
  if (!cursor.take('(')) return { kind: 'value', set: parseSetName(cursor) }
  if (cursor.at(')')) cursor.failExpecting('a field')
  return { kind: 'record', fields: parseParameters(cursor) }
}

export function parseAssignment(cursor: Cursor): Assignment {
  const { source, start } = cursor
  const target = parseTerm(cursor)
  if (cursor.at(':=')) cursor.fail(cursor.span, 'a `state` block gives values with `=`', 'write `=`')
  cursor.expect('=', 'and a value')
  cursor.contentsAt = cursor.start
  const value = parseTerm(cursor)
  return { source, start, end: cursor.end, target, value }
}
