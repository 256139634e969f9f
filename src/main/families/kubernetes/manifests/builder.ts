// Makes trees of the parser's events, with tags, anchors and merges as kubectl takes them.

import { COLLECTION_STYLE, EVENT_ID, type Event, getScalarValue, SCALAR_STYLE, type ScalarEvent } from 'js-yaml'
import type { InputError } from '../../../../shared/api/input-error'
import { MOST_ALIASED_NODES } from '../../../../shared/api/limits'
import type { Source } from '../../../../shared/language/span'
import { faultAt, type Parsed, templateFault } from './events'
import { keyOf, NULLS, resolve, shortTag } from './scalars'
import { type Mapping, type Scalar, type Sequence, setEntry, type YamlNode } from './tree'

type NodeEvent = Exclude<Event, { type: typeof EVENT_ID.POP | typeof EVENT_ID.DOCUMENT }>

const ESCAPED_EMPTY_LINE = /(?<!\\)(?:\\\\)*\\\n[ \t]*\n/
const TYPED_TAGS = ['!!bool', '!!int', '!!float']

function isSame(a: YamlNode, b: YamlNode): boolean {
  return a === b || (a.kind === 'scalar' && b.kind === 'scalar' && a.value === b.value)
}

function dispute(node: Mapping, key: string): void {
  node.disputed = (node.disputed ?? new Set<string>()).add(key)
}

export class TreeBuilder {
  /** How many nodes the aliases so far stand for. */
  aliased = 0
  private at = 0
  /** The end of what was read last. */
  private offset = 0
  /** An anchor counts from where it is written, and has its node once that has ended. */
  private readonly anchors = new Map<string, { node?: YamlNode }>()
  private parsed: Parsed = { base: 0, text: '', events: [] }

  constructor(private readonly source: Source) {}

  build(parsed: Parsed): YamlNode[] {
    const documents: YamlNode[] = []
    this.parsed = parsed
    this.offset = parsed.base
    for (this.at = 0; this.at < parsed.events.length; ) {
      this.at++
      while (!this.closes()) documents.push(this.node(false))
    }
    return documents
  }

  private fault(offset: number, message: string): InputError {
    return faultAt(this.source, offset, message)
  }

  private closes(): boolean {
    if (this.parsed.events[this.at]?.type !== EVENT_ID.POP) return false
    this.at++
    return true
  }

  private node(isInFlow: boolean): YamlNode {
    const event = this.parsed.events[this.at++] as NodeEvent
    const { base } = this.parsed
    const anchor = this.anchorOf(event)
    if (event.type === EVENT_ID.ALIAS) return this.alias(anchor as string, base + event.anchorEnd)
    const slot: { node?: YamlNode } | undefined = anchor === undefined ? undefined : {}
    if (slot) this.anchors.set(anchor as string, slot)
    const tag = this.tagOf(event)
    let node: YamlNode
    if (event.type === EVENT_ID.SCALAR) node = this.scalar(event, tag, isInFlow)
    else {
      const isFlow = event.style === COLLECTION_STYLE.FLOW
      this.offset = base + event.start
      node = event.type === EVENT_ID.SEQUENCE ? this.sequence(this.offset, isFlow) : this.mapping(this.offset, isFlow)
      if (isFlow) this.passBracket(node)
      node.end = this.offset
    }
    if (slot) slot.node = Object.assign(node, { anchor })
    return node
  }

