// What only a rule's `resourceNames` mention. It may be there all the same, or be made, so the search has to know it.

import { CLUSTER, matchesResource } from '../rbac/rules'
import type { Access } from './access'
import { subjectId } from './identities'
import { ACCOUNTS, type Index, NODE_USER, type Role, type Thing } from './things'

function namesIn({ clauses }: Role, verb: RegExp, resource: string): string[] {
  return clauses.flatMap(({ names, verbs, resources }) =>
    names.length > 0 &&
    verbs.some((each) => each === '*' || verb.test(each)) &&
    resources.some((each) => matchesResource(each, resource))
      ? names
      : [],
  )
}

/** Each role where it is bound. One that nobody holds can still come to be bound, as widely as its kind allows. */
function placed({ roles, bindings }: Access): { role: Role; scope: string }[] {
  const bound = new Set(bindings.map(({ role }) => role))
  return [
    ...bindings,
    ...[...roles.values()].filter((role) => !bound.has(role)).map((role) => ({ role, scope: role.scope })),
  ]
}

/** They have the rights of their groups. */
export function identitiesNamed(access: Access, namespaces: Index<Thing>): string[] {
  const withGroupRights = access.bindings.flatMap(({ subjects }) =>
    subjects.filter(({ id }) => id.startsWith(`${ACCOUNTS}:`)).map(({ id }) => id.slice(ACCOUNTS.length + 1)),
  )
  const anywhere = [...new Set(['default', ...withGroupRights])].filter((name) => namespaces.find(name))
  return placed(access).flatMap(({ role, scope }) => {
    const tokens = role.clauses.some(({ resources }) => resources.some((each) => each.endsWith('/token')))
    return [
      ...namesIn(role, /^impersonate/, 'users')
        .map((name) => subjectId({ kind: 'User', name }, scope))
        .filter((id) => id.startsWith('user:')),
      ...namesIn(role, /^impersonate/, 'groups').map((name) => `group:${name}`),
      ...[
        ...namesIn(role, /^impersonate/, 'serviceaccounts'),
        ...(tokens ? namesIn(role, /^create$/, 'serviceaccounts/token') : []),
      ].flatMap((name) => (scope === CLUSTER ? anywhere : [scope]).map((namespace) => `${namespace}/${name}`)),
    ]
  })
}

/** The scope and name of each. */
export function rolesNamed(access: Access, namespaces: readonly string[]): [string, string][] {
  return placed(access).flatMap(({ role, scope }) => [
    ...namesIn(role, /^(bind|escalate)$/, 'clusterroles').map((name): [string, string] => [CLUSTER, name]),
    ...namesIn(role, /^(bind|escalate)$/, 'roles').flatMap((name) =>
      (scope === CLUSTER ? namespaces : [scope]).map((each): [string, string] => [each, name]),
    ),
  ])
}

/** The nodes whose kubelet or user a rule or a binding names, and those among `subjects`. */
export function machinesNamed({ roles, bindings }: Access, subjects: readonly string[]): string[] {
  const all = [...roles.values()]
  const users = [
    ...all.flatMap((role) => namesIn(role, /^impersonate$/, 'users')),
    ...bindings.flatMap((binding) => binding.subjects.map(({ id }) => id.replace(/^user:/, ''))),
    ...subjects.map((id) => id.replace(/^node:/, NODE_USER).replace(/^user:/, '')),
  ]
  return [
    ...all
      .filter(({ clauses }) => clauses.some(({ resources }) => resources.includes('nodes/proxy')))
      .flatMap((role) => namesIn(role, /^(get|create)$/, 'nodes/proxy')),
    ...users.filter((name) => name.startsWith(NODE_USER)).map((name) => name.slice(NODE_USER.length)),
  ]
}
