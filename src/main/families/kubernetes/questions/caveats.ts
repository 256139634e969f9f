import { NAMESPACE_NAME } from '../../../../shared/families/kubernetes/names'
import type { Fact } from '../../../../shared/model/model'
import { trustAssumptions } from '../../../../shared/model/trust'
import { inWords, plural } from '../../../../shared/reports/words'
import { distinct, groupBy, memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { isCalled } from '../cluster/pods'
import { idOf, NEW } from '../cluster/things'
import { POD_RESOURCES, type Written } from '../manifests/objects'
import { placeOf } from '../manifests/read'
import { rolesOf } from '../model/contents'
import { hasClusterAdmin } from '../rbac/defaults'
import { CLUSTER } from '../rbac/rules'
import { hasBefore, MAINTAINED } from '../rbac/versions'
import type { Goal } from './goal'
import type { Scenario } from './scenario'
import { isIn } from './uses'

const MOST_CLASHES = 10
const BUILT_IN_GROUP = /^(|\*|apps|batch|policy|extensions|autoscaling|.*\.k8s\.io)$/

export function countWithoutNamespace({ manifests }: Cluster): number {
  const objects = [...manifests.roles, ...manifests.bindings, ...manifests.accounts, ...manifests.pods]
  return objects.filter(({ kind, namespace }) => namespace === undefined && !kind.startsWith('Cluster')).length
}

export function assumptions({ cluster, conditions, excludedCommands, trusted }: Scenario): string[] {
  const { manifests, settings } = cluster
  const { exclude = [], cutRules = [], addRules = [] } = conditions
  const homeless = countWithoutNamespace(cluster)
  return [
    cluster.hasDefaultsAdded &&
      (hasClusterAdmin(manifests.roles)
        ? 'The input has only a part of the default roles and bindings, so the others were added.'
        : 'The input has no cluster-admin, so the default roles, bindings and controller accounts were added.'),
    homeless > 0 &&
      `${plural(homeless, 'object')} without a namespace ${homeless === 1 ? 'is' : 'are'} read into ${settings.namespace} (--namespace).`,
    settings.versions === MAINTAINED
      ? `What any version from 1.${MAINTAINED.oldest} on allows is allowed (--kube-version).`
      : `The version is 1.${settings.versions.oldest}.`,
    'The cluster has no other roles, bindings, pods or token Secrets. Each workload has a running pod, and the attacker knows every name.',
    !excludedCommands.includes('escape') &&
      `A privileged or hostPath pod leads to its node, unless its namespace has a Pod Security label against it. ${
        manifests.nodes.length > 0
          ? 'A pod may be put on any node'
          : 'No nodes are listed, so that may be a control-plane node'
      } (--exclude escape).`,
    'What admission policies refuse, other authorisers, and operators that act on custom resources are left out.',
    settings.subjects.length > 0 &&
      `Taken to exist, even if the manifests do not say so: ${settings.subjects.join(', ')} (--subject).`,
    ...addRules.map((rule) => `Added: ${rule}`),
    ...exclude.map((name) => `${name} is left out.`),
    ...trustAssumptions(trusted),
    ...cutRules.map((rule) => `Taken out: ${rule}`),
  ].filter((each) => each !== false)
}

function contentOf(object: Written): string {
  return JSON.stringify(object, (key, value) => {
    const saysWhere = (key === 'namespace' || key === 'isLive') && value === object[key]
    if (key === 'span' || saysWhere) return undefined
    return value instanceof Map ? [...value].sort() : value
  })
}

function clashesIn(cluster: Cluster): string[] {
  const { roles, bindings, accounts, pods, secrets, namespaces } = cluster.manifests
  const idFor = (object: Written): string =>
    idOf(object.kind, /^(Cluster|Namespace)/.test(object.kind) ? CLUSTER : cluster.scopeOf(object), object.name)
  const clashes = [
    ...groupBy<string, Written>([...roles, ...bindings, ...accounts, ...pods, ...secrets, ...namespaces], idFor),
  ].filter(
    ([id, copies]) => copies.length > 1 && !id.endsWith('(generated)') && new Set(copies.map(contentOf)).size > 1,
  )
  return [
    ...clashes
      .slice(0, MOST_CLASHES)
      .map(
        ([id, copies]) =>
          `${id} is written differently at ${inWords(copies.flatMap(({ span }) => (span ? placeOf(span) : [])))}. A cluster keeps one, but all count here.`,
      ),
    ...(clashes.length > MOST_CLASHES
      ? [`${plural(clashes.length - MOST_CLASHES, 'more name')} belong to different objects.`]
      : []),
  ]
}

/** Signs that a binding and the account that it is meant for have ended up in different namespaces. */
function straysIn({ manifests, accounts, namespaces, settings, scopeOf }: Cluster): string[] {
  const declared = new Set(manifests.accounts.map((each) => `${scopeOf(each)}/${each.name}`))
  const [stray] = manifests.accounts
    .filter(({ namespace }) => namespace === undefined)
    .flatMap(({ name }) => accounts.named(name))
    .filter(({ id, name }) => name !== 'default' && !declared.has(id))
    .filter(({ scope, name }) =>
      manifests.bindings.some(({ subjects }) =>
        subjects.some((each) => each.name === name && each.namespace === scope),
      ),
    )
  const odd = namespaces.all.map(({ id }) => id).filter((id) => id !== NEW && !NAMESPACE_NAME.test(id))
  return [
    ...(stray
      ? [
          `A binding names ${stray.id}, but the account ${stray.name} was read into ${settings.namespace}. Ways through it are missed without --namespace ${stray.scope}.`,
        ]
      : []),
    ...(odd.length > 0
      ? [`No namespace can be called ${inWords(odd)}. Fill in placeholders first, or ways through them are missed.`]
      : []),
  ]
}

/** What is odd about the input, whatever is asked. */
export const inputWarnings = memoizeWeakly((cluster: Cluster): string[] => {
  const { manifests, access, existing } = cluster
  const missing = [
    ...new Set(
      access.bindings.filter(({ role, isBuiltIn }) => !isBuiltIn && !existing.has(role.id)).map(({ role }) => role.id),
    ),
  ]
  const unborn = distinct(
    access.bindings.flatMap(({ subjects }) =>
      subjects.flatMap(({ id, isBuiltIn }) => (!isBuiltIn && cluster.accounts.find(id) && !existing.has(id) ? id : [])),
    ),
  )
  return [
    ...manifests.warnings,
    ...clashesIn(cluster),
    ...straysIn(cluster),
    ...(missing.length > 0 ? [`Bound, but not in the input, and so taken to grant nothing: ${inWords(missing)}.`] : []),
    ...(unborn.length > 0
      ? [`Bound, but not among the listed accounts: ${inWords(unborn)}. Ways through them open once they are created.`]
      : []),
    ...(manifests.roles.length + manifests.bindings.length === 0 ? ['The input has no roles or bindings.'] : []),
    ...(!cluster.hasDefaultsAdded && manifests.pods.length === 0
      ? ['The input lists no pods or workloads, so ways through those that are running are not seen.']
      : []),
  ]
})

/** What lies just outside the model, for a run that has derived these facts and met no goal. */
export function frailties(cluster: Cluster, facts: readonly Fact[], goals: readonly Goal[]): string[] {
  const membersOf = (set: string): Set<string> => new Set(facts.flatMap((fact) => (isIn(fact, set) ? fact.row : [])))
  const [ids, entered, running] = ['Acting', 'Entered', 'Running'].map(membersOf) as [
    Set<string>,
    Set<string>,
    Set<string>,
  ]
  const team = [...ids].flatMap((id) => cluster.identities.find(id) ?? [])
  const held = [
    ...team.flatMap((identity) =>
      cluster.grantsOf(identity).map(({ role, scope }) => ({ id: identity.id, role, scope })),
    ),
    ...facts
      .filter((fact) => isIn(fact, 'sharedWithRules'))
      .map(({ row: [role = '', scope = ''] }) => ({ id: team[0]?.id, role: rolesOf(cluster).get(role), scope })),
  ]
  const open = cluster.pods.all.filter(({ id, opening, account }) => opening && ids.has(account) && !entered.has(id))
  const connecting = hasBefore(cluster.settings.versions, 35) ? ['create', 'get'] : ['create']
  const entries = [
    ...['pods/exec', 'pods/attach'].map((resource) => [connecting, resource] as const),
    [['get', 'create'], 'nodes/proxy'] as const,
    ...Object.values(POD_RESOURCES).map((resource) => [['update', 'patch'], resource] as const),
  ]
  const isUnlisted = (name: string): boolean =>
    !cluster.nodes.find(`node:${name}`) && !cluster.pods.all.some((pod) => pod.name === name || isCalled(pod, name))
  const enters = entries.flatMap(([verbs, resource]) => {
    const holder = held.find(({ role, scope }) =>
      verbs
        .flatMap((verb) => role.concerning(verb, resource))
        .some(({ names }) =>
          names.length === 0 ? scope === CLUSTER || cluster.pods.within(scope).length === 0 : names.some(isUnlisted),
        ),
    )
    return holder ? { id: holder.id, resource } : []
  })
  const mounted = goals.flatMap(({ wanted }) =>
    wanted?.resource === 'secrets' && running.has(wanted.scope) ? wanted.scope : [],
  )
  const groups = new Set(
    distinct(held.map(({ role }) => role)).flatMap(({ clauses }) =>
      clauses
        .filter(({ verbs }) => ['create', 'update', 'patch', '*'].some((verb) => verbs.includes(verb)))
        .flatMap((clause) => clause.groups),
    ),
  )
  const custom = [...groups].filter((group) => !BUILT_IN_GROUP.test(group) && group !== NEW)
  return [
    ...open
      .slice(0, 3)
      .map(
        ({ id, opening, account }) =>
          `${id} runs as ${account} and ${opening}. Whoever is inside it, and does not just hold its token, can escape to the node.`,
      ),
    ...(enters[0]
      ? [
          `${enters[0].id} could get into pods that the input does not list, by ${inWords(enters.map(({ resource }) => resource))}.`,
        ]
      : []),
    ...(mounted[0]
      ? [`A pod of the attacker's can mount any Secret in ${mounted[0]}, which takes no permission on Secrets.`]
      : []),
    ...(custom.length > 0
      ? [
          `Custom resources of ${inWords(custom)} can be written. An operator that acts on them does so with its own rights.`,
        ]
      : []),
  ]
}
