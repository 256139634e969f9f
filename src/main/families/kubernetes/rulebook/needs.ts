// What the manifests show of the needs of a rule's holders and of a namespace's workloads.

import { distinct, groupBy, memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { identityOf } from '../cluster/identities'
import { ACCOUNTS, type Clause, type Grant, type Pod } from '../cluster/things'
import { withoutSubresource } from '../cluster/vocabulary'
import { CLUSTER, resourcesOf } from '../rbac/rules'

const grantsByRole = memoizeWeakly(({ grants }: Cluster) => groupBy([...grants.values()].flat(), ({ role }) => role))

/** Through its own role, or one that aggregates it. */
export function holdersOf(cluster: Cluster, clause: Clause): Grant[] {
  const grants = [...grantsByRole(cluster)].flatMap(([role, own]) => (role.clauses.includes(clause) ? own : []))
  return [...new Map(grants.map((grant) => [`${grant.scope} ${grant.subject}`, grant])).values()]
}

/** The namespace of an account, or of the group of its accounts. */
export function homeOf({ existing }: Cluster, subject: string): string | undefined {
  const home = subject.startsWith(`${ACCOUNTS}:`) ? subject.slice(ACCOUNTS.length + 1) : identityOf(subject).scope
  return home !== CLUSTER && existing.has(home) ? home : undefined
}

function namesUsedBy(cluster: Cluster, { subject, scope }: Grant, resource: string): string[] {
  const overlaps = (other: { scope: string }): boolean =>
    [scope, other.scope].includes(CLUSTER) || scope === other.scope
  const kind = withoutSubresource(resource)
  const inRules = (cluster.grants.get(subject) ?? [])
    .filter(overlaps)
    .flatMap(({ role }) => role.clauses)
    .filter(
      (clause) => clause.names.length > 0 && resourcesOf(clause).some((each) => withoutSubresource(each) === kind),
    )
    .flatMap(({ names }) => names)
  const pods = kind === 'secrets' ? cluster.pods.within(identityOf(subject).scope) : []
  return [
    ...inRules,
    ...pods.filter((pod) => pod.account === subject && overlaps(pod)).flatMap(({ secrets }) => secrets),
  ]
}

/**
 * The objects that the holders are seen to use: those that their other rules name, and the Secrets that their workloads
 * refer to. Nothing where the manifests do not show that for each holder, or a name cannot be written in a cut.
 */
export function namesNeeded(cluster: Cluster, holders: readonly Grant[], resource: string): string[] {
  const each = holders.map((holder) => namesUsedBy(cluster, holder, resource))
  const names = distinct(each.flat()).sort()
  return each.some(({ length }) => length === 0) || names.some((name) => !/^[^\s,]+$/.test(name)) ? [] : names
}

/** The workloads that the baseline level of Pod Security would refuse. */
export function refusedIn({ pods }: Cluster, namespace: string): Pod[] {
  return pods.within(namespace).filter(({ beyondBaseline }) => beyondBaseline)
}
