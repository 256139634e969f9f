// The server's guard on granting: nobody gives what they do not hold, unless they may `bind` or `escalate`.

import { memoizeWeakly } from '../../collections'
import type { Identity, Role } from '../cluster/things'
import { allowsName, NO_NAME, type Permission, permissionsOf } from '../rbac/rules'
import { fact } from './facts'
import { all, type Foothold, type Grounds, given, type Held, type Use } from './foothold'
import { mayApply, mayCreate, mayDelete, WRITE } from './move'

export const ESCALATE = ['escalate']
export const BIND = ['bind']

export const askedBy = memoizeWeakly(({ clauses }: Role): Permission[] => clauses.flatMap(permissionsOf))

export function offers(role: Role, { verb, resource, name }: Permission): boolean {
  return role.concerning(verb, resource).some((clause) => allowsName(clause, name))
}

/** The identity's holding of a role, as the grounds of a step. */
export function holding(identity: Identity, held: Held, scope: string): Grounds {
  const use = held.role.clauses
    .slice(0, 1)
    .map((clause): Use => ({ identity, held, clause, scope, verb: '', resource: '', name: '', alternatives: [] }))
  return [fact.acting(identity.id), ...(held.facts ?? []), ...use]
}

/** Each single permission of the role must come from one rule that this one identity holds in the scope. */
export function covers(at: Foothold, identity: Identity, role: Role, scope: string): Grounds {
  const grants = at.grantsOf(identity).filter((held) => at.counts(held, scope))
  const itself = grants.find((held) => held.role === role)
  if (itself) return holding(identity, itself, scope)
  const used = new Set<Held>()
  for (const permission of askedBy(role)) {
    const held = grants.find((each) => offers(each.role, permission))
    if (!held) return undefined
    used.add(held)
  }
  return all([], ...[...used].map((held) => holding(identity, held, scope)))
}

/** Whether the identity may name the role in a binding that it is allowed to write. */
export function mayGrant(at: Foothold, identity: Identity, role: Role, scope: string): Grounds {
  return (
    at.may(identity, BIND, role.resource, scope, role.name) ??
    (at.cluster.existing.has(role.id) ? covers(at, identity, role, scope) : undefined)
  )
}

export function mayEdit(at: Foothold, identity: Identity, role: Role): Grounds {
  const writes = at.mayOn(identity, WRITE, role)
  return writes && all(writes, at.exists(role.id), given(!role.isAggregating) ?? at.mayOn(identity, ESCALATE, role))
}

export function mayMake(at: Foothold, identity: Identity, { id, resource, scope, name }: Role): Grounds {
  const creates = mayCreate(at, identity, resource, scope, name)
  return creates && all(creates, given(!at.cluster.existing.has(id)) ?? mayDelete(at, identity, resource, scope, name))
}

/** Whether the identity may give the role any rules at all. A named `escalate` fails on a POST, which has no name. */
export function mayEscalate(at: Foothold, identity: Identity, role: Role): Grounds {
  const { resource, scope, name } = role
  const escalates = at.mayOn(identity, ESCALATE, role)
  if (!escalates) return undefined
  const makes = (): Grounds =>
    all(
      mayMake(at, identity, role),
      at.may(identity, ESCALATE, resource, scope, NO_NAME) ?? mayApply(at, identity, resource, scope, name),
    )
  const edits = (): Grounds => mayEdit(at, identity, role)
  return all(escalates, at.cluster.existing.has(role.id) ? (edits() ?? makes()) : (makes() ?? edits()))
}
