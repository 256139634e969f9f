// What a cluster has and its input does not show: pods, and roles that are bound.

import type { Gap } from '../../../../shared/api/gaps'
import { inWords } from '../../../../shared/reports/words'
import { digestOfEach } from '../../../input/digest'
import { distinct, groupBy } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { isCalled } from '../cluster/pods'
import { type Binding, type Clause, MASTERS } from '../cluster/things'
import { POD_RESOURCES } from '../manifests/objects'
import { accountsNamedBy } from '../manifests/unseen-pods'
import { CLUSTER, concerns } from '../rbac/rules'
import { hasBefore } from '../rbac/versions'
import { type GapUse, type Requests, WRITES } from './use'

const CHANGES = ['update', 'patch']
const SYSTEM = 'kube-system'
const KUBELETS: Requests = { verbs: ['get', 'create'], resource: 'nodes/proxy' }

const UNLISTED_PODS: Gap = {
  id: 'unlisted-pods',
  what: 'The attacker may get into pods or change workloads that the input does not list, so it is not known whose tokens they hold.',
  remedy: 'Add the pods and workloads of the cluster to the input.',
}

function namespacesOf({ namespaces, existing }: Cluster): string[] {
  return namespaces.all.map(({ id }) => id).filter((id) => existing.has(id))
}

/** By what the request gives: a pod as it is, or pods of any design. */
function requestsOnPods({ settings }: Cluster): { entering: Requests[]; redesigning: Requests[] } {
  const connecting = hasBefore(settings.versions, 35) ? ['create', 'get'] : ['create']
  return {
    entering: [
      ...['pods/exec', 'pods/attach'].map((resource) => ({ verbs: connecting, resource })),
      ...['pods', 'pods/ephemeralcontainers'].map((resource) => ({ verbs: CHANGES, resource })),
    ],
    redesigning: Object.values(POD_RESOURCES)
      .filter((resource) => resource !== POD_RESOURCES.Pod && resource !== POD_RESOURCES.Job)
      .map((resource) => ({ verbs: CHANGES, resource })),
  }
}

/** A rule that names a pod or a workload shows that there is one. */
function namedByRules(cluster: Cluster): GapUse[] {
  const { entering, redesigning } = requestsOnPods(cluster)
  const isAbout = (clause: Clause, requests: readonly Requests[]): boolean =>
    requests.some(({ verbs, resource }) => verbs.some((verb) => concerns(clause, verb, resource)))
  return cluster.bindings.all.flatMap(({ role, scope }) => {
    const listed = scope === CLUSTER ? cluster.pods.all : cluster.pods.within(scope)
    const isUnlisted = (name: string): boolean => !listed.some((pod) => pod.name === name || isCalled(pod, name))
    const clauses = role.clauses.filter(
      (clause) =>
        clause.names.length > 0 && isAbout(clause, [...entering, ...redesigning]) && clause.names.some(isUnlisted),
    )
    if (clauses.length === 0) return []
    const places = scope === CLUSTER ? namespacesOf(cluster) : [scope]
    const gives = clauses.some((clause) => isAbout(clause, redesigning)) ? { podsIn: places } : { accountsIn: places }
    return { gap: UNLISTED_PODS, role: role.id, scopes: [scope], gives }
  })
}

/** Manifests are taken to have all the workloads of a namespace for which they have some, except for kube-system. */
function outsideManifests(cluster: Cluster): GapUse[] {
  const { entering, redesigning } = requestsOnPods(cluster)
  return namespacesOf(cluster)
    .filter((scope) => scope === SYSTEM || cluster.pods.within(scope).length === 0)
    .flatMap((scope) => [
      { gap: UNLISTED_PODS, scopes: [scope], requests: redesigning, gives: { podsIn: [scope] } },
      {
        ...{ gap: UNLISTED_PODS, scopes: [scope], requests: entering },
        gives: scope === SYSTEM ? { podsIn: [scope] } : { accountsIn: [scope] },
      },
    ])
}

