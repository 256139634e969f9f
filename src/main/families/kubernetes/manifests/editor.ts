// Edits to the user's own YAML or JSON, which leave all other lines and comments as they are.

import { dump } from 'js-yaml'
import type { Source, Span } from '../../../../shared/language/span'
import { lazy } from '../../collections'
import type { FileEdit } from '../../rulebook'
import { childrenOf, documentsOf, hasNoAliases, type Mapping, type Sequence, type YamlNode } from './yaml'

type Words = readonly string[]

const DOCUMENT_MARKER = /^(---|\.\.\.)(?=\s|$)/gm

/** Valid both as JSON and as YAML. */
function inline(value: string | Words): string {
  return typeof value === 'string' ? JSON.stringify(value) : `[${value.map(inline).join(', ')}]`
}

function nested(path: Words, value: string | Words): string {
  return path.reduceRight((text, key) => `{ ${inline(key)}: ${text} }`, inline(value))
}

function shift(node: YamlNode, by: number): void {
  Object.assign(node, { start: node.start + by, end: node.end + by })
  for (const child of childrenOf(node)) shift(child, by)
}

export class YamlEditor {
  /** Whether something to be changed is also used elsewhere, by an alias. */
  touchesShared = false
  readonly edits: FileEdit[] = []
  private readonly text: string

  /** By where they start. What lies within a shared node is marked as shared too. */
  private readonly mappings = lazy(() => {
    const found = new Map<number, Mapping>()
    const visit = (node: YamlNode, isWithinShared: boolean): void => {
      if (isWithinShared) node.isShared = true
      if (node.kind === 'mapping') found.set(node.start, node)
      for (const child of childrenOf(node)) visit(child, !!node.isShared)
    }
    for (const document of [...documentsOf(this.source)]) visit(document, false)
    return found
  })

  constructor(private readonly source: Source) {
    this.text = source.text
  }

  /** A listing may be huge, so the object is parsed alone unless an alias may tie it to the rest. */
  objectAt({ start, end }: Span): Mapping {
    if (!hasNoAliases(this.source)) return this.mappings().get(start) as Mapping
    const isFlow = this.text[start] === '{'
    const indent = isFlow ? '' : this.indentAt(start)
    const text = indent + this.text.slice(start, isFlow ? end : this.nextLine(end))
    const [object] = documentsOf({ name: this.source.name, text })
    shift(object as Mapping, start - indent.length)
    return object as Mapping
  }

  remove(list: Sequence, isGone: (item: YamlNode) => boolean): void {
    const { items } = list
    if (!items.some(isGone)) return
    // An alias has no place of its own, so the items beside one cannot be told apart.
    if (list.isShared || items.some((item) => item.start < list.start || (item.isShared && isGone(item))))
      this.touchesShared = true
    else if (items.every(isGone)) this.empty(list)
    else if (!list.isFlow) {
      for (const item of items.filter(isGone))
        this.replace(this.lineStart(this.dashOf(list, item)), this.nextLine(item.end), '')
    } else {
      const lastKept = items.findLastIndex((item) => !isGone(item))
      for (const [at, item] of items.entries())
        if (at < lastKept && isGone(item)) this.replace(item.start, (items[at + 1] as YamlNode).start, '')
      if (lastKept < items.length - 1)
        this.replace((items[lastKept] as YamlNode).end, (items.at(-1) as YamlNode).end, '')
    }
  }

  /** Adds a mapping of lists after the item. */
  insertAfter(list: Sequence, item: YamlNode, entries: readonly (readonly [key: string, words: Words])[]): void {
    if (list.isShared || item.isShared) this.touchesShared = true
    if (list.isFlow) {
      const pairs = entries.map(([key, words]) => `${inline(key)}: ${inline(words)}`)
      this.replace(item.end, item.end, `, { ${pairs.join(', ')} }`)
      return
    }
    const indent = this.indentAt(list.start)
    this.addLines(
      this.nextLine(item.end),
      entries.map(([key, words], at) => `${indent}${at === 0 ? '-' : ' '} ${key}: ${inline(words)}\n`).join(''),
    )
  }

