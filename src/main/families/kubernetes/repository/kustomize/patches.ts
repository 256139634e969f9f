// The two kinds of patch: JSON Patch (RFC 6902), and Kubernetes' strategic merge.

import { isDeepStrictEqual } from 'node:util'
import { at, type Dict, groupOf, isDict, put, textAt, type Value } from '../values'

/** Thrown where a patch does not fit, or uses something that is not followed here. */
export class Unapplied extends Error {}

/** The lists of built-in kinds that are merged by a key. Every other list is replaced. */
const MERGE_KEYS = new Map<string, readonly string[]>([
  ...[
    'containers',
    'initContainers',
    'ephemeralContainers',
    'volumes',
    'env',
    'imagePullSecrets',
    'secrets',
    'webhooks',
  ].map((list): [string, string[]] => [list, ['name']]),
  ['volumeMounts', ['mountPath']],
  ['volumeDevices', ['devicePath']],
  ['hostAliases', ['ip']],
  ['topologySpreadConstraints', ['topologyKey']],
  ['ports', ['containerPort', 'port']],
])
const BUILT_IN_GROUP = /^(|apps|batch|policy|extensions|admissionregistration\.k8s\.io)$/
const DIRECTIVE = '$patch'
/** A few `copy` operations that each double the object could fill any memory. */
const MOST_COPIED = 1_000_000

function mergedList(present: Value[], patch: Value[], keys: readonly string[]): Value[] {
  const isWhole = (item: Value): boolean => isDict(item) && Object.keys(item).join() === DIRECTIVE
  if (patch.some(isWhole)) {
    if (textAt(patch.find(isWhole), DIRECTIVE) !== 'replace') throw new Unapplied()
    return patch.filter((item) => !isWhole(item))
  }
  const idOf = (item: Value): string | undefined => keys.map((key) => textAt(item, key)).find(Boolean)
  if (patch.some((item) => idOf(item) === undefined)) throw new Unapplied()
  const namesake = (list: Value[], item: Value): Value | undefined => list.find((each) => idOf(each) === idOf(item))
  return [
    ...patch.flatMap((item) => merged(namesake(present, item), item, true) ?? []),
    ...present.filter((item) => !namesake(patch, item)),
  ]
}

/** Nothing where the patch deletes it. */
function merged(present: Value | undefined, patch: Value, hasSchema: boolean, key = ''): Value | undefined {
  const keys = hasSchema ? MERGE_KEYS.get(key) : undefined
  if (Array.isArray(patch) && keys) return mergedList(Array.isArray(present) ? present : [], patch, keys)
  if (Array.isArray(patch) && patch.some((item) => at(item, DIRECTIVE) !== undefined)) throw new Unapplied()
  if (!isDict(patch)) return structuredClone(patch) ?? undefined
  const directive = textAt(patch, DIRECTIVE)
  if (directive === 'delete') return undefined
  const result: Dict = isDict(present) && directive !== 'replace' ? { ...present } : {}
  for (const [name, value] of Object.entries(patch).filter(([each]) => each !== DIRECTIVE)) {
    if (name.startsWith('$')) throw new Unapplied()
    const next = merged(at(result, name), value, hasSchema, name)
    if (next === undefined) delete result[name]
    else put(result, [name], next)
  }
  return result
}

/** The object keeps its kind, name and namespace. Nothing where the patch deletes it. */
export function mergePatched(object: Dict, patch: Dict): Dict | undefined {
  const result = merged(object, patch, BUILT_IN_GROUP.test(groupOf(object)))
  if (!isDict(result)) return undefined
  for (const path of [['apiVersion'], ['kind'], ['metadata', 'name'], ['metadata', 'namespace']]) {
    const kept = at(object, ...path)
    if (kept !== undefined) put(result, path, kept)
    else if (path[1] && isDict(result.metadata)) delete result.metadata[path[1]]
  }
  return result
}

function childOf(parent: Value | undefined, key: string): Value | undefined {
  return Array.isArray(parent) ? (/^\d+$/.test(key) ? parent[Number(key)] : undefined) : at(parent, key)
}

function placeOf(object: Dict, pointer: string | undefined): [parent: Dict | Value[], key: string] {
  const [root, ...keys] = (pointer ?? '').split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
  const key = keys.pop()
  const parent = keys.reduce<Value | undefined>(childOf, object)
  if (root !== '' || key === undefined || typeof parent !== 'object' || parent === null) throw new Unapplied()
  return [parent, key]
}

function valueAt(object: Dict, pointer: string | undefined): Value {
  const value = childOf(...placeOf(object, pointer))
  if (value === undefined || JSON.stringify(value).length > MOST_COPIED) throw new Unapplied()
  return value
}

function add(object: Dict, pointer: string | undefined, value: Value): void {
  const [parent, key] = placeOf(object, pointer)
  if (isDict(parent)) put(parent, [key], structuredClone(value))
  else if (key === '-') parent.push(structuredClone(value))
  else if (/^\d+$/.test(key) && Number(key) <= parent.length) parent.splice(Number(key), 0, structuredClone(value))
  else throw new Unapplied()
}

function remove(object: Dict, pointer: string | undefined): Value {
  const [value, [parent, key]] = [valueAt(object, pointer), placeOf(object, pointer)]
  if (isDict(parent)) delete parent[key]
  else parent.splice(Number(key), 1)
  return value
}

export function jsonPatched(object: Dict, operations: readonly Value[]): Dict {
  const result = structuredClone(object)
  for (const operation of operations) {
    const [op, path, from] = ['op', 'path', 'from'].map((key) => textAt(operation, key))
    const value = at(operation, 'value') ?? null
    // kustomize lets `replace` set a key that is absent.
    if (op === 'remove' || (op === 'replace' && Array.isArray(placeOf(result, path)[0]))) remove(result, path)
    if (op === 'add' || op === 'replace') add(result, path, value)
    else if (op === 'copy') add(result, path, valueAt(result, from))
    else if (op === 'move') add(result, path, remove(result, from))
    else if (op !== 'remove' && !(op === 'test' && isDeepStrictEqual(valueAt(result, path), value)))
      throw new Unapplied()
  }
  return result
}
