// Whoever is in the pod that serves an admission webhook answers for the webhook, whatever its account may do.

import { distinct, groupBy } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { machineOf } from '../cluster/identities'
import { type Place, webhookServices } from '../cluster/implied'
import { MASTERS, type Pod } from '../cluster/things'
import type { GapUse } from './use'

/** Whoever starts as a workload's account is in its pod. Of several, those count that are named like a Service. */
function likelyAccounts(servers: readonly Pod[], services: readonly Place[]): string[] {
  const named = servers.filter((pod) => services.some(({ name }) => name.includes(pod.name) || pod.name.includes(name)))
  const isShared = services.some(({ scope }) => scope === 'kube-system')
  return distinct((named.length > 0 || isShared ? named : servers).map(({ account }) => account))
}

/** The selectors of Services are not read, so any pod of the webhook's namespace may be the one. */
export function webhookServers({ manifests, scopeOf, pods, nodes }: Cluster): GapUse[] {
  const byScope = groupBy(webhookServices(manifests, scopeOf), ({ scope }) => scope)
  return Array.from(byScope, ([scope, services]) => {
    const servers = pods.within(scope).filter(({ isMirror }) => !isMirror)
    const machines = new Set(servers.flatMap((pod) => (pod.hasListedPods || pod.isDormant ? [] : [pod.node])))
    const hosts = nodes.all.filter((node) => machines.has(undefined) || machines.has(machineOf(node)))
    return {
      gap: {
        id: `webhook:${scope}`,
        what: `A pod in ${scope} serves an admission webhook that changes pods or roles, or sees credentials. The attacker may be in that pod, or hold its node.`,
        remedy: `Keep the attacker out of the pods in ${scope} and off their nodes.`,
      },
      inside: servers.map(({ id }) => id),
      holders: [...hosts.map(({ id }) => id), ...likelyAccounts(servers, services)],
      gives: { identities: [MASTERS] },
    }
  })
}
