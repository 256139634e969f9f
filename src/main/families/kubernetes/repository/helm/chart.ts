// A chart with its subcharts, as it is handed to Helm: whole, unpacked, and with nothing that could be fetched.

import { posix } from 'node:path'
import { isHiddenPath } from '../../../../../shared/families/folder'
import { CHART, foldersAbove } from '../../../../../shared/families/kubernetes/repository'
import { digestOf } from '../../../../input/digest'
import { mayGrant } from '../../manifests/unread'
import { IDLE_KIND } from '../kinds'
import { dictIn, resolved, type Tree, within } from '../tree'
import { at, type Dict, dictsAt, textAt } from '../values'
import { MOST_UNPACKED_BYTES, unpacked } from './archive'

export interface Dependency {
  readonly name: string
  /** Whether the values, the last of which count most, leave it switched on. */
  isWanted(values: readonly Dict[]): boolean
}

export interface Chart {
  readonly folder: string
  readonly name: string
  readonly isLibrary: boolean
  /** By their paths within the chart. */
  readonly files: ReadonlyMap<string, Uint8Array>
  /** Dependencies that are not in the folder. The copy does not ask for them. */
  readonly missing: readonly Dependency[]
  /** The files of the folder that it is made of. */
  readonly used: readonly string[]
  /** Of those as they are written, with the versions of what is missing. */
  readonly digest: string
}

const DEEPEST_SUBCHART = 8
const OTHER_VALUES = /^(?!(templates|charts|ci|tests?)\/)(values[-_./].+|.+[-_.]values)\.ya?ml$/i
/** Helm would fetch what a schema refers to. The others would only hide files, or ask for a download. */
const LEFT_OUT = /(^|\/)(values\.schema\.json|\.helmignore|(Chart|requirements)\.lock)$|\.prov$/i

export const textOf = (bytes: Uint8Array | undefined): string => Buffer.from(bytes ?? []).toString()

function mayBeRendered(path: string): boolean {
  return /(^|\/)templates\//.test(path) || !/\.md(\.gotmpl)?$/i.test(path)
}

function filesIn(tree: Tree, folder: string): Map<string, Uint8Array> {
  return new Map(tree.below(folder).map((path) => [posix.relative(folder, path), tree.bytes(path)]))
}

function dependencyOf(written: Dict, prefix: readonly string[]): Dependency {
  const conditions = (textAt(written, 'condition')?.split(',') ?? []).map((path) => [
    ...prefix,
    ...path.trim().split('.'),
  ])
  return {
    name: textAt(written, 'name') ?? '',
    isWanted: (values) =>
      conditions
        .map((path) => values.map((each) => at(each, ...path)).findLast((flag) => typeof flag === 'boolean'))
        .find((flag) => flag !== undefined) !== false,
  }
}

