// JSON as kubectl reads it before it tries YAML. `JSON.parse` would not tell where anything is written.

import { DEEPEST_NESTING } from '../../../../shared/api/limits'
import { JsonCursor } from './json-cursor'
import { type Mapping, type Scalar, type Sequence, setEntry, textAt, type YamlNode } from './tree'

const WORD = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y
const [QUOTE, BACKSLASH, SPACE] = [0x22, 0x5c, 0x20]
/** The items of a list that lie further into it are parsed again when their turn comes, so as not to hold them all. */
const LONGEST_HELD = 100_000

export class NotJson extends Error {
  constructor(readonly offset: number) {
    super('This is not JSON.')
  }
}

class Parser extends JsonCursor {
  /** Where the items that are not held start, by their list. */
  readonly putOff = new Map<YamlNode | undefined, number[]>()

  value(depth: number, isOfItems = false): YamlNode {
    const first = this.next()
    if (depth > DEEPEST_NESTING) throw new NotJson(this.at)
    if (first === '{') return this.mapping(depth)
    return first === '[' ? this.sequence(depth, isOfItems) : this.scalar(first === '"')
  }

  private expect(mark: string): void {
    if (!this.takes(mark)) throw new NotJson(this.at)
  }

  private string(): string {
    this.expect('"')
    const { text, at: start } = this
    let [at, hasEscapes] = [start, false]
    for (let code = text.charCodeAt(at); code !== QUOTE; code = text.charCodeAt(++at)) {
      if (!(code >= SPACE)) throw new NotJson(Math.min(at, text.length))
      if (code !== BACKSLASH) continue
      hasEscapes = true
      at++
    }
    this.at = at + 1
    if (!hasEscapes) return text.slice(start, at)
    try {
      // Half of a surrogate pair becomes U+FFFD, as in Go.
      return Buffer.from(JSON.parse(text.slice(start - 1, at + 1))).toString()
    } catch {
      throw new NotJson(start)
    }
  }

  private word(): string | null {
    WORD.lastIndex = this.at
    const word = WORD.exec(this.text)?.[0]
    if (word === undefined) throw new NotJson(this.at)
    this.at += word.length
    return word === 'null' ? null : word
  }

  private scalar(isString: boolean): Scalar {
    const start = this.at
    const value = isString ? this.string() : this.word()
    return { kind: 'scalar', value, isBlock: false, isPlain: !isString, start, end: this.at, size: 1 }
  }

  private sequence(depth: number, isOfItems: boolean): Sequence {
    const node: Sequence = { kind: 'sequence', items: [], isFlow: true, start: this.at++, end: 0, size: 1 }
    if (isOfItems) this.putOff.set(node, [])
    if (this.next() !== ']') {
      do {
        const item = this.value(depth + 1)
        if (isOfItems && item.start - node.start > LONGEST_HELD) this.putOff.get(node)?.push(item.start)
        else node.items.push(item)
      } while (this.takes(','))
    }
    this.expect(']')
    node.end = this.at
    return node
  }

  private mapping(depth: number): Mapping {
    const node: Mapping = { kind: 'mapping', entries: new Map(), isFlow: true, start: this.at++, end: 0, size: 1 }
    if (this.next() !== '}') {
      do {
        const key = this.string()
        this.expect(':')
        setEntry(node, key, this.value(depth + 1, depth === 0 && key === 'items'))
      } while (this.takes(','))
    }
    this.expect('}')
    node.end = this.at
    return node
  }
}

/** The value at `start`, or `NotJson`. A long List comes as several documents, each with some of its items. */
export function jsonAt(text: string, start: number): { end: number; documents: Iterable<YamlNode> } {
  const parser = new Parser(text, start)
  const root = parser.value(0)
  const itemAt = (offset: number): YamlNode => new Parser(text, offset).value(2)
  const items =
    root.kind === 'mapping' && textAt(root, 'kind')?.endsWith('List') ? root.entries.get('items') : undefined
  for (const [list, starts] of parser.putOff)
    if (list !== items) for (const offset of starts) (list as Sequence).items.push(itemAt(offset))
  function* documents(): Generator<YamlNode> {
    yield root
    for (const offset of parser.putOff.get(items) ?? []) {
      const entries = new Map((root as Mapping).entries).set('items', {
        ...(items as Sequence),
        items: [itemAt(offset)],
      })
      yield { ...(root as Mapping), entries }
    }
  }
  return { end: root.end, documents: documents() }
}