export function unlistedPods(cluster: Cluster): GapUse[] {
  const { manifests } = cluster
  const gap = UNLISTED_PODS
  const { entering, redesigning } = requestsOnPods(cluster)
  const anyPods = (requests: readonly Requests[]): GapUse[] =>
    namespacesOf(cluster).map((scope) => ({ gap, scopes: [scope], requests, gives: { podsIn: [scope] } }))
  const listed = manifests.pods.filter(({ isLive }) => isLive)
  // A workload stands for its pods, but a pod does not show that its workload can be changed.
  if (listed.length > 0) return listed.some(({ kind }) => kind !== 'Pod') ? [] : anyPods(redesigning)
  // The pods of kube-system include those of the control plane, which hold the cluster's keys.
  const kubelets: GapUse = { gap, requests: [KUBELETS], scopes: [CLUSTER], gives: { identities: [MASTERS] } }
  if (!manifests.bindings.some(({ isLive }) => isLive))
    return [...outsideManifests(cluster), ...namedByRules(cluster), kubelets]
  const nodes: GapUse = {
    gap,
    holders: cluster.nodes.all.map(({ id }) => id),
    gives: { accountsIn: namespacesOf(cluster) },
  }
  return [...anyPods([...entering, ...redesigning]), kubelets, nodes]
}

/**
 * At worst such a pod is privileged and mounts the Secrets of its namespace, so to be in it is as good as to run one's own.
 * Those who are in it are its account, and whoever can enter pods there, change workloads or their settings, or ask a kubelet.
 */
export function unseenPods(cluster: Cluster): GapUse[] {
  const { entering, redesigning } = requestsOnPods(cluster)
  const configuring = ['configmaps', 'secrets'].map((resource) => ({ verbs: WRITES, resource }))
  const [requests, nodes] = [[...entering, ...redesigning, ...configuring], cluster.nodes.all.map(({ id }) => id)]
  return cluster.manifests.unseenPods.flatMap((pods): GapUse[] => {
    const { gap, name, namespaces } = pods
    const scopes = distinct(namespaces.map((namespace) => cluster.scopeOf({ namespace })))
    // One without a namespace may be of the whole cluster, and its operator then chooses where the pods run.
    const isAnywhere = namespaces[0] === undefined
    const isOwn = (account: string): boolean =>
      pods.accounts.length > 0 ? pods.accounts.includes(account) : `-${account}-`.includes(`-${name}-`)
    const inside = [
      ...accountsNamedBy(pods, cluster.settings.namespace).map((id) => cluster.accounts.get(id)),
      ...cluster.accounts.all.filter((each) => (isAnywhere || scopes.includes(each.scope)) && isOwn(each.name)),
    ]
    return [...groupBy(distinct(inside), ({ scope }) => scope)].flatMap(([scope, accounts]) => [
      ...accounts.map(({ id }) => ({ gap, like: `as ${id}`, holders: [id], gives: { podsIn: [scope] } })),
      { gap, like: `into ${scope}`, requests, scopes: [scope], gives: { podsIn: [scope] } },
      { gap, like: `kubelet ${scope}`, requests: [KUBELETS], scopes: [CLUSTER], gives: { podsIn: [scope] } },
      { gap, like: `node ${scope}`, holders: nodes, gives: { accountsIn: [scope] } },
    ])
  })
}

/** Where a server listed both a binding and the roles of its kind, a role that is missing is not there. */
export function isDangling({ manifests }: Cluster): (binding: Binding) => boolean {
  const listed = new Set(manifests.roles.filter(({ isLive }) => isLive).map(({ kind }) => kind))
  return ({ isLive, role }) => !!isLive && listed.has(role.scope === CLUSTER ? 'ClusterRole' : 'Role')
}

export function missingRoles(cluster: Cluster): GapUse[] {
  const dangles = isDangling(cluster)
  const unmet = cluster.bindings.all.filter(
    (binding) => !binding.isBuiltIn && !cluster.existing.has(binding.role.id) && !dangles(binding),
  )
  return Array.from(
    groupBy(unmet, ({ role }) => role),
    ([role, bindings]) => ({
      gap: {
        id: `role:${role.scope === CLUSTER ? '' : `${role.scope}/`}${role.name}`,
        what: `${role.id} is not in the input, so it is not known what ${inWords(bindings.map(({ id }) => id))} ${bindings.length > 1 ? 'grant' : 'grants'}.`,
        remedy: 'Add the role to the input.',
        digest: digestOfEach(bindings.map(({ scope }) => scope)),
      },
      role: role.id,
      gives: { widens: [role.id] },
    }),
  )
}
