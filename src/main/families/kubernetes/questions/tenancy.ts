import { namespaceIn, namespaceText, OTHER_NAMESPACE } from '../../../../shared/families/kubernetes/names'
import type { Aim, Tenancy } from '../../actors'
import type { Cluster } from '../cluster/cluster'
import { homeOf, namespacesOf, residentsOf, scopesOf, tenantsOf } from './tenants'

/** A cluster's namespaces, for their matrix and for the fixes of crossings. `actors` are those who may start. */
export function tenancyOf(cluster: Cluster, actors: ReadonlySet<string>): Tenancy {
  const isOwn = (namespace: string, actor: string): boolean => {
    const identity = cluster.identities.get(actor)
    return homeOf(cluster, identity) === namespace || scopesOf(cluster, identity).includes(namespace)
  }
  return {
    noun: 'namespace',
    aim: { reach: OTHER_NAMESPACE },
    tenants: () =>
      namespacesOf(cluster).map((name) => ({
        name,
        id: namespaceText(name),
        members: residentsOf(cluster, name).flatMap(({ id }) => (actors.has(id) ? id : [])),
        isOrdinary: tenantsOf(cluster).includes(name),
      })),
    aimsOf(part, sources): Aim[] {
      const name = namespaceIn(part)
      const names = part === OTHER_NAMESPACE ? namespacesOf(cluster) : name === undefined ? [] : [name]
      const foreign = names.filter((each) => !sources.some((source) => isOwn(each, source)))
      // A user's first namespace is their own, and a second one is still the crossing that is asked about.
      const asked = foreign.length === 0 && sources.length === 1 && name !== undefined ? names : foreign
      return asked.map((each) => ({ reach: namespaceText(each) }))
    },
  }
}
