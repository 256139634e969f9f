// YAML and JSON as a tree that remembers where each part is written. Aliases share a node, and are never expanded.

import { COLLECTION_STYLE, EVENT_ID, type Event, getScalarValue, SCALAR_STYLE, type ScalarEvent } from 'js-yaml'
import { MOST_ALIASED_NODES } from '../../../../shared/api/limits'
import type { Source } from '../../../../shared/language/span'
import { faultAt, type Parsed, parseDocuments, templateFault } from './events'

interface Written {
  readonly start: number
  /** Past its last scalar, or past its closing bracket. */
  end: number
  /** How many nodes it would have with its aliases written out. */
  size: number
  /** Whether an alias stands for it somewhere else. */
  isShared?: true
}

export interface Scalar extends Written {
  readonly kind: 'scalar'
  readonly value: string | null
  readonly isBlock: boolean
}

export interface Sequence extends Written {
  readonly kind: 'sequence'
  readonly isFlow: boolean
  readonly items: YamlNode[]
}

export interface Mapping extends Written {
  readonly kind: 'mapping'
  readonly isFlow: boolean
  readonly entries: Map<string, YamlNode>
  /** Values that a later one of the same key has replaced. */
  replaced?: [key: string, value: YamlNode][]
  /** Keys that a later `<<` has too. The standard keeps the first value, and kubectl the last. */
  disputed?: Set<string>
}

export type YamlNode = Scalar | Sequence | Mapping

const NULLS = ['', '~', 'null', 'Null', 'NULL']

function isSame(a: YamlNode, b: YamlNode): boolean {
  return a === b || (a.kind === 'scalar' && b.kind === 'scalar' && a.value === b.value)
}

/** The sources that have been read to their end, and have no alias. */
const unaliased = new WeakSet<Source>()

class TreeBuilder {
  private at = 0
  /** The end of what was read last. */
  private offset = 0
  private aliased = 0
  private readonly anchors = new Map<string, YamlNode>()

  private parsed: Parsed = { base: 0, text: '', events: [] }

  constructor(private readonly source: Source) {}

  *documents(): Generator<YamlNode> {
    for (const parsed of parseDocuments(this.source)) {
      this.parsed = parsed
      this.offset = parsed.base
      for (this.at = 0; this.at < parsed.events.length; ) {
        this.at++
        while (!this.closes()) yield this.node()
      }
    }
    if (this.aliased === 0) unaliased.add(this.source)
  }

  private closes(): boolean {
    if (this.parsed.events[this.at]?.type !== EVENT_ID.POP) return false
    this.at++
    return true
  }

