// Cuts as edits to the user's own YAML or JSON, which leave all other lines and comments as they are.

import type { Source, Span } from '../../../../shared/language/span'
import { groupBy } from '../../collections'
import type { FileEdit, Remedy } from '../../rulebook'
import type { Cluster } from '../cluster/cluster'
import type { Edit } from '../cluster/edits'
import { childrenOf, documentsOf, type Mapping, type Sequence, type YamlNode } from '../manifests/yaml'
import { subtract } from '../rbac/notation'
import { NO_NAME, type Rule } from '../rbac/rules'

type Stretch = Omit<FileEdit, 'file'>

/** A rule or subject that is written somewhere, and the rules that are left of it. */
export interface Change {
  readonly span: Span
  readonly left: readonly Rule[]
}

const KEYS = {
  apiGroups: 'groups',
  resources: 'resources',
  resourceNames: 'names',
  nonResourceURLs: 'urls',
  verbs: 'verbs',
} as const

/** Where the rules or subjects that an edit takes out are written. Those of the defaults have no place. */
export function spansOf({ access }: Cluster, { owner, line, subject }: Edit): (Span | undefined)[] {
  if (line)
    return (access.written.get(owner) ?? []).filter((rule) => subtract(rule, line)[0] !== rule).map(({ span }) => span)
  return access.bindings
    .filter(({ id }) => id === owner)
    .flatMap(({ subjects }) => subjects.filter(({ id }) => id === subject).map(({ span }) => span))
}

function changesOf(cluster: Cluster, edits: readonly Edit[]): Change[] {
  const subjects = edits
    .filter(({ subject }) => subject)
    .flatMap((edit) => spansOf(cluster, edit).map((span) => ({ span: span as Span, left: [] })))
  const rules = [...groupBy(edits, ({ owner }) => owner)].flatMap(([owner, own]) =>
    (cluster.access.written.get(owner) ?? []).flatMap((rule) => {
      const left = own.reduce<Rule[]>(
        (rest, { line }) => (line ? rest.flatMap((each) => subtract(each, line)) : rest),
        [rule],
      )
      return left[0] === rule ? [] : { span: rule.span as Span, left }
    }),
  )
  return [...subjects, ...rules]
}

class FileMender {
  /** Whether something to be changed is also used elsewhere, by an alias. */
  touchesShared = false
  readonly stretches: Stretch[] = []
  private readonly text: string

  constructor(
    source: Source,
    private readonly changes: ReadonlyMap<number, Change>,
  ) {
    this.text = source.text
    for (const document of documentsOf(source)) this.visit(document, false)
  }

  private visit(node: YamlNode, isWithinShared: boolean): void {
    const isShared = isWithinShared || !!node.isShared
    const changeOf = (item: YamlNode): Change | undefined =>
      item.kind === 'mapping' ? this.changes.get(item.start) : undefined
    if (node.kind !== 'sequence' || !node.items.some(changeOf)) {
      for (const child of childrenOf(node)) this.visit(child, isShared)
      return
    }
    if (isShared || node.items.some((item) => changeOf(item) && item.isShared)) this.touchesShared = true
    this.remove(node, (item) => changeOf(item)?.left.length === 0)
    for (const item of node.items) {
      const [first, ...more] = changeOf(item)?.left ?? []
      if (first) this.narrow(item as Mapping, first)
      for (const rule of more) this.insertAfter(node, item, rule)
    }
  }

  private narrow(written: Mapping, rule: Rule): void {
    for (const [key, part] of Object.entries(KEYS)) {
      const list = written.entries.get(key)
      const isGone = (item: YamlNode): boolean =>
        item.kind === 'scalar' && part !== 'names' && !rule[part].includes(item.value ?? '')
      if (list?.kind !== 'sequence' || !list.items.some(isGone)) continue
      if (list.isShared) this.touchesShared = true
      this.remove(list, isGone)
    }
  }

  private lineStart(offset: number): number {
    return this.text.lastIndexOf('\n', offset - 1) + 1
  }

