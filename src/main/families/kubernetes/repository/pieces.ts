// From built objects to what is stored. An object that differs from its source only in names and labels is read from
// that file, so that answers and patches point at the user's own lines. Any other goes into a rendered file.

import { isDeepStrictEqual } from 'node:util'
import { dump } from 'js-yaml'
import { renderedName } from '../../../../shared/families/made-files'
import { digestOf } from '../../../input/digest'
import { groupBy } from '../../collections'
import { DROPPED } from '../../family'
import { isControllerConfigMap } from '../controllers/config-maps'
import { isInstaller } from '../manifests/installers'
import { embedsManifest } from '../manifests/unread'
import { podSpecPath } from './kinds'
import type { Piece, Placing } from './layout'
import type { Tree } from './tree'
import {
  type Dict,
  dictAt,
  dictsAt,
  groupOf,
  type Item,
  isDict,
  keyOf,
  kindOf,
  nameOf,
  objectKey,
  put,
  textAt,
  type Value,
} from './values'

const SECRET_NAME = /pass|pwd|secret|token|key|credential|auth|dsn|ur[il]$|connection/i

function subjectKey(subject: Dict): string {
  return objectKey(...['kind', 'namespace', 'name'].map((part) => textAt(subject, part)))
}

/** Without what no answer depends on. */
function essenceOf(object: Dict): Value {
  const isWorkload = podSpecPath(kindOf(object)) !== undefined
  const isIdle = (key: string, value: Value): boolean =>
    value === null ||
    (isDict(value) && Object.keys(value).length === 0) ||
    (isWorkload && /^(selector|labels|annotations|image)$/.test(key))
  const pruned = (value: Value): Value => {
    if (!isDict(value)) return Array.isArray(value) ? value.map(pruned) : value === null ? null : String(value)
    const entries = Object.entries(value).map(([key, each]) => [key, pruned(each)] as const)
    return Object.fromEntries(entries.filter(([key, each]) => !isIdle(key, each)))
  }
  return pruned(object)
}

/** Nothing where more has changed than a placing can say. */
function placingOf(written: Dict, built: Dict): Placing | undefined {
  const key = keyOf(written)
  if (written === built) return { key }
  const spec = podSpecPath(kindOf(written))
  const paths = [
    ...['name', 'namespace'].map((part) => ['metadata', part]),
    ...Object.keys(dictAt(built, 'metadata', 'labels')).map((label) => ['metadata', 'labels', label]),
    ['roleRef', 'name'],
    ...(spec ? [[...spec, 'serviceAccountName']] : []),
  ]
  const set = paths.flatMap((path) => {
    const text = textAt(built, ...path)
    return text === undefined || text === textAt(written, ...path) ? [] : [[path, text] as const]
  })
  const after = dictsAt(built, 'subjects')
  const subjects = dictsAt(written, 'subjects').flatMap((subject, at) => {
    const [name = '', namespace = ''] = [textAt(after[at], 'name'), textAt(after[at], 'namespace')]
    return isDeepStrictEqual(subject, after[at]) ? [] : [[subjectKey(subject), name, namespace] as const]
  })
  const copy = structuredClone(written)
  for (const [path, text] of set) put(copy, path, text)
  for (const subject of dictsAt(copy, 'subjects')) {
    const [, name, namespace] = subjects.find(([each]) => each === subjectKey(subject)) ?? []
    if (name !== undefined) Object.assign(subject, { name, namespace: namespace || null })
  }
  if (!isDeepStrictEqual(essenceOf(copy), essenceOf(built))) return undefined
  return { key, ...(set.length > 0 && { set }), ...(subjects.length > 0 && { subjects }) }
}

/** Values and generators' inputs end up in ConfigMaps and variables, and may be secret. Schemas are only large. */
function storable(object: Dict): Dict {
  const kind = kindOf(object)
  if (kind === 'CustomResourceDefinition') return { ...object, spec: { ...dictAt(object, 'spec'), versions: [] } }
  // What is dropped may be the values of a release that is not read, and a change to those must still show.
  const digest = (): string => digestOf([JSON.stringify(object)])
  if (kind === 'ConfigMap' && !isControllerConfigMap(nameOf(object))) {
    const data = Object.entries(dictAt(object, 'data')).filter(([, text]) => embedsManifest(String(text)))
    return { ...object, data: Object.fromEntries(data), binaryData: {}, digest: digest() }
  }
  const scrubbed = (_: string, value: Value): Value =>
    isDict(value) &&
    SECRET_NAME.test(textAt(value, 'name') ?? '') &&
    typeof value.value === 'string' &&
    !/^(true|false)$/.test(value.value)
      ? { ...value, value: DROPPED }
      : value
  const text = JSON.stringify(object, scrubbed)
  const losesValues = isInstaller(groupOf(object), kind) && text !== JSON.stringify(object)
  return { ...JSON.parse(text), ...(losesValues && { digest: digest() }) }
}

