// The permissions that subjects hold outright in one cluster, and lacked in another.

import type { Gain, Gains } from '../../../../shared/api/comparison'
import { memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { identityOf } from '../cluster/identities'
import { askedBy, gives, grantsWithin, type Role } from '../cluster/things'
import { readWanted } from '../questions/access'
import { controlPlaneOf } from '../questions/control-plane'
import { targetsIn } from '../questions/targets'
import { printRule } from '../rbac/notation'
import { CLUSTER, EVERY_NAME, type Permission, URL_PREFIX } from '../rbac/rules'

const MOST_LISTED = 200

const textOf = memoizeWeakly(({ clauses }: Role): string => clauses.map(printRule).join('\n'))

function accessOf({ verb, resource, name }: Permission, scope: string): string {
  const parts = [
    verb,
    resource.replace(URL_PREFIX, ''),
    scope === CLUSTER ? '' : scope,
    name === EVERY_NAME ? '' : name,
  ]
  return parts.join(':').replace(/:+$/, '')
}

/** Those of the actors and their groups, or without actors, of everyone outside the control plane. */
export function gainsIn(older: Cluster, newer: Cluster, actors?: readonly string[]): Gains {
  const controlPlane = controlPlaneOf(newer)
  const subjects = actors
    ? new Set(actors.flatMap((id) => newer.identities.find(id)?.subjects ?? []))
    : [...newer.grants.keys()].filter((id) => !controlPlane.has(id) && newer.identities.find(id))
  const valued = targetsIn([]).flatMap(({ phrase, aims }) =>
    aims.flatMap(({ access }) => (access ? { access, target: phrase, wanted: readWanted(access) } : [])),
  )
  const targets: Gain[] = []
  const others = new Map<string, Gain>()
  for (const actor of subjects) {
    const had = older.grantsOf(older.identities.find(actor) ?? identityOf(actor))
    const changed = (newer.grants.get(actor) ?? []).filter(
      ({ role, scope }) => !grantsWithin(had, scope).some((each) => textOf(each.role) === textOf(role)),
    )
    for (const { role, scope } of changed) {
      for (const permission of askedBy(role)) {
        const isEffective = scope === CLUSTER || !permission.resource.startsWith(URL_PREFIX)
        const access = accessOf(permission, scope)
        if (isEffective && !gives(had, { ...permission, scope })) others.set(`${actor} ${access}`, { actor, access })
      }
    }
    const best = valued.find(({ wanted }) => gives(changed, wanted) && !gives(had, wanted))
    if (!best) continue
    targets.push({ actor, access: best.access, target: best.target })
    others.delete(`${actor} ${best.access}`)
  }
  const all = [...targets, ...others.values()]
  return { count: all.length, isComplete: true, listed: all.slice(0, MOST_LISTED) }
}
