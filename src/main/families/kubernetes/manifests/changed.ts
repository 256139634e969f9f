// Copies of an object with some text changed. They keep the places of the original, so answers point into its file.

import type { Placing } from '../repository/layout'
import { objectKey } from '../repository/values'
import type { FoundObject } from './documents'
import { Field } from './field'
import { type Mapping, textAt, type YamlNode } from './tree'

export function withText(node: YamlNode, [key, ...rest]: readonly string[], value: string): YamlNode {
  const { start, end } = node
  if (key === undefined) return { kind: 'scalar', value, isBlock: false, isPlain: false, start, end, size: 1 }
  const empty: Mapping = { kind: 'mapping', entries: new Map(), isFlow: false, start, end, size: 1 }
  const mapping = node.kind === 'mapping' ? node : empty
  const child = withText(mapping.entries.get(key) ?? empty, rest, value)
  return { ...mapping, entries: new Map(mapping.entries).set(key, child) }
}

export function withTexts(node: YamlNode, change: (text: string) => string): YamlNode {
  if (node.kind === 'scalar') return node.value ? { ...node, value: change(node.value) } : node
  if (node.kind === 'sequence') return { ...node, items: node.items.map((item) => withTexts(item, change)) }
  return { ...node, entries: new Map([...node.entries].map(([key, value]) => [key, withTexts(value, change)])) }
}

export function keyOfFound({ object: { node }, kind }: FoundObject): string {
  return objectKey(kind, textAt(node, 'metadata', 'namespace'), textAt(node, 'metadata', 'name'))
}

export function placed(found: FoundObject, { set = [], subjects = [] }: Placing): FoundObject {
  const { source, node: written } = found.object
  const node = set.reduce((each, [path, text]) => withText(each, path, text), written as YamlNode) as Mapping
  const moved = (subject: YamlNode): YamlNode => {
    const key = objectKey(...['kind', 'namespace', 'name'].map((part) => textAt(subject, part)))
    const [, name, namespace = ''] = subjects.find(([each]) => each === key) ?? []
    return name === undefined ? subject : withText(withText(subject, ['name'], name), ['namespace'], namespace)
  }
  const list = node.entries.get('subjects')
  const entries = new Map(node.entries)
  if (list?.kind === 'sequence') entries.set('subjects', { ...list, items: list.items.map(moved) })
  return { ...found, object: new Field(source, { ...node, entries }, 'a document') }
}
