// This folder fills `cluster.acm` in from a cluster. It holds facts alone: what an attacker can do with them is the model's.
import { FactList, type Facts, type Pattern, type Row } from '../../../../shared/model/facts'
import { distinct, groupBy, lazy, memoize, memoizeWeakly } from '../../collections'
import { computed, listable } from '../../views'
import { type Cluster, EVERYTHING } from '../cluster/cluster'
import { machineOf } from '../cluster/identities'
import {
  ANONYMOUS,
  BOOTSTRAPPERS,
  type BootstrapToken,
  bindingsIn,
  type Grant,
  type Identity,
  Index,
  type Role,
  type Thing,
} from '../cluster/things'
import { controllerRolesOf } from '../controllers/roles'
import { CLUSTER } from '../rbac/rules'
import { hasBefore, hasSince } from '../rbac/versions'
import { idsOf, pairs } from './pairs'
import { podContents } from './pods'
import { guardIn } from './roles'

/** By component. A list has the members that a set gains. */
export type Contents = Readonly<Record<string, Facts | readonly string[]>>

export { idsOf, pairs }

/** Also what the server grants without RBAC. */
export const rolesOf = memoizeWeakly((cluster: Cluster): Index<Role> => {
  const grants = [
    ...[...cluster.grants.values()].flat(),
    ...[...cluster.confined.values()].flatMap((each) => each.grants),
  ]
  return new Index([...cluster.roles.all, EVERYTHING, ...controllerRolesOf(cluster), ...grants.map(({ role }) => role)])
})

function boundIn(cluster: Cluster): Facts {
  const { identities, confined } = cluster
  const rowsOf = (id: string, grants: readonly Grant[]): Row[] => grants.map(({ role, scope }) => [id, role.id, scope])
  const members = lazy(() => {
    const bySubject = new Map<string, Identity[]>()
    for (const identity of identities.all)
      for (const subject of identity.subjects)
        if (!bySubject.get(subject)?.push(identity)) bySubject.set(subject, [identity])
    return bySubject
  })
  const all = lazy(() => [
    ...[...cluster.grants.values()].flat(),
    ...[...confined].flatMap(([subject, { grants }]) => grants.map((grant) => ({ ...grant, subject }))),
  ])
  const byScope = lazy(() => groupBy(all(), ({ scope }) => scope))
  const byRole = lazy(() => groupBy(all(), ({ role }) => role.id))
  const inScope = memoize((scope: string) => groupBy(byScope().get(scope) ?? [], ({ role }) => role.id))
  const grantsFitting = ([, role, scope]: Pattern): readonly Grant[] => {
    if (scope === undefined) return (role === undefined ? all() : byRole().get(role)) ?? []
    return (role === undefined ? byScope().get(scope) : inScope(scope).get(role)) ?? []
  }
  const ownGrants = (id: string): readonly Grant[] => {
    const identity = identities.find(id)
    return identity ? cluster.grantsOf(identity) : []
  }
  return listable(
    ([id = '', role, scope]) => ownGrants(id).some((grant) => grant.role.id === role && grant.scope === scope),
    (pattern) =>
      pattern[0] === undefined
        ? grantsFitting(pattern).flatMap((grant) =>
            (members().get(grant.subject) ?? []).flatMap(({ id }) => rowsOf(id, [grant])),
          )
        : rowsOf(pattern[0], ownGrants(pattern[0])),
    (pattern) =>
      pattern[0] === undefined
        ? grantsFitting(pattern).reduce((sum, { subject }) => sum + (members().get(subject)?.length ?? 0), 0)
        : ownGrants(pattern[0]).length,
  )
}

function takenIn(cluster: Cluster): Facts {
  const all = lazy(() => cluster.takenNames().map(({ resource, scope, name }): Row => [resource, scope, name]))
  const byResource = lazy(() => groupBy(all(), ([resource]) => resource))
  const candidates = ([resource]: Pattern): readonly Row[] =>
    resource === undefined ? all() : (byResource().get(resource) ?? [])
  return listable(
    ([resource = '', scope = '', name = '']) => cluster.isTaken(resource, scope, name),
    candidates,
    (pattern) => candidates(pattern).length,
  )
}

