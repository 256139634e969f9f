import { InputError } from '../../api/input-error'
import type { ParsedFile } from '../parse/parse'
import type { ComponentSyntax, Item } from '../parse/syntax'
import type { Span } from '../span'
import { erasing, indentOf, lineAfter, lineStart } from './layout'
import { inserting, replacing, type TextEdit } from './text-edit'

/** The files of one model, parsed. Edits take them to be free of syntax errors. */
export type Files = readonly ParsedFile[]

export type BlockKind = 'command' | 'define' | 'constraint' | 'leak'

/** The order in which a model is usually written. */
const RANK: Record<Item['kind'], number> = {
  model: 0,
  set: 1,
  relation: 2,
  map: 2,
  define: 3,
  command: 4,
  constraint: 4,
  state: 5,
  invariant: 6,
  leak: 7,
}

export function isComponent(item: Item): item is ComponentSyntax {
  return item.kind === 'set' || item.kind === 'relation' || item.kind === 'map'
}

export function componentsOf(files: Files): ComponentSyntax[] {
  return files.flatMap(({ items }) => items.filter(isComponent))
}

export function findComponent(files: Files, name: string): ComponentSyntax {
  const found = componentsOf(files).find((each) => each.name.text === name)
  if (!found) throw new InputError(`The model has no set, relation or map named ${name}.`)
  return found
}

function findBlock(files: Files, kind: BlockKind, name: string): Item {
  const found = files.flatMap(({ items }) => items).find((item) => item.kind === kind && item.name.text === name)
  if (!found) throw new InputError(`The model has no ${kind} named ${name}.`)
  return found
}

/** Adds a top-level item after the last one that usually comes no later. */
export function addItem(files: Files, kind: Item['kind'], text: string): TextEdit[] {
  const earlier = files.flatMap(({ items }) => items).filter((item) => RANK[item.kind] <= RANK[kind])
  const highest = earlier.reduce((rank, item) => Math.max(rank, RANK[item.kind]), 0)
  const anchor = earlier.findLast((item) => RANK[item.kind] === highest)
  if (anchor) return [lineAfter(anchor, isComponent(anchor) && RANK[kind] <= RANK.map ? text : `\n${text}`)]
  const { source } = files[0] as ParsedFile
  const gap = source.text === '' || source.text.endsWith('\n') ? '' : '\n'
  return [inserting(source, source.text.length, `${gap}${text}\n`)]
}

export function replaceBlock(files: Files, kind: BlockKind, name: string, text: string): TextEdit[] {
  return [replacing(findBlock(files, kind, name), text)]
}

/** The comment lines directly above go too, since they speak of what is removed. */
export function removeBlock(files: Files, kind: BlockKind, name: string): TextEdit[] {
  const item = findBlock(files, kind, name)
  const { source, end } = item
  const { comments } = (files.find((file) => file.source === source) as ParsedFile).tokens
  let span: Span = item
  for (const comment of comments.filter(({ start }) => start < item.start).reverse()) {
    const isDirectlyAbove = comment.end + 1 === lineStart(source.text, span.start) && indentOf(span) !== undefined
    if (!isDirectlyAbove || indentOf({ source, ...comment }) === undefined) break
    span = { source, start: comment.start, end }
  }
  return [erasing(span)]
}
