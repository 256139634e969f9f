// Who belongs to which namespace.

import { InputError } from '../../../../shared/api/input-error'
import { NAMESPACE_NAME } from '../../../../shared/families/kubernetes/names'
import { didYouMean } from '../../../../shared/language/suggest'
import { byName, distinct, groupBy, memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { ACCOUNTS, type Identity, NEW } from '../cluster/things'
import { CLUSTER } from '../rbac/rules'

/** Kubernetes and OpenShift keep these names for themselves. */
const RESERVED = /^(kube-(system|public|node-lease)|openshift(-.*)?)$/

export function isOrdinary(namespace: string): boolean {
  return !RESERVED.test(namespace)
}

/** Those that are there, by name. */
export const namespacesOf = memoizeWeakly(({ namespaces, existing }: Cluster): string[] =>
  namespaces.all.flatMap(({ id }) => (existing.has(id) ? id : [])).sort(byName),
)

/** The ordinary namespaces, without a `default` in which the input has nothing. */
export const tenantsOf = memoizeWeakly((cluster: Cluster): string[] => {
  const { accounts, pods, bindings, manifests, scopeOf } = cluster
  const usesDefault =
    accounts.within('default').some(({ id, name }) => name !== 'default' || cluster.grants.has(id)) ||
    pods.within('default').length + bindings.within('default').length > 0 ||
    manifests.secrets.some((secret) => scopeOf(secret) === 'default')
  return namespacesOf(cluster).filter((name) => isOrdinary(name) && (usesDefault || name !== 'default'))
})

export function hasNamespace({ namespaces }: Cluster, name: string): boolean {
  return name !== NEW && namespaces.find(name) !== undefined
}

/** For a name that the manifests lack. */
export function nearNamespace(cluster: Cluster, name: string): string | undefined {
  return didYouMean(name, namespacesOf(cluster))
}

export function namespaceNamed(cluster: Cluster, name: string): string {
  if (hasNamespace(cluster, name)) return name
  const hint = nearNamespace(cluster, name)
  const advice = NAMESPACE_NAME.test(name)
    ? `Manifests that name no namespace are read into the one given by --namespace. If it exists all the same, add --subject ${name}/default.`
    : 'Write namespace:NAME.'
  throw new InputError(`The manifests have no namespace ${name}${hint ? `; ${hint}` : '.'} ${advice}`)
}

/** The scopes of the bindings that name a user or a group. Those that the server puts people in belong to nobody. */
export function scopesOf(cluster: Cluster, { id, kind, name }: Identity): string[] {
  if ((kind !== 'user' && kind !== 'group') || name.startsWith('system:')) return []
  return distinct(cluster.grants.get(id)?.map(({ scope }) => scope) ?? [])
}

/** An account's namespace, or the only one that a user or a group is bound in. */
export function homeOf(cluster: Cluster, identity: Identity): string | undefined {
  const { id, kind, scope } = identity
  if (kind === 'account') return scope
  if (id.startsWith(`${ACCOUNTS}:`)) return id.slice(ACCOUNTS.length + 1)
  const [only, other] = scopesOf(cluster, identity)
  return other === undefined && only !== CLUSTER ? only : undefined
}

const byHome = memoizeWeakly((cluster: Cluster) =>
  groupBy(
    cluster.identities.all.filter(({ id, kind }) => kind !== 'account' || cluster.existing.has(id)),
    (identity) => homeOf(cluster, identity),
  ),
)

/** Whom `--from namespace:NAME` stands for. */
export function residentsOf(cluster: Cluster, namespace: string): readonly Identity[] {
  return byHome(cluster).get(namespace) ?? []
}

/** The users and groups that are bound in the namespace, and elsewhere too. */
export function guestsOf(cluster: Cluster, namespace: string): Identity[] {
  const bound = distinct(cluster.bindings.within(namespace).flatMap(({ subjects }) => subjects.map(({ id }) => id)))
  return bound.map((id) => cluster.identities.get(id)).filter((identity) => scopesOf(cluster, identity).length > 1)
}
