// The built-in permissions whose effect no step follows, and those that the catalogue lacks.

import { distance } from 'fastest-levenshtein'
import type { Gap } from '../../../../shared/api/gaps'
import { distinct, groupBy } from '../../collections'
import { CATALOGUE, entryFor, isUncatalogued } from '../catalogue'
import { type UnfollowedRequest, unfollowedRequests } from '../catalogue/requests'
import type { Cluster } from '../cluster/cluster'
import { machineOf } from '../cluster/identities'
import { MASTERS } from '../cluster/things'
import { withoutSubresource } from '../cluster/vocabulary'
import { CLUSTER, NO_NAME, resourcesOf } from '../rbac/rules'
import { type Gains, type GapUse, WRITES } from './use'
import { watchersIn } from './watchers'

const REMEDY = 'Take the permission away, or limit it with resourceNames.'

function gainsOf(cluster: Cluster, { worst, scope, name, pods }: UnfollowedRequest): Gains {
  switch (worst) {
    case 'everything':
      return { identities: [MASTERS] }
    case 'namespace':
      return { podsIn: [scope] }
    case 'accounts':
      return { accountsIn: [scope] }
    case 'pods':
      return { enters: pods }
    case 'placement':
      return { moves: pods }
    case 'hostVolume':
      return { hostVolume: true }
    case 'watchers':
      return {
        identities: distinct(watchersIn(cluster).flatMap((each) => (each.resource === name ? each.account : []))),
      }
  }
}

/** A node writes its own status, and a new Node comes with one. */
function settingAddress({ nodes }: Cluster, gap: Gap, name: string): GapUse {
  return {
    gap,
    requests: [
      { verbs: ['update', 'patch'], resource: 'nodes/status' },
      { verbs: [], resource: 'nodes', orCreates: true },
    ],
    scopes: [CLUSTER],
    names: [name],
    holders: nodes.all.filter((node) => name === NO_NAME || machineOf(node) === name).map(({ id }) => id),
    gives: {},
  }
}

function usesOf(cluster: Cluster, gap: Gap, requests: readonly UnfollowedRequest[]): GapUse[] {
  const shared: Record<'node' | 'statefulSet', GapUse> = {
    node: { gap, holders: cluster.nodes.all.map(({ id }) => id), gives: {} },
    statefulSet: { gap, requests: [{ verbs: ['create'], resource: 'statefulsets.apps' }], gives: {} },
  }
  const uses = requests.flatMap((request): GapUse[] => {
    const { verbs, resource, isCreatable, scope, name, besides } = request
    const gives = gainsOf(cluster, request)
    const asking = { gap, requests: [{ verbs, resource, orCreates: isCreatable }], scopes: [scope], names: [name] }
    if (!besides) return [{ ...asking, gives }]
    const other = besides === 'nodeAddress' ? settingAddress(cluster, gap, name) : shared[besides]
    const joins = [{ ...asking, gives: {} }, other] as const
    return [...joins, { gap, joins, gives }]
  })
  return distinct(uses)
}

export function unfollowedPermissions(cluster: Cluster): GapUse[] {
  return [...groupBy(unfollowedRequests(cluster), ({ resource }) => resource)].flatMap(([resource, requests]) => {
    const reasons = distinct(requests.map(({ reason }) => reason)).join('; or ')
    const deed = requests.some(({ verbs }) => verbs.includes('get')) ? 'using' : 'writing'
    const what = `What comes of ${deed} ${resource} is not followed: ${reasons}.`
    return usesOf(cluster, { id: `permission:${resource}`, what, remedy: REMEDY }, requests)
  })
}

/** Rules often name what no server has: `pods/logs`, or the status of a resource without one. `endpoints/restricted` is OpenShift's. */
function isSlip(resource: string): boolean {
  const parent = entryFor(withoutSubresource(resource))
  const isMisspelt = CATALOGUE.some((entry) => distance(entry.resource, resource) === 1)
  return (!!parent && /\/(status|scale|restricted)$/.test(resource)) || isMisspelt
}

/** A later version may serve these. */
export function uncataloguedPermissions({ access }: Cluster): GapUse[] {
  const rules = [...access.written.values()].flat()
  const named = distinct(rules.flatMap((rule) => resourcesOf({ ...rule, urls: [] })))
  return named
    .filter((resource) => isUncatalogued(resource) && !isSlip(resource))
    .map((resource) => ({
      gap: {
        id: `permission:${resource}`,
        what: `No version of Kubernetes that Leakpath knows has ${resource}, so it is not known what comes of writing it.`,
        remedy: 'Take the permission away. If you know what it leads to, state that in an .acm file.',
      },
      requests: [{ verbs: WRITES, resource }],
      gives: { identities: [MASTERS] },
    }))
}
