// What an AppProject allows.

import { memoize } from '../../../collections'
import type { Cluster } from '../../cluster/cluster'
import type { Role } from '../../cluster/things'
import type { Field } from '../../manifests/field'
import { CLUSTER, splitResource } from '../../rbac/rules'
import { type Kinds, pluralOf } from '../controller'
import { appliableIn, partOf, partsIn } from '../parts'
import { isGlob, matchingAny, matchingGlob, textsIn } from '../patterns'
import type { Site } from '../site'

export const PROJECT_RESOURCE = 'appprojects.argoproj.io'
const THIS_CLUSTER = 'https://kubernetes.default.svc'

interface GroupKind {
  readonly group: string
  readonly kind: string
  readonly isNamed?: boolean
}

interface Limits {
  readonly allowed: readonly GroupKind[]
  readonly denied: readonly GroupKind[]
}

interface Destination {
  readonly server?: string
  readonly namespace: string
  readonly account?: string
}

export interface Project {
  readonly destinations: readonly Destination[]
  readonly accounts: readonly Destination[]
  readonly sourceNamespaces: readonly string[]
  readonly namespaced: Limits
  readonly clusterWide: Limits
}

const EVERY_KIND = [{ group: '*', kind: '*' }]
const NO_LIMITS = { allowed: EVERY_KIND, denied: [] }

/** As Argo CD makes it, where there is none. */
export const DEFAULT_PROJECT: Project = {
  destinations: [{ server: '*', namespace: '*' }],
  accounts: [],
  sourceNamespaces: [],
  namespaced: NO_LIMITS,
  clusterWide: NO_LIMITS,
}

function readKinds(list: Field): GroupKind[] {
  return list.items().map((each) => ({
    group: each.at('group').text() ?? '',
    kind: each.at('kind').name() ?? '',
    isNamed: !!each.at('name').text(),
  }))
}

function readDestinations(list: Field): Destination[] {
  return list.items().map((each) => ({
    server: each.at('server').name(),
    namespace: each.at('namespace').name() ?? '',
    account: each.at('defaultServiceAccount').name(),
  }))
}

export const PROJECTS: Kinds<Project> = {
  resources: [PROJECT_RESOURCE],
  isWhole: true,
  read(object) {
    const spec = object.at('spec')
    const allowed = readKinds(spec.at('namespaceResourceWhitelist'))
    return {
      destinations: readDestinations(spec.at('destinations')),
      accounts: readDestinations(spec.at('destinationServiceAccounts')),
      sourceNamespaces: textsIn(spec.at('sourceNamespaces')),
      // An empty list allows nothing, but is dropped whenever Argo CD writes the project back.
      namespaced: {
        allowed: allowed.length > 0 ? allowed : EVERY_KIND,
        denied: readKinds(spec.at('namespaceResourceBlacklist')),
      },
      clusterWide: {
        allowed: readKinds(spec.at('clusterResourceWhitelist')),
        denied: readKinds(spec.at('clusterResourceBlacklist')),
      },
    }
  },
}

/** Any name may be this cluster's, so only an address can show that a destination is another. */
function isHere({ server }: Destination): boolean {
  if (server === undefined) return true
  const addresses = [THIS_CLUSTER, `${THIS_CLUSTER}/`, `${THIS_CLUSTER}:443`, `${THIS_CLUSTER}.cluster.local`]
  return server.startsWith('!')
    ? matchingGlob(server.slice(1), [THIS_CLUSTER], []).length === 0
    : matchingGlob(server, addresses).length > 0
}

/** A pattern after `!` allows all that it does not match, and refuses what it does. */
function namespacesOf({ namespaces }: Site, destinations: readonly Destination[]): Set<string> {
  const here = destinations.filter(isHere)
  const denials = here.filter(({ namespace }) => namespace.startsWith('!'))
  const denied = new Set(
    denials.flatMap(({ server, namespace }) => (server ? matchingGlob(namespace.slice(1), namespaces, []) : [])),
  )
  const allowed =
    denials.length > 0
      ? namespaces
      : matchingAny(
          here.map(({ namespace }) => namespace),
          namespaces,
        )
  return new Set([...allowed].filter((name) => !denied.has(name)))
}

function resourcesWithin({ manifests }: Cluster, { allowed, denied }: Limits, among: readonly string[]): string[] {
  const groups = [...new Set(among.map((resource) => splitResource(resource)[0]))]
  const plurals = [...new Set(among.map((resource) => splitResource(resource)[1]))]
  const matching = (kinds: readonly GroupKind[], otherwise?: string[]): Set<string> =>
    new Set(
      kinds.flatMap(({ group, kind }) => {
        const inGroups = new Set(matchingGlob(group, groups, otherwise))
        const named = new Set(
          matchingGlob(kind.endsWith('*') && isGlob(kind) ? kind.toLowerCase() : pluralOf(kind), plurals, otherwise),
        )
        return among.filter((resource) => {
          const [ofGroup, plural] = splitResource(resource)
          return (
            inGroups.has(ofGroup) &&
            (named.has(plural) || manifests.controllers.customNames.get(resource)?.kind === kind)
          )
        })
      }),
    )
  // To refuse one name of a kind leaves all the others.
  const refused = matching(
    denied.filter(({ isNamed }) => !isNamed),
    [],
  )
  return [...matching(allowed)].filter((resource) => !refused.has(resource))
}

function allowsEveryKind({ allowed, denied }: Limits): boolean {
  return denied.length === 0 && allowed.some(({ group, kind }) => group === '*' && kind === '*')
}

export function isUnlimited(site: Site, { destinations, namespaced, clusterWide }: Project): boolean {
  return (
    [namespaced, clusterWide].every(allowsEveryKind) && namespacesOf(site, destinations).size === site.namespaces.length
  )
}

/** The accounts that are impersonated for its destinations. One without a namespace is of the destination's. */
export function impersonatedBy(site: Site, project: Project): string[] {
  const reached = namespacesOf(site, project.destinations)
  const accounts = project.accounts.filter(isHere).flatMap((entry) => {
    const { account = '' } = entry
    if (account.includes(':')) return account.replace(':', '/')
    return [...namespacesOf(site, [{ ...entry, namespace: entry.namespace || '*' }])]
      .filter((each) => reached.has(each))
      .map((each) => `${each}/${account}`)
  })
  return [...new Set(accounts)].filter((id) => site.cluster.accounts.find(id))
}

/** Gives the parts of an account's rights that a project allows, each with its scope. */
export function allowancesIn(site: Site): (name: string, project: Project, account: string) => [Role, string][] {
  const { cluster } = site
  // Many projects allow the same kinds.
  const resourcesFor = memoize((key: string) => {
    const [scope, limits] = JSON.parse(key) as ['namespaced' | 'clusterWide', Limits]
    return resourcesWithin(cluster, limits, appliableIn(cluster)[scope])
  })
  return (name, project, account) => {
    if (!project.destinations.some(isHere)) return []
    const id = `the rights of ${account} that the project ${name} allows`
    const [namespaced = [], clusterWide = []] = (['namespaced', 'clusterWide'] as const).map((scope) =>
      resourcesFor(JSON.stringify([scope, project[scope]])),
    )
    return [
      ...partsIn(cluster, account, namespacesOf(site, project.destinations), (held, scope) =>
        partOf(scope === CLUSTER ? id : `${id}, as bound in ${scope}`, held, namespaced),
      ),
      ...partsIn(cluster, account, new Set([CLUSTER]), (held) => partOf(`${id} outside namespaces`, held, clusterWide)),
    ]
  }
}
