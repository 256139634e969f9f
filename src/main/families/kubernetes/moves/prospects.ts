// Who is worth a search. Rights within a namespace lead only to its accounts, unless a pod can get out of it. So most
// identities of a large cluster are ruled out together, on a graph of namespaces.

import type { Cluster } from '../cluster/cluster'
import { type Identity, type Role, rolesIn } from '../cluster/things'
import { CLUSTER } from '../rbac/rules'
import { claimingHosts, hasFreeHostVolume, RELABELLING } from './pods'
import { isPotent } from './potency'

/** Whoever holds it in a namespace may be able to take the Pod Security label off. */
function mayUnguard(role: Role): boolean {
  return [
    ...RELABELLING.flatMap(([verbs, resource]) => verbs.map((verb) => [verb, resource])),
    ['escalate', rolesIn('')],
    ['bind', rolesIn(CLUSTER)],
  ].some(([verb = '', resource = '']) => role.concerning(verb, resource).length > 0)
}

function escapable(cluster: Cluster): string[] {
  const { namespaces, guarded, pods, roles, access } = cluster
  return [
    ...namespaces.all.map(({ id }) => id).filter((id) => !guarded.has(id) || hasFreeHostVolume({ cluster })),
    ...claimingHosts({ cluster }),
    ...pods.all.filter(({ opening }) => opening).map(({ scope }) => scope),
    ...[...access.bindings, ...roles.all.map((role) => ({ role, scope: role.scope }))]
      .filter(({ role }) => mayUnguard(role))
      .map(({ scope }) => scope),
  ]
}

/** Whether it has a power that no namespace bounds. */
export function isUnbounded(cluster: Cluster, identity: Identity): boolean {
  return (
    identity.kind === 'node' ||
    cluster.embodied(identity).length > 1 ||
    cluster.confining.has(identity.id) ||
    cluster.grantsOf(identity).some(({ role, scope }) => scope === CLUSTER && isPotent(role))
  )
}

/** Nobody else can come to act as one of the holders, or gain a permission in one of the scopes. */
export function prospectsOf(
  cluster: Cluster,
  holders: readonly Identity[],
  scopes: readonly string[],
  followsEscapes: boolean,
): Set<Identity> {
  const potentIn = new Map<string, Identity[]>()
  for (const identity of cluster.identities.all) {
    for (const { role, scope } of cluster.grantsOf(identity))
      if (isPotent(role) && !potentIn.get(scope)?.push(identity)) potentIn.set(scope, [identity])
  }
  const prospects = new Set([...holders, ...cluster.identities.all.filter((each) => isUnbounded(cluster, each))])
  const open = new Set([
    // Bootstrap tokens are written there.
    'kube-system',
    ...scopes,
    ...(followsEscapes ? escapable(cluster) : []),
    ...[...prospects].map(({ scope }) => scope),
  ])
  for (const scope of open) {
    for (const identity of potentIn.get(scope) ?? []) {
      prospects.add(identity)
      open.add(identity.scope)
    }
  }
  return prospects
}
