import { memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { isDefaultGrant } from '../cluster/things'

/** Those that installers and managed control planes make. */
const CONTROL_PLANE =
  /^(user:(system|eks):(?!anonymous$)|group:(system:(masters|nodes|monitoring|kube-proxy|node-proxier|bootstrappers)|kubeadm:cluster-admins|eks:))/

/** An account that someone has added to a default binding is not among them. */
export const controlPlaneOf = memoizeWeakly((cluster: Cluster): ReadonlySet<string> => {
  const bound = cluster.bindings.all.flatMap(({ subjects }) =>
    subjects.flatMap(({ id, isBuiltIn }) => (isBuiltIn && id.startsWith('kube-system/') ? id : [])),
  )
  return new Set([...bound, ...cluster.identities.all.flatMap(({ id }) => (CONTROL_PLANE.test(id) ? id : []))])
})

/**
 * The controllers serve every namespace, so what they could get changes with each tenant's roles, and is no news. What
 * their groups are given is a finding of those groups.
 */
export function hasOnlyDefaults({ grants }: Cluster, identity: string): boolean {
  return (grants.get(identity) ?? []).every(
    (grant) => (!grant.binding || isDefaultGrant(grant)) && grant.role.clauses.every(({ isBuiltIn }) => isBuiltIn),
  )
}
