// A cut costs about as much as the number of permissions that it takes, counted once for each holder. So several rules
// cost less than the binding that gives them and more. Another role may give the same permissions, but that is not
// counted here: two cuts that each take nothing can take much together.

import { memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import type { Role } from '../cluster/things'
import { worksInNamespace } from '../rbac/cluster-wide'
import { lineOf, type RuleLine } from '../rbac/notation'
import { EVERY_NAME, type Permission } from '../rbac/rules'
import { spelledOut } from './spelled-out'

/** Taking out two things at once costs a little less than taking out each. */
const COST_OF_ANY_CUT = 0.25
/** A permission that stays for the holder's own namespace, or for the names that it needs, is only partly lost. */
const PARTLY_LOST = 0.5
/** A workload that can no longer start counts as this many permissions. */
const REFUSED_WORKLOAD = 20

function costOf(permissions: number): number {
  return COST_OF_ANY_CUT + (1 - COST_OF_ANY_CUT) * permissions
}

function permissionsIn(cluster: Cluster, { verbs, resources }: RuleLine): Permission[] {
  return verbs.flatMap((verb) =>
    resources.flatMap((resource) => spelledOut(cluster, { verb, resource, name: EVERY_NAME })),
  )
}

/** How many permissions a role has, and the share of them that a RoleBinding can give. */
const measure = memoizeWeakly((cluster: Cluster) =>
  memoizeWeakly((role: Role): { size: number; local: number } => {
    const all = role.clauses.flatMap((clause) => permissionsIn(cluster, lineOf(clause)))
    const distinct = [...new Map(all.map((each) => [`${each.verb} ${each.resource}`, each])).values()]
    const local = distinct.filter(({ verb, resource }) => worksInNamespace(verb, resource))
    return { size: distinct.length, local: local.length / (distinct.length || 1) }
  }),
)

export function costOfRule(cluster: Cluster, line: RuleLine, holders: number): number {
  return costOf(permissionsIn(cluster, line).length * Math.max(1, holders))
}

export function costOfNaming(cluster: Cluster, line: RuleLine, holders: number): number {
  return costOf(permissionsIn(cluster, line).length * Math.max(1, holders) * PARTLY_LOST)
}

/** Where one rule is all that the role has, a cut of the rule costs a little less, since it leaves the binding alone. */
export function costOfSubject(cluster: Cluster, role: Role): number {
  return costOf(measure(cluster)(role).size) + COST_OF_ANY_CUT / 2
}

/** Nothing where a RoleBinding would give nothing. */
export function costOfNarrowing(cluster: Cluster, role: Role): number | undefined {
  const { size, local } = measure(cluster)(role)
  return local > 0 ? costOf(size * (1 - local + local * PARTLY_LOST)) : undefined
}

export function costOfLabel(refusedWorkloads: number): number {
  return costOf(PARTLY_LOST + refusedWorkloads * REFUSED_WORKLOAD)
}
