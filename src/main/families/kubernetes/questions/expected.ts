// Whose power is by design. An identity's power is expected only if every binding that names it is, so one more binding
// makes all of it count.

import { lazy, memoize } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { type Grant, idOf, isDefaultGrant } from '../cluster/things'
import type { Labels, Written } from '../manifests/objects'
import { CLUSTER } from '../rbac/rules'

/** The names under which installers let the API server call the kubelets. */
const API_SERVER = /^user:(kube-apiserver(-kubelet-client)?|kubelet-api|kubernetes)$/
/** The controllers of Argo CD and Flux. */
const DEPLOYERS = /[/-](argocd-application|kustomize|helm)-controller$/

/** It applies whatever a repository holds, so few are surprised at its power. That still counts: others can steer it. */
export function isDeployer(identity: string): boolean {
  return DEPLOYERS.test(identity)
}

/** The add-on manager and EKS put back what they have labelled, so a cluster's owner cannot change it. */
function isManaged({ isLive, labels }: Written & { readonly labels?: Labels }): boolean {
  return (
    !!isLive &&
    (labels?.get('addonmanager.kubernetes.io/mode') === 'Reconcile' || !!labels?.has('eks.amazonaws.com/component'))
  )
}

function concernsOnlyNodes({ role }: Grant): boolean {
  return role.clauses.every(({ resources }) => resources.every((resource) => /^nodes(\/|$)/.test(resource)))
}

/** Gives the reason for an identity, by its id, where there is one. */
export function expectedIn(cluster: Cluster): (identity: string) => string | undefined {
  const managed = lazy(() => {
    const { roles, bindings } = cluster.manifests
    const idFor = (object: Written): string =>
      idOf(object.kind, object.kind.startsWith('Cluster') ? CLUSTER : cluster.scopeOf(object), object.name)
    return new Set([...roles, ...bindings].filter(isManaged).map(idFor))
  })
  // Guides copy these labels onto bindings of cluster-admin, so the role must have them too.
  const isProvided = ({ binding, role }: Grant): boolean =>
    !!binding &&
    managed().has(binding.id) &&
    (managed().has(role.id) || (role.name.startsWith('system:') && role.clauses.every(({ isBuiltIn }) => isBuiltIn)))
  return memoize((id) => {
    const identity = cluster.identities.get(id)
    const grants = cluster.grantsOf(identity).filter((grant) => !isDefaultGrant(grant))
    const own = grants.filter(({ subject }) => subject === id)
    if (own.length === 0) return undefined
    // What its groups are given is a finding of those groups.
    if (API_SERVER.test(id) && own.every(concernsOnlyNodes)) return 'the API server calls the kubelets'
    const isAgent = (identity.kind === 'user' || identity.scope === 'kube-system') && own.every(isProvided)
    return isAgent ? 'it is an agent of the control plane, which the cluster’s provider manages' : undefined
  })
}
