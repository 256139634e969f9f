// Constrained impersonation: `impersonate:MODE` says whom one may act as, and `impersonate-on:MODE:VERB` for what.

import { allows, CLUSTER, concerns, matchesResource, matchesUrl, type Permission, type Rule } from '../rbac/rules'
import { machineOf } from './identities'
import { bindingsIn, type Clause, type Grant, type Identity, MASTERS, Role, rolesIn } from './things'

export interface Confined {
  readonly actor: string
  readonly identity: Identity
  readonly grants: readonly Grant[]
  /** What lets the actor be it. */
  readonly basis: { readonly grant: Grant; readonly clause: Clause; readonly permission: Permission }
}

const ON = 'impersonate-on:'
const MODES = {
  account: ['serviceaccount'],
  user: ['user-info'],
  group: ['user-info'],
  node: ['arbitrary-node', 'associated-node'],
  confined: [],
}

function common(
  some: readonly string[],
  others: readonly string[],
  isWithin: (wide: string, word: string) => boolean,
): string[] {
  const within = (words: readonly string[], wider: readonly string[]): string[] =>
    words.filter((word) => wider.some((wide) => isWithin(wide, word)))
  return [...new Set([...within(some, others), ...within(others, some)])]
}

/** What the target's rule allows and the actor's lets through. */
function meet(limit: Rule, mode: string, clause: Clause): Clause[] {
  const prefix = `${ON}${mode}:`
  const verbs = limit.verbs
    .filter((verb) => verb.startsWith(prefix))
    .map((verb) => verb.slice(prefix.length))
    .filter((verb) => verb !== '*' && (clause.verbs.includes(verb) || clause.verbs.includes('*')))
  const lists = [limit.names, clause.names].filter((each) => each.length > 0)
  const names = lists[0]?.filter((name) => lists.every((each) => each.includes(name)))
  if (verbs.length === 0 || names?.length === 0) return []
  const groups = common(limit.groups, clause.groups, (wide, group) => wide === '*' || wide === group)
  const resources = common(limit.resources, clause.resources, matchesResource)
  return [
    { ...clause, verbs, groups, resources, names: names ?? [], urls: common(limit.urls, clause.urls, matchesUrl) },
  ]
}

function basisFor(grants: readonly Grant[], target: Identity, mode: string): Confined['basis'] | undefined {
  const isNode = target.kind === 'node'
  const resource = `${isNode ? 'nodes' : target.resource}.authentication.k8s.io`
  const permission = { verb: `impersonate:${mode}`, resource, name: isNode ? machineOf(target) : target.name }
  for (const grant of grants.filter(({ scope }) => scope === CLUSTER || scope === target.scope)) {
    const clause = grant.role.clauses.find((each) => allows(each, permission))
    if (clause) return { grant, clause, permission }
  }
  return undefined
}

function narrowed(own: readonly Grant[], theirs: readonly Grant[], mode: string, id: string): Grant[] {
  return own.flatMap((limit) =>
    theirs.flatMap((grant): Grant[] => {
      const scope = limit.scope === CLUSTER ? grant.scope : limit.scope
      const clauses = limit.role.clauses.flatMap((rule) =>
        grant.role.clauses.flatMap((clause) => meet(rule, mode, clause)),
      )
      if (clauses.length === 0 || ![CLUSTER, scope].includes(grant.scope)) return []
      // The guard on granting looks at all that the target holds, so whoever writes RBAC objects as it can take the rest.
      const writes = [rolesIn(scope), bindingsIn(scope)].some((resource) =>
        ['create', 'update', 'patch'].some((verb) => clauses.some((clause) => concerns(clause, verb, resource))),
      )
      if (writes)
        return theirs
          .filter((each) => [CLUSTER, scope].includes(each.scope) || scope === CLUSTER)
          .map((each) => ({ ...each, scope: scope === CLUSTER ? each.scope : scope }))
      const role = new Role(scope, grant.role.name, `${grant.role.id} within ${limit.role.id} (${mode}, ${id})`)
      role.clauses = clauses
      return [{ ...grant, role, scope }]
    }),
  )
}

export function confines({ clauses }: Role): boolean {
  return clauses.some(({ verbs }) => verbs.some((verb) => verb.startsWith(ON)))
}

export function confinedIdentities(
  identities: readonly Identity[],
  grantsOf: (identity: Identity) => readonly Grant[],
): Confined[] {
  return identities.flatMap((actor) => {
    const own = grantsOf(actor)
    if (!own.some(({ role }) => confines(role))) return []
    const namesUser = own.some(
      ({ role, scope }) =>
        scope === CLUSTER && role.concerning('impersonate:user-info', 'users.authentication.k8s.io').length > 0,
    )
    return identities.flatMap((target) =>
      MODES[target.kind].flatMap((mode): Confined[] => {
        const basis = target.id !== MASTERS && (target.kind !== 'group' || namesUser) && basisFor(own, target, mode)
        const id = `${actor.id} as ${target.id}`
        const grants = basis ? narrowed(own, grantsOf(target), mode, id) : []
        if (!basis || grants.length === 0) return []
        return [{ actor: actor.id, identity: { ...target, id, kind: 'confined', subjects: [id] }, grants, basis }]
      }),
    )
  })
}