  private node(): YamlNode {
    const event = this.parsed.events[this.at++] as Exclude<
      Event,
      { type: typeof EVENT_ID.POP | typeof EVENT_ID.DOCUMENT }
    >
    const { base, text } = this.parsed
    const anchor = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd)
    if (event.type === EVENT_ID.ALIAS) return this.alias(anchor as string, base + event.anchorEnd)
    let node: YamlNode
    if (event.type === EVENT_ID.SCALAR) node = this.scalar(event)
    else {
      const isFlow = event.style === COLLECTION_STYLE.FLOW
      this.offset = base + event.start
      node = event.type === EVENT_ID.SEQUENCE ? this.sequence(this.offset, isFlow) : this.mapping(this.offset, isFlow)
      if (isFlow) this.passBracket(node)
      node.end = this.offset
    }
    if (anchor !== undefined) this.anchors.set(anchor, node)
    return node
  }

  private passBracket({ start }: YamlNode): void {
    // `[a: b]` holds a mapping with no brackets of its own.
    if (!'[{'.includes(this.source.text[start] as string)) return
    const closing = /#.*|[\]}]/g
    closing.lastIndex = this.offset
    while (closing.exec(this.source.text)?.[0].startsWith('#'));
    this.offset = Math.max(this.offset, closing.lastIndex)
  }

  private alias(anchor: string, end: number): YamlNode {
    const node = this.anchors.get(anchor)
    const start = end - anchor.length - 1
    if (!node)
      throw faultAt(this.source, start, 'this alias has no anchor before it. A value that starts with * needs quotes.')
    this.aliased += node.size
    if (this.aliased > MOST_ALIASED_NODES) {
      throw faultAt(
        this.source,
        start,
        `the aliases up to here stand for more than ${MOST_ALIASED_NODES.toLocaleString('en')} values.`,
      )
    }
    this.offset = end
    node.isShared = true
    return node
  }

  private scalar(event: ScalarEvent): Scalar {
    const { style, valueStart, valueEnd, tagStart, tagEnd } = event
    if (valueStart < 0)
      return { kind: 'scalar', value: null, isBlock: false, start: this.offset, end: this.offset, size: 1 }
    const quote = style === SCALAR_STYLE.SINGLE_QUOTED || style === SCALAR_STYLE.DOUBLE_QUOTED ? 1 : 0
    const tag = tagStart < 0 ? '' : this.parsed.text.slice(tagStart, tagEnd)
    const written = getScalarValue(this.parsed.text, event)
    const text = tag === '!!binary' ? Buffer.from(written, 'base64').toString() : written
    const isNull = tag === '!!null' || (style === SCALAR_STYLE.PLAIN && !tag && NULLS.includes(text))
    const isBlock = !quote && style !== SCALAR_STYLE.PLAIN
    this.offset = this.parsed.base + valueEnd + quote
    return {
      kind: 'scalar',
      value: isNull ? null : text,
      isBlock,
      start: this.parsed.base + valueStart - quote,
      end: this.offset,
      size: 1,
    }
  }

  private sequence(start: number, isFlow: boolean): Sequence {
    const node: Sequence = { kind: 'sequence', items: [], isFlow, start, end: start, size: 1 }
    while (!this.closes()) {
      const item = this.node()
      node.items.push(item)
      node.size += item.size
    }
    return node
  }

  private mapping(start: number, isFlow: boolean): Mapping {
    const node: Mapping = { kind: 'mapping', entries: new Map(), isFlow, start, end: start, size: 1 }
    const own = new Set<string>()
    while (!this.closes()) {
      const key = this.node()
      const value = this.node()
      node.size += value.size
      if (key.kind !== 'scalar') {
        if (this.source.text.startsWith('{{', start)) throw templateFault(this.source, start)
        throw faultAt(this.source, key.start, 'a key must be text.')
      }
      const name = key.value ?? ''
      // In quotes, it is a key like any other.
      if (name === '<<' && this.source.text[key.start] === '<') {
        this.merge(node, value)
        continue
      }
      if (own.size === own.add(name).size) {
        node.replaced ??= []
        node.replaced.push([name, node.entries.get(name) as YamlNode])
      }
      node.entries.set(name, value)
      node.disputed?.delete(name)
    }
    return node
  }

  private merge(node: Mapping, merged: YamlNode): void {
    const earlier = new Set(node.entries.keys())
    for (const other of merged.kind === 'sequence' ? merged.items : [merged]) {
      if (other.kind !== 'mapping') throw faultAt(this.source, other.start, 'only mappings can be merged with <<.')
      for (const [name, value] of other.entries) {
        value.isShared = true
        const present = node.entries.get(name)
        if (!present) node.entries.set(name, value)
        if (present ? earlier.has(name) && !isSame(present, value) : other.disputed?.has(name))
          node.disputed = (node.disputed ?? new Set<string>()).add(name)
      }
    }
  }
}

/** Throws an `InputError` with file and line. Empty documents are null scalars. */
export function documentsOf(source: Source): Iterable<YamlNode> {
  return new TreeBuilder(source).documents()
}

/** Whether each object of the source is known to mean the same when it is parsed without the rest. */
export function hasNoAliases(source: Source): boolean {
  return unaliased.has(source)
}

export function childrenOf(node: YamlNode): YamlNode[] {
  if (node.kind === 'scalar') return []
  return node.kind === 'sequence'
    ? node.items
    : [...node.entries.values(), ...(node.replaced ?? []).map(([, value]) => value)]
}