  private lineEnd(offset: number): number {
    const end = this.text.indexOf('\n', offset)
    return end < 0 ? this.text.length : end
  }

  /** The offset of the dash that starts an item of a block list. */
  private dashOf(list: Sequence, item: YamlNode): number {
    const previous = list.items[list.items.indexOf(item) - 1]
    if (!previous) return list.start
    const dash = new RegExp(`^ {${list.start - this.lineStart(list.start)}}-(?=\\s)`, 'gm')
    dash.lastIndex = previous.end
    dash.exec(this.text)
    return dash.lastIndex - 1
  }

  private remove(list: Sequence, isGone: (item: YamlNode) => boolean): void {
    const { items } = list
    if (!items.some(isGone)) return
    // An alias has no place of its own, so the items beside one cannot be told apart.
    if (items.some(({ start }) => start < list.start)) this.touchesShared = true
    else if (items.every(isGone)) this.empty(list)
    else if (!list.isFlow) {
      for (const item of items.filter(isGone))
        this.stretches.push({
          start: this.lineStart(this.dashOf(list, item)),
          end: Math.min(this.text.length, this.lineEnd(item.end) + 1),
          text: '',
        })
    } else {
      const lastKept = items.findLastIndex((item) => !isGone(item))
      for (const [at, item] of items.entries()) {
        if (at < lastKept && isGone(item))
          this.stretches.push({ start: item.start, end: (items[at + 1] as YamlNode).start, text: '' })
      }
      if (lastKept < items.length - 1)
        this.stretches.push({ start: (items[lastKept] as YamlNode).end, end: (items.at(-1) as YamlNode).end, text: '' })
    }
  }

  private empty({ start, end, isFlow }: Sequence): void {
    if (isFlow) return void this.stretches.push({ start, end, text: '[]' })
    const before = this.text.slice(0, start).trimEnd()
    const isRightAfterKey = before.endsWith(':') && !before.slice(before.lastIndexOf('\n')).includes('#')
    this.stretches.push({
      start: isRightAfterKey ? before.length : start,
      end: this.lineEnd(end),
      text: isRightAfterKey ? ' []' : '  []',
    })
  }

  private insertAfter(list: Sequence, item: YamlNode, rule: Rule): void {
    const parts = Object.entries(KEYS)
      .filter(([, part]) => rule[part].length > 0 && (part !== 'groups' || rule.resources.length > 0))
      .map(([key, part]) => [
        key,
        `[${rule[part].map((word) => JSON.stringify(word === NO_NAME ? '' : word)).join(', ')}]`,
      ])
    if (list.isFlow)
      return void this.stretches.push({
        start: item.end,
        end: item.end,
        text: `, { ${parts.map(([key, value]) => `"${key}": ${value}`).join(', ')} }`,
      })
    const indent = ' '.repeat(list.start - this.lineStart(list.start))
    const lines = parts.map(([key, value], at) => `${indent}${at === 0 ? '-' : ' '} ${key}: ${value}\n`).join('')
    const end = this.lineEnd(item.end)
    const start = Math.min(this.text.length, end + 1)
    this.stretches.push({ start, end: start, text: end === this.text.length ? `\n${lines}` : lines })
  }
}

export function remedyOf(cluster: Cluster, edits: readonly Edit[]): Remedy {
  const byHand = (why: string): Remedy => ({
    notes: [`${why}, so make the change by hand: ${edits.map(({ text }) => text).join('; ')}.`],
  })
  const places = edits.map((edit) => spansOf(cluster, edit))
  if (places.some((spans) => spans.length === 0 || spans.includes(undefined)))
    return byHand('Not all of this is written in the input')
  const menders = [...groupBy(changesOf(cluster, edits), ({ span }) => span.source)].map(
    ([source, changes]) =>
      [source.name, new FileMender(source, new Map(changes.map((change) => [change.span.start, change])))] as const,
  )
  if (menders.some(([, { touchesShared }]) => touchesShared))
    return byHand('A YAML anchor shares these lines with others')
  return { edits: menders.flatMap(([file, { stretches }]) => stretches.map((stretch) => ({ file, ...stretch }))) }
}
