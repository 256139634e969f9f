// The facts of `cluster.acm` about pods and nodes.
import { FactList, type Row } from '../../../../shared/model/facts'
import { distinct } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { machineOf } from '../cluster/identities'
import { isCalled, isReplaced, isReschedulable } from '../cluster/pods'
import type { Pod } from '../cluster/things'
import { NO_NAME } from '../rbac/rules'
import type { Contents } from './contents'
import { idsOf, pairs } from './pairs'

function accountsOf({ account, tokens, isMirror }: Pod): string[] {
  return isMirror ? [] : distinct([account, ...tokens])
}

function isDaemon({ resource, owner }: Pod): boolean {
  return resource === 'daemonsets.apps' || owner?.kind === 'DaemonSet'
}

function waysToWake({ id, resource, name }: Pod): Row[] {
  // To write a CronJob is to choose what it runs.
  if (resource === 'cronjobs.batch') return []
  if (resource === 'jobs.batch') return [[id, resource, name]]
  return [
    [id, `${resource}/scale`, name],
    ...(resource === 'deployments.apps' ? [[id, 'replicasets.apps/scale', NO_NAME]] : []),
  ]
}

/** No step tells such pods apart, unless a rule names one, so the first stands for the rest. */
function reschedulableIn({ pods, roles }: Cluster): Pod[] {
  const named = new Set(roles.all.flatMap(({ clauses }) => clauses.flatMap(({ names }) => names)))
  const alike = new Map<string, Pod>()
  for (const pod of pods.all
    .filter(isReschedulable)
    .sort((a, b) => Number(a.hasListedPods) - Number(b.hasListedPods))) {
    const key = named.has(pod.name) ? pod.id : `${isDaemon(pod)} ${pod.needsOfNode} ${accountsOf(pod)}`
    if (!alike.has(key)) alike.set(key, pod)
  }
  return [...alike.values()]
}

export function podContents(cluster: Cluster): Contents {
  const { pods, nodes, roles, namespaces, hostVolumes } = cluster
  const machines = new Map(nodes.all.map((node) => [machineOf(node), node.id]))
  const everyNode = idsOf(nodes.all)
  const ruleNames = distinct(roles.all.flatMap(({ clauses }) => clauses.flatMap(({ names }) => names)))
  const those = (test: (pod: Pod) => unknown, among = pods.all): string[] => idsOf(among.filter(test))
  const dormant = pods.all.filter(({ isDormant }) => isDormant)
  const wokenBy = dormant.flatMap(waysToWake)
  const reschedulable = reschedulableIn(cluster)
  return {
    Pod: idsOf(pods.all),
    Interactive: those(({ hasStdin }) => hasStdin),
    Privileged: those(({ opening }) => opening),
    ClaimsHostPath: those(({ hasHostVolume }) => hasHostVolume),
    MirrorPod: those(({ isMirror }) => isMirror),
    TokenWithheld: those((pod) => pod.isTokenWithheld && isReplaced(pod)),
    ScaledDown: idsOf(dormant),
    wokenBy: new FactList(wokenBy),
    Reschedulable: idsOf(reschedulable),
    RunsOnAnyNode: those((pod) => !isDaemon(pod) && pod.needsOfNode !== 'more', reschedulable),
    FollowsNodeLabels: those((pod) => isDaemon(pod) && pod.needsOfNode === 'ownLabels', reschedulable),
    // A name that no rule mentions is as good as none.
    called: pairs(pods, (pod) =>
      pod.resource === 'pods' ? [pod.name] : [NO_NAME, ...ruleNames].filter((name) => isCalled(pod, name)),
    ),
    mayRunOn: pairs(pods, ({ node, hasListedPods }) =>
      node !== undefined ? [machines.get(node) ?? []].flat() : hasListedPods ? [] : everyNode,
    ),
    hasToken: pairs(pods, ({ tokens }) => distinct(tokens)),
    refersTo: pairs(pods, accountsOf),
    machine: pairs(nodes, (node) => [machineOf(node)]),
    Guarded: [...cluster.guarded.keys()],
    HasHostVolume: hostVolumes.claimedIn.filter((id) => namespaces.find(id)),
  }
}
