// The requests of one cluster whose effect no step follows.

import { distinct, groupBy, memoize, memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { machineOf } from '../cluster/identities'
import { CONTROL_PLANE_SETTINGS, usedBy, webhookServices } from '../cluster/implied'
import { isReplaced, isReschedulable } from '../cluster/pods'
import type { Pod } from '../cluster/things'
import { CLUSTER, concerns, NO_NAME, resourcesOf, splitResource } from '../rbac/rules'
import { hasBefore } from '../rbac/versions'
import { isBuiltInGroup, isMetricsGroup, NOT_FOLLOWED, type UnfollowedPermission, type Worst } from '.'
import type { Besides, Concerning } from './entry'

export interface UnfollowedRequest {
  readonly resource: string
  readonly scope: string
  readonly name: string
  /** Any one of them will do. */
  readonly verbs: readonly string[]
  /** So will creating the object, where its name is free or can be freed. */
  readonly isCreatable: boolean
  readonly reason: string
  readonly worst: Worst
  readonly besides?: Besides
  /** The ids of the pods that `worst` is about. */
  readonly pods: readonly string[]
}

interface Target {
  readonly scope: string
  readonly name: string
  readonly pods?: readonly Pod[]
  /** The input shows that it is there, though it cannot be counted as taken. */
  readonly isPresumed?: boolean
}

type Finder = (permission: UnfollowedPermission) => readonly Target[]

/** Pods of one owner, or with no owner and one account, give the same. */
function unlike(pods: readonly Pod[]): Pod[] {
  const keyOf = ({ scope, account, tokens, opening, node, isDormant }: Pod): string =>
    `${scope} ${account} ${tokens} ${isDormant} ${opening ? node : ''} ${opening}`
  return [...new Map(pods.map((pod) => [keyOf(pod), pod])).values()]
}

function findersFor(cluster: Cluster): Record<Concerning, Finder> {
  const { pods, nodes, tokens, roles, namespaces, manifests, scopeOf } = cluster
  const clauses = distinct(roles.all.flatMap((role) => role.clauses))
  /** A name that no rule mentions is as good as none. */
  const namesFor = memoize((resource: string) =>
    distinct(
      clauses.flatMap((rule) =>
        rule.names.length > 0 && concerns(rule, rule.verbs[0] ?? '', resource) ? rule.names : [],
      ),
    ),
  )
  const anyIn = (scopes: readonly string[], { entry }: UnfollowedPermission): Target[] =>
    distinct(scopes).flatMap((scope) => [NO_NAME, ...namesFor(entry.resource)].map((name) => ({ scope, name })))
  const uses = groupBy(
    pods.all.flatMap((pod) => usedBy(pod).map((place) => ({ place, pod }))),
    ({ place }) => `${place.resource} ${place.scope} ${place.name}`,
  )
  const services = webhookServices(manifests, scopeOf).filter(({ scope }) => namespaces.find(scope))
  const movable = pods.all.filter(isReschedulable)
  const movableIn = groupBy(movable, ({ scope }) => scope)
  const movableOn = groupBy(movable, ({ node }) => node)
  const scopes = namespaces.all.map(({ id }) => id)

  return {
    any: (permission) => anyIn(permission.entry.isNamespaced ? scopes : [CLUSTER], permission),
    usedByPods: ({ entry }) =>
      [...uses.values()].flatMap((users) => {
        const { place } = users[0] as (typeof users)[number]
        if (place.resource !== entry.resource) return []
        const isPresumed = place.resource === 'secrets' && !users.some(({ pod }) => pod.optional.includes(place.name))
        return { ...place, isPresumed, pods: users.map(({ pod }) => pod) }
      }),
    tokensOfPods: () => tokens.all.filter(({ scope, name }) => uses.has(`secrets ${scope} ${name}`)),
    accountsOfPods: (permission) =>
      anyIn(
        tokens.all.flatMap(({ scope }) => (pods.within(scope).some(isReplaced) ? scope : [])),
        permission,
      ),
    controlPlaneSettings: () => CONTROL_PLANE_SETTINGS,
    webhookServices: ({ entry }) => services.filter(({ resource }) => resource === entry.resource),
    webhookNamespaces: (permission) =>
      anyIn(
        services.map(({ scope }) => scope),
        permission,
      ),
    revisedNamespaces: (permission) =>
      anyIn(
        pods.all.flatMap(({ resource, scope }) => (/^(stateful|daemon)sets/.test(resource) ? scope : [])),
        permission,
      ),
    whereGranted: (permission) =>
      anyIn(
        cluster.bindings.all.flatMap(({ role, scope }) =>
          role.clauses.some((rule) => permission.verbs.some((verb) => concerns(rule, verb, permission.entry.resource)))
            ? scope
            : [],
        ),
        permission,
      ),
    replacedPods: ({ entry }) => [
      ...Array.from(movableIn, ([scope, own]) => ({ scope, name: NO_NAME, pods: own })),
      ...namesFor(entry.resource)
        .flatMap((name) => pods.named(name).filter(isReschedulable))
        .map((pod) => ({ scope: pod.scope, name: pod.name, pods: [pod] })),
    ],
    besideReplacedPods: (permission) =>
      anyIn([...movableIn.keys()], permission).map((target) => ({ ...target, pods: movableIn.get(target.scope) })),
    kubelets: () =>
      distinct([NO_NAME, ...['nodes', 'nodes/status', 'nodes/proxy'].flatMap((each) => namesFor(each))]).map(
        (name) => ({ scope: CLUSTER, name }),
      ),
    nodesOfReplacedPods: ({ entry }) =>
      [
        { scope: CLUSTER, name: NO_NAME, pods: movable },
        // To write one's own node attracts pods, and to write theirs drives them off.
        ...namesFor(entry.resource)
          .filter((name) => movableOn.has(name) || nodes.all.some((node) => machineOf(node) === name))
          .map((name) => ({ scope: CLUSTER, name, pods: movable })),
      ].filter(() => movable.length > 0),
    // A listing with any object of admission is taken to have them all.
    unlistedAdmission: (permission) =>
      anyIn([CLUSTER], permission).filter(({ name }) =>
        name === NO_NAME
          ? !manifests.webhooks.some(({ isLive }) => isLive)
          : !cluster.isTaken(permission.entry.resource, CLUSTER, name),
      ),
    mutatingPolicies: (permission) =>
      anyIn(manifests.webhooks.some(({ kind }) => kind === 'MutatingAdmissionPolicy') ? [CLUSTER] : [], permission),
    policyParameters: (permission) =>
      manifests.webhooks.flatMap(({ parameters }) => {
        if (!parameters) return []
        const { namespace, name } = parameters
        const places = scopes.filter((scope) => scope === (namespace ?? scope))
        return name === undefined ? anyIn(places, permission) : places.map((scope) => ({ scope, name }))
      }),
    servedApis: (permission) =>
      anyIn([CLUSTER], permission).filter(({ name }) => !isMetricsGroup(name.replace(/^[^.]*\./, ''))),
    customResources: () =>
      distinct(clauses.flatMap((rule) => resourcesOf({ ...rule, urls: [] })))
        .filter((resource) => !/[*/]/.test(resource) && !isBuiltInGroup(splitResource(resource)[0]))
        .map((name) => ({ scope: CLUSTER, name })),
  }
}

export const unfollowedRequests = memoizeWeakly((cluster: Cluster): UnfollowedRequest[] => {
  const finders = findersFor(cluster)
  const served = NOT_FOLLOWED.filter(
    ({ entry }) => !entry.removedIn || hasBefore(cluster.settings.versions, entry.removedIn),
  )
  return served.flatMap((permission) => {
    const { entry, reason, worst, concerning, besides } = permission
    const creates = permission.verbs.includes('create') && !entry.resource.includes('/')
    const verbs = permission.verbs.filter((verb) => !creates || verb !== 'create')
    return finders[concerning](permission).map(({ scope, name, pods = [], isPresumed }) => ({
      ...{ resource: entry.resource, scope, name, verbs, reason, worst, besides },
      isCreatable: creates && (!isPresumed || cluster.isTaken(entry.resource, scope, name)),
      pods: unlike(pods).map(({ id }) => id),
    }))
  })
})