export function chartAt(tree: Tree, root: string): Chart {
  const [files, missing, used] = [new Map<string, Uint8Array>(), [] as Dependency[], [...tree.below(root)]]
  let room = MOST_UNPACKED_BYTES
  const add = (own: ReadonlyMap<string, Uint8Array>, into: string, names: string[], folder?: string): Dict => {
    const subcharts = new Map<string, [files: Map<string, Uint8Array>, folder?: string]>()
    const note = (inner: Map<string, Uint8Array> | undefined, place: string, innerFolder?: string): void => {
      const name = textAt(dictIn(textOf(inner?.get('Chart.yaml'))), 'name')
      for (const { length } of inner?.values() ?? []) room -= length
      if (inner && name && room > 0 && names.length < DEEPEST_SUBCHART && /^\w[\w.-]*$/.test(name))
        subcharts.set(name, [inner, innerFolder])
      else missing.push(dependencyOf({ name: place }, names))
    }
    for (const [path, bytes] of own) {
      const [, subchart] = /^(charts\/[^/]+)\/Chart\.yaml$/.exec(path) ?? []
      if (subchart) {
        const inner = [...own].filter(([each]) => each.startsWith(`${subchart}/`))
        const below = new Map(inner.map(([each, content]) => [each.slice(subchart.length + 1), content]))
        note(below, subchart, folder === undefined ? undefined : within(folder, subchart))
      } else if (/^charts\/[^/]+\.tgz$/.test(path)) note(unpacked(bytes, room), path)
      else if (!path.startsWith('charts/') && !LEFT_OUT.test(path)) files.set(into + path, bytes)
    }
    const declared = (file: string): Dict => {
      const written = dictIn(textOf(own.get(file))) ?? {}
      const all = dictsAt(written, 'dependencies')
      const present = all.filter((each) => {
        const [name = '', repository = ''] = [textAt(each, 'name'), textAt(each, 'repository')]
        const path =
          folder !== undefined && repository.startsWith('file://') ? resolved(folder, repository.slice(7)) : undefined
        if (!subcharts.has(name) && path !== undefined && tree.file(within(path, 'Chart.yaml'))) {
          used.push(...tree.below(path))
          note(filesIn(tree, path), name, path)
        }
        if (!subcharts.has(name)) missing.push(dependencyOf(each, names))
        return subcharts.has(name)
      })
      // Helm reads a number where it wants text only from YAML.
      const quoted = (_: string, value: unknown): unknown => (typeof value === 'number' ? String(value) : value)
      if (present.length < all.length)
        files.set(into + file, Buffer.from(JSON.stringify({ ...written, dependencies: present }, quoted)))
      return written
    }
    declared('requirements.yaml')
    const written = declared('Chart.yaml')
    for (const [name, [inner, innerFolder]] of subcharts)
      add(inner, `${into}charts/${name}/`, [...names, name], innerFolder)
    return written
  }
  const written = add(filesIn(tree, root), '', [], root)
  return {
    folder: root,
    name: textAt(written, 'name') ?? 'chart',
    isLibrary: written.type === 'library',
    files,
    missing,
    used,
    digest: digestOf(used.filter(mayBeRendered).flatMap((path) => [posix.relative(root, path), tree.bytes(path)])),
  }
}

/** The charts that are no other's subchart. */
export function chartFolders(tree: Tree): string[] {
  const all = tree
    .below('')
    .flatMap((path) => (CHART.test(path) && !isHiddenPath(path) ? foldersAbove(path).slice(0, 1) : []))
  return all.filter((folder) => !all.some((other) => folder.startsWith(within(other, 'charts/'))))
}

/** Those that write objects. The others only define parts, or tell the user something. */
export function templatesOf({ files }: Chart): string[] {
  return [...files.keys()].filter((path) => /^(charts\/[^/]+\/)*templates\/(.*\/)?(?!_|NOTES\.txt$)[^/]+$/.test(path))
}

/** Whether the template writes nothing but objects of kinds that grant and run nothing, whatever its values are. */
export function isIdle(template: string): boolean {
  const documents = template
    .split(/^---/m)
    .filter((each) => /^\w|\b(include|template|tpl|toYaml|toJson|Files)\b/m.test(each))
  const hasIdleKind = (document: string): boolean => {
    const kinds = Array.from(document.matchAll(/^kind:[ \t]*["']?(.*?)["']?[ \t]*$/gm), ([, kind = '']) => kind)
    // What is included without being indented stands beside the object, and may be another.
    const writesMore = /^\{\{-?\s*(include|template|tpl|toYaml|\.Values|\.Files)\b(?!.*indent)/m.test(document)
    return kinds.length > 0 && kinds.every((kind) => IDLE_KIND.test(kind)) && !writesMore
  }
  const isWritten = /^kind:/m.test(template) || !/\{\{-?\s*[.$(]/.test(template)
  return isWritten && documents.every(hasIdleKind) && !mayGrant(template.replace(/^[ \t]+kind:.*|^\{\{.*/gm, ''))
}

/** The values files beside a chart's own, such as `values-prod.yaml`. */
export function otherValuesOf(tree: Tree, folder: string): string[] {
  const isNamedSo = (path: string): boolean => OTHER_VALUES.test(posix.relative(folder, path))
  const isManifest = (path: string): boolean => tree.contents(path).objects.some(({ apiVersion }) => apiVersion)
  return tree.below(folder).filter((path) => isNamedSo(path) && tree.text(path) !== undefined && !isManifest(path))
}
