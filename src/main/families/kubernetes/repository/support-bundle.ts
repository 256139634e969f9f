// troubleshoot.sh writes lists whose items have no kind. The file's path says what they are.

import { RBAC } from '../manifests/built-in-kinds'
import { POD_RESOURCES } from '../manifests/objects'
import { documentsIn, type Tree } from './tree'
import { at, type Item, isDict, listAt, nameOf } from './values'

const KINDS = new Map<string, readonly [kind: string, apiVersion: string]>([
  ...Object.entries(POD_RESOURCES).map(([kind, resource]) => {
    const [plural = '', group] = resource.split('.')
    return [plural, [kind, group ? `${group}/v1` : 'v1']] as const
  }),
  ...['Role', 'RoleBinding', 'ClusterRole', 'ClusterRoleBinding'].map(
    (kind) => [`${kind.toLowerCase()}s`, [kind, `${RBAC[0]}/v1`]] as const,
  ),
  ...['Namespace', 'Node', 'ServiceAccount', 'ConfigMap'].map(
    (kind) => [`${kind.toLowerCase()}s`, [kind, 'v1']] as const,
  ),
  ['pvs', ['PersistentVolume', 'v1']],
  ['pvcs', ['PersistentVolumeClaim', 'v1']],
  ['custom-resource-definitions', ['CustomResourceDefinition', 'apiextensions.k8s.io/v1']],
])

/** Nothing for any other file, and for one whose objects say their kind. */
export function itemsWithoutKind(tree: Tree, file: string, folderName: string): Item[] | undefined {
  const [, resource = ''] = /(?:^|\/)cluster-resources\/([\w-]+)(?:\/[^/]+)?\.json$/.exec(`${folderName}/${file}`) ?? []
  const [kind, apiVersion] = KINDS.get(resource.toLowerCase()) ?? []
  const text = kind && tree.contents(file).objects.length === 0 ? tree.text(file) : undefined
  const [list, other] = (text && documentsIn(text)) || []
  if (!kind || !apiVersion || list === undefined || other !== undefined || at(list, 'kind') !== undefined)
    return undefined
  const objects = Array.isArray(list) ? list : at(list, 'items') === undefined ? [list] : listAt(list, 'items')
  if (!objects.every((each) => isDict(each) && nameOf(each))) return undefined
  return objects.filter(isDict).map((each) => ({ value: { apiVersion, kind, ...each }, file, isTemplated: true }))
}
