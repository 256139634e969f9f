// A controller that acts within limits lends only a part of its rights. Such a part is a role that nobody is bound to.

import { distinct, groupBy, memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { bindingsIn, type Clause, Role, rolesIn } from '../cluster/things'
import { vocabularyOf } from '../cluster/vocabulary'
import { worksInNamespace } from '../rbac/cluster-wide'
import { CLUSTER, type Rule, splitResource } from '../rbac/rules'

/** What it takes to keep objects as they are written somewhere else. */
export const APPLYING = ['create', 'update', 'patch', 'delete']

const CONSTRAINTS = 'securitycontextconstraints.security.openshift.io'
/** These are asked about, but are no objects that could be applied. */
const NO_OBJECTS = /^(users|groups|bindings|signers\..*|[^.]*\.auth(entication|orization)\.k8s\.io)$|\*|^url:/

export function roleWith(id: string, rules: readonly Omit<Rule, 'urls'>[]): Role {
  const role = new Role(CLUSTER, id, id)
  role.clauses = rules.map((rule): Clause => ({ ...rule, urls: [], owner: id, isBuiltIn: true }))
  return role
}

/** The resources that an object can be of. A custom one without a definition may be of either scope. */
export const appliableIn = memoizeWeakly((cluster: Cluster) => {
  const { customResources, customNames, names } = cluster.manifests.controllers
  const all = distinct([...vocabularyOf(cluster).kinds, ...customResources, ...names.keys()]).filter(
    (resource) => !NO_OBJECTS.test(resource),
  )
  const isBuiltIn = (resource: string): boolean => /^[^.]*$|^[^.]*\.[^.]*$|\.k8s\.io$/.test(resource)
  const isClusterWide = (resource: string): boolean | undefined =>
    customNames.get(resource)?.isClusterWide ??
    (isBuiltIn(resource) ? !worksInNamespace('create', resource) : undefined)
  return {
    namespaced: all.filter((resource) => isClusterWide(resource) !== true),
    clusterWide: all.filter((resource) => isClusterWide(resource) !== false),
  }
})

function rulesWithin(
  held: readonly Role[],
  verbs: readonly string[],
  resources: readonly string[],
): Omit<Rule, 'urls'>[] {
  const found = resources.flatMap((resource) =>
    verbs.flatMap((verb) => {
      const clauses = held.flatMap((role) => role.concerning(verb, resource))
      const isNamed = clauses.every(({ names }) => names.length > 0)
      const [group, plural] = splitResource(resource)
      const names = isNamed ? distinct(clauses.flatMap((clause) => clause.names)) : []
      return clauses.length > 0 ? { verb, group, plural, names } : []
    }),
  )
  return [...groupBy(found, ({ verb, group, names }) => `${verb} ${group} ${names}`).values()].flatMap((alike) =>
    alike.slice(0, 1).map(({ verb, group, names }) => ({
      verbs: [verb],
      groups: [group],
      resources: alike.map(({ plural }) => plural),
      names,
    })),
  )
}

/**
 * What the held roles allow of these verbs on these resources. The guard on granting judges the controller, so where
 * it writes bindings or roles, its `bind` and `escalate` count, and it may bind what it holds. OpenShift judges
 * it too, as the sender of a pod.
 */
export function partOf(
  id: string,
  held: readonly Role[],
  resources: readonly string[],
  verbs: readonly string[] = APPLYING,
): Role {
  const roles = [rolesIn(CLUSTER), rolesIn('')]
  const grants = verbs.includes('create')
  const binds = grants && [bindingsIn(CLUSTER), bindingsIn('')].some((each) => resources.includes(each))
  const own = (binds ? held : []).map(({ resource, name }) => {
    const [group, plural] = splitResource(resource)
    return { verbs: ['bind'], groups: [group], resources: [plural], names: [name] }
  })
  return roleWith(id, [
    ...rulesWithin(held, verbs, resources),
    ...rulesWithin(held, ['bind'], binds ? roles : []),
    ...rulesWithin(
      held,
      ['escalate'],
      roles.filter((each) => grants && resources.includes(each)),
    ),
    ...rulesWithin(held, ['use'], grants && resources.includes('pods') ? [CONSTRAINTS] : []),
    ...own,
  ])
}

/** For each of the namespaces, the parts of an account's rights that count there. */
export function partsIn(
  cluster: Cluster,
  account: string,
  namespaces: ReadonlySet<string>,
  part: (held: readonly Role[], scope: string) => Role,
): [Role, string][] {
  const identity = cluster.identities.find(account)
  const grants = groupBy(identity ? cluster.grantsOf(identity) : [], ({ scope }) => scope)
  return [...grants].flatMap(([scope, own]): [Role, string][] => {
    if (scope !== CLUSTER && !namespaces.has(scope)) return []
    const role = part(distinct(own.map((grant) => grant.role)), scope)
    if (role.clauses.every(({ verbs }) => verbs[0] === 'bind' || verbs[0] === 'use')) return []
    return (scope === CLUSTER ? [...namespaces] : [scope]).map((namespace) => [role, namespace])
  })
}
