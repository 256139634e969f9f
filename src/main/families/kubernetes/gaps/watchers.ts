// The rule for controllers that are not known: whoever writes a custom resource may, at worst, act as an account that watches it.

import type { Gap } from '../../../../shared/api/gaps'
import { inWords } from '../../../../shared/reports/words'
import { distinct, groupBy, memoize, memoizeWeakly } from '../../collections'
import { isBuiltInGroup } from '../catalogue'
import type { Cluster } from '../cluster/cluster'
import { type Clause, type Grant, isDefaultGrant, type Role } from '../cluster/things'
import { withoutSubresource } from '../cluster/vocabulary'
import { isDescribed } from '../controllers/answers'
import { accountsNamedBy } from '../manifests/unseen-pods'
import { CLUSTER, concerns, resourcesOf, splitResource, URL_PREFIX } from '../rbac/rules'
import { type GapUse, WRITES } from './use'

/** A controller that polls only lists. */
const WATCHES = ['watch', 'list']
/** Every editor has these roles, so what is aggregated into them says nothing of who is a controller. */
const ROLES_FOR_PEOPLE = ['view', 'edit', 'admin']

export interface Watcher {
  readonly account: string
  readonly scope: string
  /** Without a subresource. */
  readonly resource: string
}

function isCustom(resource: string): boolean {
  const [group] = splitResource(resource)
  return !resource.startsWith(URL_PREFIX) && group !== '*' && !isBuiltInGroup(group)
}

/** Those that a rule names, with `*.GROUP` for the others of a group, and those that the input declares. */
const customResources = memoizeWeakly(({ access, manifests }: Cluster): string[] => {
  const named = distinct([...access.written.values()].flat().flatMap(resourcesOf))
  const hasWideRule = [...access.written.values()]
    .flat()
    .some(({ isBuiltIn, groups }) => !isBuiltIn && groups.includes('*'))
  // A declared one that no rule names can be written only by a rule for every group.
  const declared = hasWideRule ? manifests.controllers.customResources : []
  return distinct([...named, ...declared]).filter((each) => isCustom(each) && !each.endsWith('/finalizers'))
})

/**
 * An account watches what a role of its own lets it watch by the group's name. One that may watch anything, such as an
 * operator that is bound to cluster-admin, counts where it runs a workload or the input declares the resource.
 */
export const watchersIn = memoizeWeakly((cluster: Cluster): Watcher[] => {
  const kinds = distinct(customResources(cluster).map(withoutSubresource))
  if (kinds.length === 0) return []
  const running = new Set([
    ...cluster.pods.all.map(({ account }) => account),
    ...cluster.manifests.unseenPods.flatMap((pods) => accountsNamedBy(pods, cluster.settings.namespace)),
  ])
  const declared = cluster.manifests.controllers.customResources
  const watchedBy = memoize((role: Role) => {
    const clauses = role.clauses.filter(({ groups }) => groups.some((group) => group === '*' || !isBuiltInGroup(group)))
    const isOwn = ({ groups }: Clause): boolean =>
      !groups.includes('*') && !(role.scope === CLUSTER && ROLES_FOR_PEOPLE.includes(role.name))
    return (clauses.length > 0 ? kinds : []).flatMap((resource) => {
      const watching = clauses.filter((clause) => WATCHES.some((verb) => concerns(clause, verb, resource)))
      return watching.length > 0 ? { resource, isNamed: watching.some(isOwn) } : []
    })
  })
  const isOfAccounts = (grant: Grant): boolean => !!grant.binding && !isDefaultGrant(grant)
  return cluster.accounts.all
    .filter(({ id }) => cluster.existing.has(id))
    .flatMap((account) =>
      cluster
        .grantsOf(account)
        .filter(isOfAccounts)
        .flatMap(({ role, scope }) =>
          watchedBy(role)
            .filter(
              ({ resource, isNamed }) =>
                isNamed || running.has(account.id) || (scope === CLUSTER && declared.has(resource)),
            )
            .map(({ resource }) => ({ account: account.id, scope, resource })),
        ),
    )
})

function gapOf(group: string, watchers: readonly Watcher[]): Gap {
  const accounts = distinct(watchers.map(({ account }) => account))
  return {
    id: `controller:${group}`,
    what: `Custom resources of ${group} can be written, and ${inWords(accounts)} ${accounts.length > 1 ? 'watch' : 'watches'} them. What a controller does with its own rights for whoever writes them is not known.`,
    remedy: 'Describe the controller as steps in an .acm file, and give that with the input.',
  }
}

/** `described` are the resources that the user's own steps are about. */
export function unknownControllers(cluster: Cluster, described: ReadonlySet<string>): GapUse[] {
  const parts = groupBy(customResources(cluster), withoutSubresource)
  const writes = memoize((resource: string) => ({ verbs: WRITES, resource }))
  const unknownParts = ({ account, resource }: Watcher): string[] =>
    distinct([resource, ...(parts.get(resource) ?? [])]).filter((part) => !isDescribed(cluster, part, account))
  const unknown = watchersIn(cluster).filter((each) => !described.has(each.resource) && unknownParts(each).length > 0)
  return [...groupBy(unknown, ({ resource }) => splitResource(resource)[0])].flatMap(([group, watchers]) => {
    const gap = gapOf(group, watchers)
    return Array.from(groupBy(watchers, ({ account, scope }) => `${account} ${scope}`).values(), (own): GapUse => {
      const { account, scope } = own[0] as Watcher
      const requests = distinct(own.flatMap(unknownParts)).map(writes)
      return { gap, requests, ...(scope !== CLUSTER && { scopes: [scope] }), gives: { identities: [account] } }
    })
  })
}
