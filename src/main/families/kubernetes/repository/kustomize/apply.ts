// Applies a kustomization without kustomize, as far as that bears on grants and workloads, and says where it cannot.

import { isInstaller } from '../../manifests/installers'
import { isGrantOrWorkload } from '../kinds'
import { documentsIn, type Tree } from '../tree'
import {
  at,
  type Dict,
  dictAt,
  dictsAt,
  groupOf,
  type Item,
  isDict,
  kindOf,
  nameOf,
  put,
  textAt,
  textsAt,
} from '../values'
import { generated } from './generators'
import { type Kustomization, kustomizationsWithin, type Patch } from './load'
import { followRenames, idOf, moveTo, type Resource, rename } from './names'
import { jsonPatched, mergePatched, Unapplied } from './patches'
import { isNamesake, isTarget } from './select'

export interface Applied {
  readonly items: readonly Item[]
  /** What was left undone, and may change a grant or a workload. */
  readonly doubts: readonly { readonly of: Kustomization; readonly what: string }[]
  /** Whether every patch was applied, and none to a grant or a workload. */
  readonly hasIdlePatches: boolean
}

interface Log {
  readonly doubts: Applied['doubts'][number][]
  hasIdlePatches: boolean
}

/** Without words, it is about something that is better left to kustomize, but is no gap. */
type Doubt = (what?: string) => void

function bears({ value }: Pick<Resource, 'value'>): boolean {
  const kind = kindOf(value)
  return isGrantOrWorkload(kind) || /^(ServiceAccount|Namespace)$/.test(kind) || isInstaller(groupOf(value), kind)
}

function patched(resources: Resource[], { text, target, options }: Patch, doubt: Doubt): Resource[] {
  const deleted = new Set<Resource>()
  const documents = documentsIn(text)
  if (!documents && resources.some(bears)) doubt('a patch does not parse')
  for (const patch of documents ?? []) {
    let isMeant = false
    for (const resource of resources) {
      try {
        if (!(target ? isTarget(target, resource) : isDict(patch) && isNamesake(patch, resource))) continue
        isMeant = true
        if (isGrantOrWorkload(kindOf(resource.value))) doubt()
        if (Object.values(options ?? {}).includes(true)) throw new Unapplied()
        const value = isDict(patch) ? mergePatched(resource.value, patch) : jsonPatched(resource.value, [patch].flat())
        if (value && !isNamesake(value, resource)) resource.earlier.push(idOf(resource.value))
        if (value) resource.value = value
        else deleted.add(resource)
      } catch (error) {
        if (!(error instanceof Unapplied)) throw error
        doubt(
          bears(resource)
            ? `a patch to ${kindOf(resource.value)} ${nameOf(resource.value)} cannot be applied`
            : undefined,
        )
      }
    }
    if (!isMeant && !target && isDict(patch) && patch.$patch !== 'delete' && bears({ value: patch }))
      doubt(`a patch is for ${kindOf(patch)} ${nameOf(patch)}, which is not among its resources`)
  }
  return resources.filter((each) => !deleted.has(each))
}

function mayReplace(replacement: Dict, resources: readonly Resource[]): boolean {
  return dictsAt(replacement, 'targets').some((target) => {
    const [kind, paths] = [textAt(target, 'select', 'kind'), textsAt(target, 'fieldPaths')]
    if (paths.length > 0 && paths.every((path) => /\.image$|cert-manager\.io\/inject/.test(path))) return false
    return resources.some((each) => bears(each) && [undefined, kindOf(each.value)].includes(kind))
  })
}

function accumulate(tree: Tree, layer: Kustomization, given: Resource[], log: Log): Resource[] {
  const { settings, patches, file } = layer
  const doubt: Doubt = (what) => {
    log.hasIdlePatches = false
    if (what) log.doubts.push({ of: layer, what })
  }
  const fresh = (item: Item): Resource => ({ ...item, value: structuredClone(item.value), earlier: [], affixes: [] })
  let resources = [
    ...given,
    ...layer.resources.flatMap((each) =>
      typeof each === 'string'
        ? tree.contents(each).objects.map((value) => fresh({ value, file: each }))
        : accumulate(tree, each, [], log),
    ),
  ]
  resources.push(
    ...generated(settings, file, (made) => resources.find((each) => isNamesake(made, each))?.value).map(fresh),
  )
  for (const component of layer.components) resources = accumulate(tree, component, resources, log)
  for (const patch of patches.filter(({ isLate }) => !isLate)) resources = patched(resources, patch, doubt)

  const [namespace, prefix, suffix] = ['namespace', 'namePrefix', 'nameSuffix'].map((key) => textAt(settings, key))
  const added = {
    labels: Object.assign(
      {},
      ...dictsAt(settings, 'labels').map((each) => each.pairs),
      dictAt(settings, 'commonLabels'),
    ),
    annotations: dictAt(settings, 'commonAnnotations'),
  }
  for (const resource of resources) {
    if (namespace) moveTo(namespace, resource)
    if (prefix || suffix) rename(prefix ?? '', suffix ?? '', resource)
    for (const [part, pairs] of Object.entries<Dict>(added))
      for (const [key, text] of Object.entries(pairs)) put(resource.value, ['metadata', part, key], text)
  }
  for (const patch of patches.filter(({ isLate }) => isLate)) resources = patched(resources, patch, doubt)
  for (const { name, count = 1 } of dictsAt(settings, 'replicas')) {
    const target = { name: name ?? '', kind: 'Deployment|ReplicaSet|StatefulSet|ReplicationController' }
    const text = JSON.stringify({ spec: { replicas: count } })
    resources = patched(resources, { text, target }, doubt)
  }

  if (dictsAt(settings, 'replacements').some((each) => mayReplace(each, resources))) doubt('it has replacements')
  const isIdle = (each: Dict): boolean => /^(ImageTag|Annotations)/.test(kindOf(each))
  if (!layer.transformers.every(isIdle) && resources.some(bears)) doubt('it has transformers')
  if (layer.configurations.some((text) => /Role|ServiceAccount|subjects|path: *metadata/.test(text)))
    doubt('its configurations name roles or accounts')
  return resources
}

/** Arguments and variables of containers are where `vars` are mostly used, and they name no role or account. */
function usesVariables(root: Kustomization, resources: readonly Resource[]): boolean {
  const names = kustomizationsWithin(root).flatMap(({ settings }) => dictsAt(settings, 'vars').map(({ name }) => name))
  const written = (each: Resource): string =>
    JSON.stringify(each.value, (key, value) => (/^(args|command|env|image|annotations)$/.test(key) ? undefined : value))
  return (
    names.length > 0 &&
    resources.some((each) => bears(each) && names.some((name) => written(each).includes(`$(${name})`)))
  )
}

export function apply(tree: Tree, root: Kustomization): Applied {
  const log: Log = { doubts: [], hasIdlePatches: true }
  const { doubts } = log
  const resources = accumulate(tree, root, [], log)
  if (!followRenames(resources)) doubts.push({ of: root, what: 'a name in it may mean several objects' })
  if (usesVariables(root, resources)) doubts.push({ of: root, what: 'it has vars' })
  const isLocal = (value: Dict): boolean =>
    ![undefined, 'false', false].includes(
      at(value, 'metadata', 'annotations', 'config.kubernetes.io/local-config') as string,
    )
  return { items: resources.flatMap(({ value, file }) => (isLocal(value) ? [] : { value, file })), ...log }
}
