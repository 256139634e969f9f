// Wildcards written out, so that what a cut takes away can be counted.

import { memoize, memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { vocabularyOf } from '../cluster/vocabulary'
import { rulesOf } from '../rbac/notation'
import { concerns, type Permission, URL_PREFIX } from '../rbac/rules'

const USUAL_VERBS = ['get', 'list', 'watch', 'create', 'update', 'patch', 'delete', 'deletecollection']

const resourcesMatching = memoizeWeakly((cluster: Cluster) =>
  memoize((resource: string): string[] => {
    if (!resource.includes('*') || resource.startsWith(URL_PREFIX)) return [resource]
    const rules = rulesOf({ verbs: ['*'], resources: [resource], names: [] })
    const known = [...vocabularyOf(cluster).resources].filter(
      (each) => !each.includes('*') && rules.some((rule) => concerns(rule, '*', each)),
    )
    return known.length > 0 ? known : [resource]
  }),
)

/** A `*` stands for the eight usual verbs, or for the resources that Kubernetes or some rule names. */
export function spelledOut(cluster: Cluster, { verb, resource, name }: Permission): Permission[] {
  const verbs = verb === '*' && !resource.startsWith(URL_PREFIX) ? USUAL_VERBS : [verb]
  return resourcesMatching(cluster)(resource).flatMap((each) =>
    verbs.map((one) => ({ verb: one, resource: each, name })),
  )
}
