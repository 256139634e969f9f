import { type Identity, rolesIn } from '../cluster/things'
import { CLUSTER } from '../rbac/rules'
import { fact } from './facts'
import type { Foothold } from './foothold'
import { CSRS, SIGNERS } from './move'
import { isPotent } from './potency'

const ROLES = [rolesIn(CLUSTER), rolesIn('')]

/** Permissions that do nothing until the same identity holds another. */
const HALVES: readonly (readonly [verb: string, resource: string])[] = [
  ...ROLES.flatMap(
    (resource) =>
      [
        ['bind', resource],
        ['escalate', resource],
      ] as const,
  ),
  ['impersonate', 'groups'],
  ['approve', SIGNERS],
  ['create', `${CSRS}/nodeclient`],
]

function holdsHalf(at: Foothold, identity: Identity): boolean {
  const holds = (verb: string, resource: string): boolean => at.extents(identity, [verb], resource).length > 0
  const mayOnlyBeImpersonated = !at.has(fact.credentialed(identity.id))
  return (
    HALVES.some(([verb, resource]) => holds(verb, resource)) ||
    (mayOnlyBeImpersonated && (holds('impersonate', 'users') || holds('impersonate', 'serviceaccounts'))) ||
    // A `create` with names needs a `patch` beside it.
    at
      .grantsOf(identity)
      .some(
        ({ role }) =>
          isPotent(role) &&
          role.clauses.some(
            ({ verbs, names, resources }) =>
              names.length > 0 && verbs.includes('create') && resources.some((each) => !each.includes('/')),
          ),
      )
  )
}

/**
 * What the guard lets one identity pass to another, the team holds already. So passing it on opens nothing, unless
 * some step needs two permissions of one identity. Without this test, every namespace's admin would have many steps.
 */
export function isPoolingUseful(at: Foothold): boolean {
  return at.thisRound('pooling', () =>
    at.team.slice(0, at.isAlone ? 1 : undefined).some((identity) => at.isPotent(identity) && holdsHalf(at, identity)),
  )
}
