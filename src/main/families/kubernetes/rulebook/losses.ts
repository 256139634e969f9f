// The permissions that subjects hold outright in a cluster, and by no binding at all once cuts are made.

import type { LostPermissions } from '../../../../shared/api/repair'
import { inWords } from '../../../../shared/reports/words'
import { distinct, groupBy } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { ofKind } from '../cluster/edits'
import { askedBy, type Grant, gives } from '../cluster/things'
import type { Wanted } from '../questions/access'
import { worksInNamespace } from '../rbac/cluster-wide'
import { CLUSTER, EVERY_NAME, URL_PREFIX } from '../rbac/rules'
import { refusedIn } from './needs'
import { spelledOut } from './spelled-out'

const MOST_EXAMPLES = 5

/** Some permissions of one holder, which are said in one phrase. */
interface Loss {
  readonly holder: string
  readonly count: number
  readonly phrase: string
}

/** `isMost` where another rule still gives a small part of what its wildcard matches. */
type Said = Wanted & { readonly isMost?: boolean }

/** What the grants give and `left` does not. `written` is how it is said: with the rule's wildcards, where that is shorter. */
function lostOf(cluster: Cluster, grants: readonly Grant[], left: readonly Grant[]): { lost: Wanted; written: Said }[] {
  const found = grants.flatMap(({ role, scope }) =>
    askedBy(role).flatMap((permission) => {
      const isLost = (each: Wanted): boolean =>
        (scope === CLUSTER || worksInNamespace(each.verb, each.resource)) && !gives(left, each)
      const written = { ...permission, scope }
      if (gives(left, written)) return []
      const all = spelledOut(cluster, permission).map((each) => ({ ...each, scope }))
      const lost = all.filter(isLost)
      // A wildcard also stands for what nothing names.
      if (lost.length === 0) return isLost(written) ? { lost: written, written } : []
      const isWhole = all.every((each) => !gives(left, each))
      const isMost = !isWhole && permission.resource.includes('*') && lost.length > all.length / 2
      return lost.map((each) => ({ lost: each, written: isWhole || isMost ? { ...written, isMost } : each }))
    }),
  )
  const keyOf = ({ verb, resource, scope, name }: Wanted): string => `${verb} ${resource} ${scope} ${name}`
  const byKey = new Map(found.map((each) => [keyOf(each.lost), each]))
  // What is lost for every name, or everywhere, is not lost again for one.
  return [...byKey].flatMap(([key, each]) => {
    const wider = [{ scope: CLUSTER }, { name: EVERY_NAME }, { scope: CLUSTER, name: EVERY_NAME }]
    return wider.map((part) => keyOf({ ...each.lost, ...part })).some((other) => other !== key && byKey.has(other))
      ? []
      : each
  })
}

/** As it follows the verbs: "secrets in shop, other than db". */
function objectPhrase(wanted: Said, left: readonly Grant[]): string {
  const { verb, resource, scope, name } = wanted
  if (resource.startsWith(URL_PREFIX)) return resource.slice(URL_PREFIX.length)
  const namespaces = distinct(left.map((grant) => grant.scope)).filter(
    (each) => scope === CLUSTER && worksInNamespace(verb, resource) && gives(left, { ...wanted, scope: each }),
  )
  const names = left
    .filter((grant) => name === EVERY_NAME && [CLUSTER, scope].includes(grant.scope))
    .flatMap(({ role }) => role.concerning(verb, resource).flatMap((clause) => clause.names))
  const where =
    scope !== CLUSTER ? `in ${scope}` : namespaces.length > 0 ? `outside ${inWords(namespaces)}` : 'across the cluster'
  const which =
    name !== EVERY_NAME ? ` named ${name}` : names.length > 0 ? ` not named ${inWords(distinct(names))}` : ''
  return `${resource}${which} ${where}${wanted.isMost ? ', except what other rules give' : ''}`
}

function lossesOfSubject(before: Cluster, after: Cluster, holder: string, grants: readonly Grant[]): Loss[] {
  const left = after.grantsOf(after.identities.get(holder))
  const byObject = groupBy(lostOf(before, grants, left), ({ written }) => objectPhrase(written, left))
  return [...byObject].map(([object, own]) => ({
    holder,
    count: own.length,
    phrase: `${distinct(own.map(({ written }) => written.verb))} ${object}`,
  }))
}

/** A label takes from a workload's account the running of that workload. */
function lossesToLabels(before: Cluster, after: Cluster): Loss[] {
  return [...after.guarded.keys()]
    .flatMap((namespace) => (before.guarded.has(namespace) ? [] : refusedIn(before, namespace)))
    .map(({ id, account, beyondBaseline }) => ({
      holder: account,
      count: 1,
      phrase: `run ${id}, which ${beyondBaseline}`,
    }))
}

function lossesOfPrivileges({ pods }: Cluster, after: Cluster): Loss[] {
  return ofKind('privileges', after.settings.cut).flatMap(({ owner }) => {
    const pod = pods.find(owner)
    return pod?.opening ? { holder: pod.account, count: 1, phrase: `run ${owner} while it ${pod.opening}` } : []
  })
}

function largestFirst(losses: readonly Loss[], keyOf: (loss: Loss) => string): string[] {
  return [...groupBy(losses, keyOf)]
    .map(([key, own]) => ({ key, count: own.reduce((sum, { count }) => sum + count, 0) }))
    .sort((a, b) => b.count - a.count || (a.key < b.key ? -1 : 1))
    .map(({ key }) => key)
}

/** `after` is `before` with more cuts. A group is one holder, and its members are not counted again. */
export function lossesBetween(before: Cluster, after: Cluster): LostPermissions {
  const owners = new Set(after.settings.cut.map(({ owner }) => owner))
  const roles = new Set(before.roles.all.filter(({ clauses }) => clauses.some(({ owner }) => owners.has(owner))))
  const touched = [...before.grants.values()]
    .flat()
    .filter(({ role, binding }) => binding && (roles.has(role) || owners.has(binding.origin ?? binding.id)))
  const losses = [
    ...[...groupBy(touched, ({ subject }) => subject)].flatMap((each) => lossesOfSubject(before, after, ...each)),
    ...lossesToLabels(before, after),
    ...lossesOfPrivileges(before, after),
  ]
  return {
    count: losses.reduce((sum, { count }) => sum + count, 0),
    holders: largestFirst(losses, ({ holder }) => holder),
    examples: largestFirst(losses, ({ phrase }) => phrase).slice(0, MOST_EXAMPLES),
  }
}
