import type { Category, Component } from '../../model/model'
import type { ParsedFile } from '../parse/parse'
import type { ComponentSyntax } from '../parse/syntax'
import { printName } from '../print-formula'
import type { Span } from '../span'
import { assignmentsOf } from './holders'
import { addItem, type Files, findComponent } from './items'
import { erasing } from './layout'
import { tokenFrom } from './lists'
import { rename } from './rename'
import { inserting, replacing, type TextEdit } from './text-edit'

/** A declaration as a form holds it. */
export interface Signature {
  name: string
  shape: Component['shape']
  within?: string
  /** A relation's columns, or a map's arguments. */
  columns: string[]
  /** What a map gives: one set with no field, or a set for each field. */
  values: { field?: string; set: string }[]
}

/** What is absent stays as it is, and what is `null` is removed. */
export interface Modifiers {
  category?: Category | null
  dynamics?: 'static' | 'dynamic' | null
}

function keywordOf({ shape }: Signature): ComponentSyntax['kind'] {
  return shape === 'set' || shape === 'relation' ? shape : 'map'
}

export function printSignature(signature: Signature): string {
  const { name, shape, within, columns, values } = signature
  const head = `${keywordOf(signature)} ${printName(name)}`
  if (shape === 'set') return within === undefined ? head : `${head} within ${printName(within)}`
  const over = `${head}(${columns.map(printName).join(', ')})`
  if (shape === 'relation') return over
  const parts = values.map(({ field, set }) => (field === undefined ? '' : `${printName(field)}: `) + printName(set))
  if (shape === 'setMap') return `${over} -> set ${parts[0]}`
  return `${over} -> ${values[0]?.field === undefined ? parts[0] : `(${parts.join(', ')})`}`
}

export function signatureOf({ kind, name, within, columns, result }: ComponentSyntax): Signature {
  const fields =
    result?.kind === 'record' ? result.fields.map((each) => ({ field: each.name.text, set: each.set.text })) : []
  return {
    name: name.text,
    shape: kind !== 'map' ? kind : result?.kind === 'set' ? 'setMap' : 'function',
    within: within?.text,
    columns: columns.map(({ text }) => text),
    values: result && result.kind !== 'record' ? [{ set: result.set.text }] : fields,
  }
}

export function addComponent(files: Files, signature: Signature): TextEdit[] {
  return addItem(files, keywordOf(signature), printSignature(signature))
}

/** A new name is carried to every use. */
export function changeComponent(files: Files, name: string, signature: Signature): TextEdit[] {
  const component = findComponent(files, name)
  const renamed = signature.name === name ? [] : rename(files, 'component', name, signature.name)
  if (printSignature({ ...signature, name }) === printSignature(signatureOf(component))) return renamed
  const { source, keyword, contents } = component
  const { tokens } = files.find((file) => file.source === source) as ParsedFile
  const equals = tokens.texts.indexOf('=', tokenFrom(tokens, component.name.end))
  const declaration = {
    source,
    start: keyword.start,
    end: contents ? (tokens.ends[equals - 1] as number) : component.end,
  }
  const isOutside = (edit: Span): boolean =>
    edit.source !== source || edit.end <= declaration.start || edit.start >= declaration.end
  const comments = tokens.comments
    .filter((comment) => !isOutside({ source, ...comment }))
    .map(({ start, end }) => inserting(source, component.start, `${source.text.slice(start, end)}\n`))
  return [...comments, ...renamed.filter(isOutside), replacing(declaration, printSignature(signature))]
}

/** Removes the declaration and its start contents. Commands that use it are left for the checker to point out. */
export function removeComponent(files: Files, name: string): TextEdit[] {
  const contents = files.flatMap((file) => assignmentsOf(file, name)).map(({ assignment }) => assignment)
  return [findComponent(files, name), ...contents].map(erasing)
}

export function classifyComponent(files: Files, name: string, { category, dynamics }: Modifiers): TextEdit[] {
  const component = findComponent(files, name)
  const { source } = component
  const put = (old: Span | undefined, at: number, word: string | null | undefined): TextEdit[] => {
    if (word === undefined) return []
    if (!old) return word ? [inserting(source, at, `${word} `)] : []
    const gap = /^[ \t]*/.exec(source.text.slice(old.end, component.keyword.start))?.[0] ?? ''
    return [replacing({ ...old, end: old.end + gap.length }, word ? `${word} ` : '')]
  }
  // `static` is padded to the width of `dynamic`, so that declarations line up.
  return [
    ...put(component.category, component.start, category && `@${category}`),
    ...put(component.declared, component.keyword.start, dynamics === 'static' ? 'static ' : dynamics),
  ]
}
