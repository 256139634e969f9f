// Objects as plain values, which is how patches and generators work on them.

import { resolve } from '../manifests/scalars'
import type { YamlNode } from '../manifests/yaml'

export type Value = string | number | boolean | null | Value[] | Dict
export interface Dict {
  [key: string]: Value
}

export function plainValue(node: YamlNode): Value {
  if (node.kind === 'sequence') return node.items.map(plainValue)
  if (node.kind === 'mapping')
    return Object.fromEntries([...node.entries].map(([key, value]) => [key, plainValue(value)]))
  const value = node.value !== null && node.isPlain ? resolve(node.value) : node.value
  if (typeof value !== 'bigint' && typeof value !== 'number') return value
  // A version such as 1.10 stays as it is written.
  return String(Number(value)) === node.value ? Number(value) : node.value
}

export function isDict(value: Value | undefined): value is Dict {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function at(value: Value | undefined, ...path: string[]): Value | undefined {
  return path.reduce((each, key) => (isDict(each) && Object.hasOwn(each, key) ? each[key] : undefined), value)
}

/** Empty text is none. */
export function textAt(value: Value | undefined, ...path: string[]): string | undefined {
  const found = at(value, ...path)
  return found === undefined || typeof found === 'object' ? undefined : String(found) || undefined
}

export function listAt(value: Value | undefined, ...path: string[]): Value[] {
  const found = at(value, ...path)
  return Array.isArray(found) ? found : []
}

export function dictsAt(value: Value | undefined, ...path: string[]): Dict[] {
  return listAt(value, ...path).filter(isDict)
}

export function textsAt(value: Value | undefined, ...path: string[]): string[] {
  return listAt(value, ...path).flatMap((each) => textAt(each) ?? [])
}

export function dictAt(value: Value | undefined, ...path: string[]): Dict {
  const found = at(value, ...path)
  return isDict(found) ? found : {}
}

/** Makes the mappings on the way. A key may be `__proto__`, so it is defined and not assigned. */
export function put(dict: Dict, [key = '', ...rest]: readonly string[], value: Value): void {
  const present = at(dict, key)
  const inner = isDict(present) ? present : {}
  if (rest.length > 0) put(inner, rest, value)
  const descriptor = { enumerable: true, writable: true, configurable: true }
  Object.defineProperty(dict, key, { ...descriptor, value: rest.length > 0 ? inner : value })
}

export function only(dict: Dict, keys: readonly string[]): Dict {
  return Object.fromEntries(Object.entries(dict).filter(([key]) => keys.includes(key)))
}

export function mapTexts(value: Value, change: (text: string) => string): Value {
  if (Array.isArray(value)) return value.map((each) => mapTexts(each, change))
  if (!isDict(value)) return typeof value === 'string' ? change(value) : value
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, mapTexts(each, change)]))
}

export const kindOf = (object: Dict): string => textAt(object, 'kind') ?? ''
export const nameOf = (object: Dict): string => textAt(object, 'metadata', 'name') ?? ''
export const namespaceOf = (object: Dict): string | undefined => textAt(object, 'metadata', 'namespace')

export function groupOf(object: Dict): string {
  return /^(.*)\//.exec(textAt(object, 'apiVersion') ?? '')?.[1] ?? ''
}

export function objectKey(kind = '', namespace = '', name = ''): string {
  return [kind, namespace, name].filter(Boolean).join('/')
}

export function keyOf(object: Dict): string {
  return objectKey(kindOf(object), namespaceOf(object), nameOf(object))
}

/** An object that a file of the folder holds or makes. */
export interface Item {
  readonly value: Dict
  readonly file: string
  /** Its file is a template, and so has no lines to point at. */
  readonly isTemplated?: boolean
}
