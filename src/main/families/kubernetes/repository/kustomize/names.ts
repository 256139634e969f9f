// Changing namespaces and names, and then the references to them.

import { isClusterWide, podSpecPath } from '../kinds'
import { at, type Dict, dictAt, dictsAt, kindOf, listAt, nameOf, namespaceOf, put, textAt } from '../values'

export interface Id {
  readonly name: string
  /** `default` where none is written, and empty for a kind that has none. */
  readonly namespace: string
}

/** An object on its way through the overlays. */
export interface Resource {
  value: Dict
  readonly file: string
  /** What it was called before each change, the first name first. */
  readonly earlier: Id[]
  /** The prefixes and suffixes that it was given, by which namesakes from two uses of a base are told apart. */
  readonly affixes: string[]
}

export function idOf(object: Dict): Id {
  return { name: nameOf(object), namespace: isClusterWide(object) ? '' : (namespaceOf(object) ?? 'default') }
}

export function idsOf({ earlier, value }: Resource): Id[] {
  return [...earlier, idOf(value)]
}

export function moveTo(namespace: string, { value, earlier }: Resource): void {
  earlier.push(idOf(value))
  if (kindOf(value) === 'Namespace') put(value, ['metadata', 'name'], namespace)
  if (!isClusterWide(value)) put(value, ['metadata', 'namespace'], namespace)
  if (!kindOf(value).endsWith('RoleBinding')) return
  // Any other subject follows its ServiceAccount, if that is among the resources.
  for (const subject of dictsAt(value, 'subjects')) if (subject.name === 'default') subject.namespace = namespace
}

export function rename(prefix: string, suffix: string, { value, earlier, affixes }: Resource): void {
  if (/^(Namespace|CustomResourceDefinition|APIService)$/.test(kindOf(value))) return
  earlier.push(idOf(value))
  affixes.push(`${prefix}*${suffix}`)
  put(value, ['metadata', 'name'], prefix + nameOf(value) + suffix)
}

/** Where a pod names other objects: the lists to go through, the path from each item, and the kind. */
const IN_POD = [
  [[], ['serviceAccountName'], 'ServiceAccount'],
  [[['imagePullSecrets']], ['name'], 'Secret'],
  [[['volumes']], ['secret', 'secretName'], 'Secret'],
  [[['volumes']], ['configMap', 'name'], 'ConfigMap'],
  [[['volumes']], ['persistentVolumeClaim', 'claimName'], 'PersistentVolumeClaim'],
  [[['volumes'], ['projected', 'sources']], ['secret', 'name'], 'Secret'],
  [[['volumes'], ['projected', 'sources']], ['configMap', 'name'], 'ConfigMap'],
  ...['containers', 'initContainers'].flatMap((list): [string[][], string[], string][] => [
    [[[list], ['env']], ['valueFrom', 'secretKeyRef', 'name'], 'Secret'],
    [[[list], ['env']], ['valueFrom', 'configMapKeyRef', 'name'], 'ConfigMap'],
    [[[list], ['envFrom']], ['secretRef', 'name'], 'Secret'],
    [[[list], ['envFrom']], ['configMapRef', 'name'], 'ConfigMap'],
  ]),
] as const

/** Gives false where a reference fits several objects, so that it is not known which it means. */
export function followRenames(resources: readonly Resource[]): boolean {
  const renamed = resources.filter(({ earlier }) => earlier.length > 0)
  let isClear = true
  for (const referrer of resources) {
    const { value } = referrer
    const [kind, { namespace: home }] = [kindOf(value), idOf(value)]
    const subjects = kind.endsWith('RoleBinding') ? dictsAt(value, 'subjects') : []
    const isInReach = (other: Dict): boolean =>
      [home, ''].includes(idOf(other).namespace) ||
      home === '' ||
      (kindOf(other) === 'ServiceAccount' && subjects.some((each) => each.namespace === namespaceOf(other)))
    const meant = (wanted: string, name: string | undefined, among = renamed): Dict | undefined => {
      const all = among.filter(
        (each) => kindOf(each.value) === wanted && each.earlier.some((id) => id.name === name) && isInReach(each.value),
      )
      const alike = all.filter(({ affixes }) => affixes.join() === referrer.affixes.join())
      const [first, ...others] = all.length > 1 && alike.length > 0 ? alike : all
      isClear &&= others.length === 0
      return first?.value
    }
    const follow = (holder: Dict, path: readonly string[], wanted: string): void => {
      const found = meant(wanted, textAt(holder, ...path))
      if (found) put(holder, path, nameOf(found))
    }

    for (const subject of subjects) {
      const namespace = textAt(subject, 'namespace')
      const reachable = resources.filter((each) => isInReach(each.value))
      const byFirst = reachable.filter((each) => idsOf(each)[0]?.namespace === namespace)
      const byLast = reachable.filter((each) => idOf(each.value).namespace === namespace)
      const among = namespace === undefined ? renamed : byFirst.length > 0 ? byFirst : byLast
      const account = meant('ServiceAccount', textAt(subject, 'name'), among)
      if (account)
        Object.assign(subject, { name: nameOf(account) }, namespaceOf(account) && { namespace: namespaceOf(account) })
    }
    if (kind.endsWith('RoleBinding')) follow(value, ['roleRef', 'name'], textAt(value, 'roleRef', 'kind') ?? '')
    if (kind === 'ServiceAccount')
      for (const each of dictsAt(value, 'imagePullSecrets')) follow(each, ['name'], 'Secret')
    if (kind === 'PersistentVolumeClaim') follow(value, ['spec', 'volumeName'], 'PersistentVolume')
    for (const rule of /^(Cluster)?Role$/.test(kind) ? dictsAt(value, 'rules') : []) {
      if (at(rule, 'resourceNames') === undefined) continue
      rule.resourceNames = listAt(rule, 'resourceNames').map((name) => {
        const kinds = ['ConfigMap', 'Secret', ...(kind === 'ClusterRole' ? ['PersistentVolume'] : [])]
        const found = kinds.map((each) => meant(each, textAt(name))).find(Boolean)
        return found ? nameOf(found) : name
      })
    }
    const spec = podSpecPath(kind)
    for (const [lists, path, wanted] of spec ? IN_POD : []) {
      let holders = [dictAt(value, ...(spec as string[]))]
      for (const list of lists) holders = holders.flatMap((each) => dictsAt(each, ...list))
      for (const holder of holders) follow(holder, path, wanted)
    }
  }
  return isClear
}
