// The built-in permissions whose effect no step follows, and those that the catalogue lacks.

import { distance } from 'fastest-levenshtein'
import { distinct, groupBy } from '../../collections'
import { CATALOGUE, entryFor, isUncatalogued } from '../catalogue'
import { type UnfollowedRequest, unfollowedRequests } from '../catalogue/requests'
import type { Cluster } from '../cluster/cluster'
import { MASTERS } from '../cluster/things'
import { withoutSubresource } from '../cluster/vocabulary'
import { resourcesOf } from '../rbac/rules'
import { type Gains, type GapUse, WRITES } from './use'
import { watchersIn } from './watchers'

const REMEDY = 'Take the permission away, or limit it with resourceNames.'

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
