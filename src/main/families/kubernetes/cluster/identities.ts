import type { WrittenSubject } from '../manifests/objects'
import { CLUSTER } from '../rbac/rules'
import {
  ACCOUNTS,
  ANONYMOUS,
  AUTHENTICATED,
  BOOTSTRAPPERS,
  type Identity,
  NODE_USER,
  NODES,
  UNAUTHENTICATED,
} from './things'

/** Every node, and nobody who is merely in their group. */
export const ANY_NODE = '(any node)'

/** As `--from` takes it. A user whose name is shaped like an account's is that account. */
export function subjectId({ kind, name, namespace }: WrittenSubject, otherwise: string): string {
  if (kind === 'ServiceAccount') return `${namespace ?? otherwise}/${name}`
  if (kind === 'Group') return `group:${name}`
  const [, ofNamespace, account] = /^system:serviceaccount:([^:/]+):([^:/]+)$/.exec(name) ?? []
  return account ? `${ofNamespace}/${account}` : `user:${name}`
}

export function identityOf(id: string): Identity {
  const [prefix = '', kind] = /^(user|group|node):/.exec(id) ?? []
  const name = id.slice(prefix.length)
  if (kind === 'user') {
    return {
      id,
      kind,
      resource: 'users',
      scope: CLUSTER,
      name,
      subjects: [id, id === ANONYMOUS ? UNAUTHENTICATED : AUTHENTICATED],
    }
  }
  if (kind === 'node') {
    const user = `${NODE_USER}${name}`
    return {
      id,
      kind,
      resource: 'users',
      scope: CLUSTER,
      name: user,
      subjects: [id, ANY_NODE, `user:${user}`, NODES, AUTHENTICATED],
    }
  }
  if (kind === 'group') {
    const wider =
      id === UNAUTHENTICATED
        ? []
        : [...[ACCOUNTS, BOOTSTRAPPERS].filter((each) => id.startsWith(`${each}:`)), AUTHENTICATED]
    return { id, kind, resource: 'groups', scope: CLUSTER, name, subjects: [...new Set([id, ...wider])] }
  }
  const slash = id.indexOf('/')
  const scope = id.slice(0, slash)
  return {
    id,
    kind: 'account',
    resource: 'serviceaccounts',
    scope,
    name: id.slice(slash + 1),
    subjects: [id, `${ACCOUNTS}:${scope}`, ACCOUNTS, AUTHENTICATED],
  }
}

export function machineOf(node: Identity): string {
  return node.name.slice(NODE_USER.length)
}

/** As a request's user. */
export function userNameOf({ kind, scope, name }: Identity): string {
  return kind === 'account' ? `system:serviceaccount:${scope}:${name}` : name
}
