// The built-in permissions whose effect no step follows, and those that the catalogue lacks.

import { distinct, groupBy } from '../../collections'
import { isUncatalogued } from '../catalogue'
import { type UnfollowedRequest, unfollowedRequests } from '../catalogue/requests'
import type { Cluster } from '../cluster/cluster'
import { MASTERS } from '../cluster/things'
import { resourcesOf } from '../rbac/rules'
import { type Gains, type GapUse, WRITES } from './use'
import { watchersIn } from './watchers'

const REMEDY =
  'Take the permission away, or limit it with resourceNames. If you know what it leads to, state that in an .acm file.'

function gainsOf(cluster: Cluster, { worst, scope, name, pods }: UnfollowedRequest): Gains {
  switch (worst) {
    case 'everything':
      return { identities: [MASTERS] }
    case 'namespace':
      return { podsIn: [scope] }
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

export function unfollowedPermissions(cluster: Cluster): GapUse[] {
  return [...groupBy(unfollowedRequests(cluster), ({ resource }) => resource)].flatMap(([resource, requests]) => {
    const reasons = distinct(requests.map(({ reason }) => reason)).join('; or ')
    const what = `What comes of writing ${resource} is not followed: ${reasons}.`
    const gap = { id: `permission:${resource}`, what, remedy: REMEDY }
    return requests.map((request) => ({
      gap,
      requests: [{ verbs: request.verbs, resource, orCreates: request.isCreatable }],
      scopes: [request.scope],
      names: [request.name],
      gives: gainsOf(cluster, request),
    }))
  })
}

/** A subresource may run something on a mere `get`, as `pods/exec` did. */
export function uncataloguedPermissions({ access }: Cluster): GapUse[] {
  const named = distinct([...access.written.values()].flat().flatMap((rule) => resourcesOf({ ...rule, urls: [] })))
  return named.filter(isUncatalogued).map((resource) => ({
    gap: {
      id: `permission:${resource}`,
      what: `No version of Kubernetes that Leakpath knows has ${resource}, so it is not known what a permission on it gives.`,
      remedy: `Correct the rule if that is a misspelling. ${REMEDY}`,
    },
    requests: [{ verbs: resource.includes('/') ? [...WRITES, 'get'] : WRITES, resource }],
    gives: { identities: [MASTERS] },
  }))
}