/** Collects the files to store, for all the units of a folder. */
export class Pieces {
  readonly sources = new Set<string>()
  readonly rendered = new Map<string, string>()

  constructor(private readonly tree: Tree) {}

  /** `read` has the files that were taken as manifests, whether or not an object of theirs is left. */
  of(unit: string, items: readonly Item[], read: Iterable<string>): Piece[] {
    const byFile = groupBy(items, ({ file }) => file)
    const manifests = new Set(read)
    return [...new Set([...manifests, ...byFile.keys()])].flatMap((file) => {
      const own = byFile.get(file) ?? []
      if (manifests.has(file) && this.tree.isLarge(file)) return this.piece(file, [])
      const isSource =
        manifests.has(file) || (/(^|\/)(templates|crds)\//.test(file) && !own.some((each) => each.isTemplated))
      const { objects, fault, hasLooseGrants } =
        isSource && this.tree.file(file) ? this.tree.contents(file) : { objects: [] }
      const { readings, others } = this.placed(objects, own)
      // The reader names what is broken in it.
      if (readings.length === 0 && objects.length > 0 && (fault || hasLooseGrants)) readings.push(new Map())
      const keys = [...new Set(objects.map(keyOf))]
      return [
        ...readings.map((reading) =>
          this.piece(
            file,
            keys
              .map((key) => reading.get(key) ?? { key, isLeftOut: true as const })
              .filter((each) => Object.keys(each).length > 1),
          ),
        ),
        ...(others.length > 0 ? [{ file: this.render(file, unit, others) }] : []),
      ]
    })
  }

  private piece(file: string, placings: readonly Placing[]): Piece {
    this.sources.add(file)
    return { file, ...(placings.length > 0 && { placings }) }
  }

  private placed(
    objects: readonly Dict[],
    items: readonly Item[],
  ): { readings: Map<string, Placing>[]; others: Dict[] } {
    const [readings, others]: [Map<string, Placing>[], Dict[]] = [[], []]
    const isUntouched = items.length === objects.length && items.every(({ value }, at) => value === objects[at])
    if (isUntouched && items.length > 0)
      return { readings: [new Map(objects.map((each) => [keyOf(each), { key: keyOf(each) }]))], others }
    // A placing goes by its key, so it would apply to both of two namesakes.
    const single = [...groupBy(objects, keyOf).values()].flatMap((all) => (all.length === 1 ? all : []))
    const byKind = groupBy(single, kindOf)
    const seen = new Set<string>()
    for (const { value } of items) {
      // Flux's own kustomization is met twice: as a starting point, and in the folder that it installs.
      if (seen.size === seen.add(JSON.stringify(value)).size) continue
      const placing = (byKind.get(kindOf(value)) ?? [])
        .filter((each) => nameOf(value).includes(nameOf(each)) || kindOf(value) === 'Namespace')
        .sort(
          (a, b) =>
            Number(keyOf(b) === keyOf(value)) - Number(keyOf(a) === keyOf(value)) ||
            nameOf(b).length - nameOf(a).length,
        )
        .reduce<Placing | undefined>((found, each) => found ?? placingOf(each, value), undefined)
      if (!placing) others.push(value)
      else
        (readings.find((each) => !each.has(placing.key)) ?? readings[readings.push(new Map()) - 1])?.set(
          placing.key,
          placing,
        )
    }
    return { readings, others }
  }

  private render(file: string, unit: string, objects: readonly Dict[]): string {
    const text = objects.map((object) => dump(storable(object), { noRefs: true, lineWidth: -1 })).join('---\n')
    const isOwn = unit === '.' || file.startsWith(`${unit}/`)
    const name = renderedName(file, isOwn && !this.rendered.has(renderedName(file)) ? undefined : unit)
    this.rendered.set(name, text)
    return name
  }
}