  private anchorOf({ anchorStart, anchorEnd }: NodeEvent): string | undefined {
    if (anchorStart < 0) return undefined
    const anchor = this.parsed.text.slice(anchorStart, anchorEnd)
    // kubectl ends the name at one of these, and reads on.
    if (!/[?:%@`]/.test(anchor)) return anchor
    const message =
      'the name of an anchor may have letters, digits, - and _. A value that starts with & or * needs quotes.'
    throw this.fault(this.parsed.base + anchorStart - 1, message)
  }

  private tagOf({ tagStart, tagEnd }: Pick<ScalarEvent, 'tagStart' | 'tagEnd'>): string {
    if (tagStart < 0) return ''
    const { base, text } = this.parsed
    if (/\S/.test(text[tagEnd] ?? '')) throw this.fault(base + tagStart, 'kubectl needs a space after this tag.')
    return shortTag(text.slice(tagStart, tagEnd))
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
    const node = this.anchors.get(anchor)?.node
    const start = end - anchor.length - 1
    if (!node) throw this.fault(start, 'this alias has no anchor before it. A value that starts with * needs quotes.')
    this.aliased += node.size
    if (this.aliased > MOST_ALIASED_NODES)
      throw this.fault(
        start,
        `the aliases up to here stand for more than ${MOST_ALIASED_NODES.toLocaleString('en')} values.`,
      )
    this.offset = end
    node.isShared = true
    return node
  }

  private scalar(event: ScalarEvent, tag: string, isInFlow: boolean): Scalar {
    const { style, valueStart, valueEnd } = event
    const { base, text } = this.parsed
    const isBare = style === SCALAR_STYLE.PLAIN
    const isPlain = tag ? TYPED_TAGS.includes(tag) : isBare
    if (valueStart < 0) {
      const value = tag && tag !== '!!null' ? '' : null
      return { kind: 'scalar', value, isBlock: false, isPlain, start: this.offset, end: this.offset, size: 1 }
    }
    const quote = style === SCALAR_STYLE.SINGLE_QUOTED || style === SCALAR_STYLE.DOUBLE_QUOTED ? 1 : 0
    const isBlock = !quote && !isBare
    // kubectl ends the last line of a file.
    const written = getScalarValue(
      isBlock && valueEnd === text.length && !text.endsWith('\n') ? `${text}\n` : text,
      event,
    )
    const start = base + valueStart - quote
    if (isInFlow && isBare && (/^[?:]/.test(written) || /^[ \t]*:[,[\]{}]/.test(text.slice(valueEnd, valueEnd + 80))))
      throw this.fault(
        start,
        'kubectl reads a ? or : here otherwise than the standard does. Use quotes, or a space after it.',
      )
    if (style === SCALAR_STYLE.DOUBLE_QUOTED && ESCAPED_EMPTY_LINE.test(text.slice(valueStart, valueEnd)))
      throw this.fault(start, 'tools differ on an empty line after a \\ at the end of a line. Write \\n in its place.')
    const value = tag === '!!binary' ? Buffer.from(written, 'base64').toString() : written
    const isNull = tag === '!!null' || (isBare && !tag && NULLS.includes(value))
    this.offset = base + valueEnd + quote
    return { kind: 'scalar', value: isNull ? null : value, isBlock, isPlain, start, end: this.offset, size: 1 }
  }

  private sequence(start: number, isFlow: boolean): Sequence {
    const node: Sequence = { kind: 'sequence', items: [], isFlow, start, end: start, size: 1 }
    while (!this.closes()) {
      const item = this.node(isFlow)
      node.items.push(item)
      node.size += item.size
    }
    return node
  }

  private mapping(start: number, isFlow: boolean): Mapping {
    const node: Mapping = { kind: 'mapping', entries: new Map(), isFlow, start, end: start, size: 1 }
    let merged: Set<string> | undefined
    while (!this.closes()) {
      const event = this.parsed.events[this.at] as NodeEvent
      const key = this.node(isFlow)
      const value = this.node(isFlow)
      node.size += value.size
      if (key.kind !== 'scalar') {
        if (this.source.text.startsWith('{{', start)) throw templateFault(this.source, start)
        throw this.fault(key.start, 'a key must be text.')
      }
      if (key.value === '<<' && this.merges(event)) {
        merged = new Set([...(merged ?? []), ...this.merge(node, value)])
        continue
      }
      const name = key.isPlain ? keyOf(key.value ?? '') : (key.value ?? '')
      // `1` and `"1"` are two keys until they become JSON, and then either may win.
      if (node.entries.has(name) && resolve(name) !== name) dispute(node, name)
      else node.disputed?.delete(name)
      if (merged?.delete(name)) node.entries.set(name, value)
      else setEntry(node, name, value)
    }
    return node
  }

  /** In quotes, with another tag or by an alias, `<<` is a key like any other. */
  private merges(key: NodeEvent): boolean {
    if (key.type !== EVENT_ID.SCALAR) return false
    const tag = this.tagOf(key)
    return tag ? tag === '!' || tag === '!!merge' : key.style === SCALAR_STYLE.PLAIN
  }

  /** The standard keeps a value that is there already, and kubectl replaces it. Returns the keys that were merged. */
  private merge(node: Mapping, merged: YamlNode): Set<string> {
    const taken = new Set<string>()
    node.merged = [...(node.merged ?? []), merged]
    for (const other of merged.kind === 'sequence' ? merged.items : [merged]) {
      if (other.kind !== 'mapping') throw this.fault(other.start, 'only mappings can be merged with <<.')
      for (const [name, value] of other.entries) {
        value.isShared = true
        const present = node.entries.get(name)
        const isDifferent = present !== undefined && !isSame(present, value)
        if (isDifferent && resolve(name) !== name) dispute(node, name)
        if (taken.size === taken.add(name).size) continue
        if (isDifferent || other.disputed?.has(name)) dispute(node, name)
        if (isDifferent) node.replaced = [...(node.replaced ?? []), [name, value]]
        else node.entries.set(name, present ?? value)
      }
    }
    return taken
  }
}