function circumstancesOf({ manifests, settings: { versions }, hostVolumes }: Cluster): string[] {
  const has = (kind: string): boolean => manifests.webhooks.some((each) => each.kind === kind)
  return Object.entries({
    execByGet: hasBefore(versions, 35),
    legacySigner: hasBefore(versions, 22),
    freeHostVolume: hostVolumes.free.length > 0,
    admissionPolicies: hasSince(versions, 36) || has('MutatingAdmissionPolicy'),
    nodesNameOthers: hasBefore(versions, 31),
    policyBinding: has('MutatingAdmissionPolicyBinding'),
    validatingPolicies: hasSince(versions, 30),
    validatingPolicyBinding: has('ValidatingAdmissionPolicyBinding'),
  }).flatMap(([name, holds]) => (holds ? name : []))
}

function identitiesOf({ users, groups }: Cluster, token: BootstrapToken): string[] {
  const isIn = ({ id, name, subjects }: Identity): boolean =>
    id === BOOTSTRAPPERS || (token.groups?.includes(name) ?? subjects.includes(BOOTSTRAPPERS))
  return idsOf([...groups.all.filter(isIn), ...users.named(token.user)])
}

/** What the defaults give to a request without a credential, they give to everyone. */
function anonymousWithRights(cluster: Cluster): string[] {
  return cluster
    .grantsOf(cluster.users.get(ANONYMOUS))
    .every(({ role }) => role.name === 'system:public-info-viewer' && role.clauses.every(({ isBuiltIn }) => isBuiltIn))
    ? []
    : [ANONYMOUS]
}

export const contentsOf = memoizeWeakly((cluster: Cluster): Contents => {
  const { identities, namespaces, bindings, pods, tokens, bootstrapTokens, nodes, groups } = cluster
  const roles = rolesOf(cluster)
  const objects = new Index<Thing>(
    [identities, namespaces, roles, bindings, pods, tokens, bootstrapTokens].flatMap(
      ({ all }): readonly Thing[] => all,
    ),
  )
  const ruleNames = distinct(roles.all.flatMap(({ clauses }) => clauses.flatMap(({ names }) => names)))
  return {
    ...guardIn(roles),
    ...podContents(cluster),
    Given: circumstancesOf(cluster),
    AnonymousUser: anonymousWithRights(cluster),
    Object: idsOf(objects.all),
    Identity: idsOf(identities.all),
    Account: idsOf(cluster.accounts.all),
    User: idsOf(cluster.users.all),
    Group: idsOf(groups.all),
    Bootstrapping: idsOf(groups.all.filter(({ subjects }) => subjects.includes(BOOTSTRAPPERS))),
    Node: idsOf(nodes.all),
    ControlPlane: idsOf(nodes.all.filter(({ isControlPlane }) => isControlPlane)),
    Role: idsOf(roles.all),
    Writable: idsOf(cluster.roles.all),
    Aggregating: idsOf(roles.all.filter(({ isAggregating }) => isAggregating)),
    Binding: idsOf(bindings.all),
    Token: idsOf(tokens.all),
    BootstrapSecret: idsOf(bootstrapTokens.all),
    bootstrapsAs: pairs(bootstrapTokens, (token) => identitiesOf(cluster, token)),
    Scope: idsOf(namespaces.all),
    Namespace: idsOf(namespaces.all),
    Existing: [CLUSTER, ...idsOf(objects.all).filter((id) => cluster.existing.has(id))],
    Name: [
      ...[...objects.all, ...cluster.takenNames()].map(({ name }) => name),
      ...nodes.all.map(machineOf),
      ...ruleNames,
    ],
    bound: boundIn(cluster),
    resourceOf: pairs(objects, ({ resource }) => [resource]),
    scopeOf: pairs(objects, ({ scope }) => [scope]),
    nameOf: pairs(objects, ({ name }) => [name]),
    bindingsIn: computed(([scope = '']) => bindingsIn(scope)),
    roleOf: pairs(bindings, ({ role }) => [role.id]),
    accountOf: pairs(new Index([...tokens.all, ...pods.all]), ({ account }) => [account]),
    taken: takenIn(cluster),
    confined: new FactList([...cluster.confined].map(([id, { actor }]) => [actor, id])),
  }
})
