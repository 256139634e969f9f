import type { Fact } from '../../../../shared/model/model'
import { trustAssumptions } from '../../../../shared/model/trust'
import { inWords, plural } from '../../../../shared/reports/words'
import { distinct, groupBy, memoizeWeakly } from '../../collections'
import { stepAssumptions } from '../catalogue/assumptions'
import type { Cluster } from '../cluster/cluster'
import { idOf } from '../cluster/things'
import { controllerAssumptions } from '../controllers/answers'
import { isDangling } from '../gaps/unlisted'
import type { Written } from '../manifests/objects'
import { placeOf } from '../manifests/read'
import { hasClusterAdmin } from '../rbac/defaults'
import { CLUSTER } from '../rbac/rules'
import { MAINTAINED } from '../rbac/versions'
import type { Goal } from './goal'
import type { Scenario } from './scenario'
import { isIn } from './uses'

const MOST_CLASHES = 10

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
    'The cluster has no other roles, bindings, controllers or token Secrets, and the attacker knows every name.',
    ...stepAssumptions(cluster),
    ...controllerAssumptions(cluster),
    !excludedCommands.includes('escape') &&
      `A privileged or hostPath pod leads to its node, unless its namespace has a Pod Security label against it. ${
        manifests.nodes.length > 0
          ? 'A pod may be put on any node'
          : 'No nodes are listed, so that may be a control-plane node'
      } (--exclude escape).`,
    'What admission policies refuse, and what other authorisers allow, is left out.',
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

/** What is odd about the input, whatever is asked. */
export const inputWarnings = memoizeWeakly((cluster: Cluster): string[] => {
  const { manifests, access, existing } = cluster
  const dangles = isDangling(cluster)
  const missing = distinct(
    access.bindings.flatMap((binding) =>
      !existing.has(binding.role.id) && !binding.isBuiltIn && dangles(binding) ? binding.role.id : [],
    ),
  )
  const unborn = distinct(
    access.bindings.flatMap(({ subjects }) =>
      subjects.flatMap(({ id, isBuiltIn }) => (!isBuiltIn && cluster.accounts.find(id) && !existing.has(id) ? id : [])),
    ),
  )
  return [
    ...manifests.warnings,
    ...clashesIn(cluster),
    ...(missing.length > 0
      ? [
          `Bound, but not among the listed roles: ${inWords(missing)}. The bindings grant nothing until those are created.`,
        ]
      : []),
    ...(unborn.length > 0
      ? [
          `Bound, but not among the listed accounts: ${inWords(unborn)}. Routes through them open once they are created.`,
        ]
      : []),
  ]
})

/** A question about a permission on Secrets is easily taken for one about their values. */
export function mountWarnings(facts: readonly Fact[], goals: readonly Goal[]): string[] {
  const running = new Set(facts.flatMap((fact) => (isIn(fact, 'Running') ? fact.row : [])))
  const [mounted] = goals.flatMap(({ wanted }) =>
    wanted?.resource === 'secrets' && running.has(wanted.scope) ? wanted.scope : [],
  )
  return mounted
    ? [
        `A pod of the attacker's can mount any Secret in ${mounted}, which takes no permission on Secrets. To count that too, ask with --reach namespace:${mounted}.`,
      ]
    : []
}
