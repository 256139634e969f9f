// Objects that the input need not list, since something in it shows that they are there, or every cluster has them.

import type { Manifests } from '../manifests/objects'
import { CLUSTER } from '../rbac/rules'
import type { Pod, Thing } from './things'
import type { ScopeOf } from './volumes'

export type Place = Omit<Thing, 'id'>

/** Those of kubeadm and of the API server, which nodes, privileged pods or other API servers read. */
export const CONTROL_PLANE_SETTINGS: readonly Place[] = [
  ...['extension-apiserver-authentication', 'kubeadm-config', 'kubelet-config', 'kube-proxy', 'coredns'].map(
    (name) => ({ resource: 'configmaps', scope: 'kube-system', name }),
  ),
  { resource: 'configmaps', scope: 'kube-public', name: 'cluster-info' },
]

export const API_SERVICES = 'apiservices.apiregistration.k8s.io'

export function usedBy({ scope, secrets, configMaps, runtimeClass }: Pod): Place[] {
  return [
    ...secrets.map((name) => ({ resource: 'secrets', scope, name })),
    ...configMaps.map((name) => ({ resource: 'configmaps', scope, name })),
    ...(runtimeClass ? [{ resource: 'runtimeclasses.node.k8s.io', scope: CLUSTER, name: runtimeClass }] : []),
  ]
}

export function webhookServices({ webhooks }: Manifests, scopeOf: ScopeOf): Place[] {
  return webhooks
    .flatMap(({ services }) => services)
    .flatMap((service) =>
      ['services', 'endpoints'].map((resource) => ({ resource, scope: scopeOf(service), name: service.name })),
    )
}

/** A Secret that a pod names may be missing from the cluster as it is from the input, so its name counts as free. */
export function impliedObjects(manifests: Manifests, pods: readonly Pod[], scopeOf: ScopeOf): Place[] {
  return [
    ...CONTROL_PLANE_SETTINGS,
    ...['v1.apps', 'v1.batch'].map((name) => ({ resource: API_SERVICES, scope: CLUSTER, name })),
    ...webhookServices(manifests, scopeOf),
    ...manifests.nodes.map(({ name }) => ({ resource: 'nodes', scope: CLUSTER, name })),
    ...pods.flatMap((pod) =>
      usedBy(pod).filter(({ resource, name }) => resource !== 'secrets' && !pod.optional.includes(name)),
    ),
  ]
}