  /** Sets the value at a path of keys, and makes the mappings that are missing on the way. */
  set(mapping: Mapping, path: Words, value: string | Words): void {
    const [key = '', ...rest] = path
    const present = mapping.entries.get(key)
    if (mapping.isShared || present?.isShared) this.touchesShared = true
    else if (present?.kind === 'mapping' && rest.length > 0) this.set(present, rest, value)
    else if (present && present.end > present.start) this.replace(present.start, present.end, nested(rest, value))
    else if (present) {
      const afterColon = this.text.indexOf(':', present.start) + 1
      this.replace(afterColon, afterColon, ` ${nested(rest, value)}`)
    } else if (mapping.isFlow) {
      const inside = mapping.start + 1
      const space = /^\s*/.exec(this.text.slice(inside, mapping.end))?.[0] ?? ''
      const comma = mapping.entries.size > 0 ? ',' : ''
      this.replace(inside, inside, `${space}${inline(key)}: ${nested(rest, value)}${comma}${space ? '' : ' '}`)
    } else {
      const indent = this.indentAt(mapping.start)
      const keys = path.map((each, depth) => `${indent}${'  '.repeat(depth)}${each}:`)
      this.addLines(this.nextLine(mapping.end), `${keys.join('\n')} ${inline(value)}\n`)
    }
  }

  /** As a document of its own, after the one that holds `neighbour`. In JSON, kubectl takes one object after another. */
  addObject(neighbour: Span, object: object): void {
    const marker = new RegExp(DOCUMENT_MARKER)
    marker.lastIndex = neighbour.end
    const end = marker.exec(this.text)?.index ?? this.text.length
    const isJson = /^\s*\{\s*"/.test(this.text) && this.text.search(DOCUMENT_MARKER) < 0
    this.addLines(end, isJson ? `${JSON.stringify(object, null, 2)}\n` : `---\n${dump(object, { noRefs: true })}`)
  }

  private replace(start: number, end: number, text: string): void {
    this.edits.push({ file: this.source.name, start, end, text })
  }

  /** `start` is that of a line, or the end of a file that may lack its last line end. */
  private addLines(start: number, lines: string): void {
    const isEnded =
      this.text[start - 1] === '\n' || this.edits.some((edit) => edit.end === start && edit.text.endsWith('\n'))
    this.replace(start, start, isEnded ? lines : `\n${lines}`)
  }

  private lineStart(offset: number): number {
    return this.text.lastIndexOf('\n', offset - 1) + 1
  }

  private indentAt(offset: number): string {
    return ' '.repeat(offset - this.lineStart(offset))
  }

  private lineEnd(offset: number): number {
    const end = this.text.indexOf('\n', offset)
    return end < 0 ? this.text.length : end
  }

  /** The start of the line after a node that ends here. A block scalar ends with its line end. */
  private nextLine(end: number): number {
    return this.text[end - 1] === '\n' ? end : Math.min(this.text.length, this.lineEnd(end) + 1)
  }

  /** The offset of the dash that starts an item of a block list. */
  private dashOf(list: Sequence, item: YamlNode): number {
    const previous = list.items[list.items.indexOf(item) - 1]
    if (!previous) return list.start
    const dash = new RegExp(`^${this.indentAt(list.start)}-(?=\\s)`, 'gm')
    dash.lastIndex = previous.end
    dash.exec(this.text)
    return dash.lastIndex - 1
  }

  private empty({ start, end, isFlow }: Sequence): void {
    if (isFlow) {
      this.replace(start, end, '[]')
      return
    }
    const before = this.text.slice(0, start).trimEnd()
    const isRightAfterKey = before.endsWith(':') && !before.slice(before.lastIndexOf('\n')).includes('#')
    this.replace(isRightAfterKey ? before.length : start, this.lineEnd(end), isRightAfterKey ? ' []' : '  []')
  }
}
