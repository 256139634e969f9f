// The verbs and resources that a cluster's rules or Kubernetes itself name, against which a user's are checked.
import { memoizeWeakly } from '../../collections'
import { CATALOGUE } from '../catalogue'
import { defaultObjects } from '../rbac/defaults'
import { type Rule, resourcesOf } from '../rbac/rules'
import { MAINTAINED } from '../rbac/versions'
import type { Cluster } from './cluster'

const VERBS = [
  'get',
  'list',
  'watch',
  'create',
  'update',
  'patch',
  'delete',
  'deletecollection',
  'bind',
  'escalate',
  'impersonate',
  'approve',
  'sign',
  'attest',
  'use',
  'proxy',
  'head',
  'post',
  'put',
  'options',
  '*',
]

export function withoutSubresource(resource: string): string {
  return resource.replace(/\/.*/s, '')
}

export const vocabularyOf = memoizeWeakly(({ access }: Cluster) => {
  const rules: Rule[] = [
    ...[...access.written.values()].flat(),
    ...defaultObjects(MAINTAINED).roles.flatMap((role) => role.rules),
  ]
  const resources = new Set([
    ...rules.flatMap((rule) => resourcesOf({ ...rule, urls: [] })),
    ...CATALOGUE.flatMap(({ resource, removedIn }) => (removedIn ? [] : resource)),
  ])
  return {
    verbs: new Set([...VERBS, ...rules.flatMap(({ verbs }) => verbs)]),
    resources,
    kinds: new Set([...resources].map(withoutSubresource)),
  }
})
