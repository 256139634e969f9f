// This folder turns manifests into one cluster: defaults added, aggregation resolved, and everything indexed.

import type { Span } from '../../../../shared/language/span'
import { groupBy, lazy, memoizeWeakly } from '../../collections'
import type { Joining, Written, WrittenPod } from '../manifests/objects'
import { allowsName, CLUSTER, concerns, type Permission, permissionsOf } from '../rbac/rules'
import type { RuleLeft } from './cuts'

/** What a request can be about. */
export interface Thing {
  /** Unique in a cluster, and fit to be shown. */
  readonly id: string
  readonly resource: string
  readonly scope: string
  readonly name: string
}

export interface Identity extends Thing {
  /** A `confined` identity is another, as far as constrained impersonation lets someone act as it. */
  readonly kind: 'account' | 'user' | 'group' | 'node' | 'confined'
  /** The subjects whose bindings count for it: itself and its groups. */
  readonly subjects: readonly string[]
  readonly isControlPlane?: boolean
}

/** A rule, with the role that it is written in. */
export interface Clause extends RuleLeft {
  readonly owner: string
  readonly isBuiltIn?: boolean
}

const NO_CLAUSES: readonly Clause[] = []

export const MASTERS = 'group:system:masters'
export const NODES = 'group:system:nodes'
export const AUTHENTICATED = 'group:system:authenticated'
export const UNAUTHENTICATED = 'group:system:unauthenticated'
export const ACCOUNTS = 'group:system:serviceaccounts'
export const BOOTSTRAPPERS = 'group:system:bootstrappers'
export const ANONYMOUS = 'user:system:anonymous'
/** The name of what the attacker makes, or makes up, where any name will do. */
export const NEW = '(new)'
export const NODE_USER = 'system:node:'

export function rolesIn(scope: string): string {
  return scope === CLUSTER ? 'clusterroles.rbac.authorization.k8s.io' : 'roles.rbac.authorization.k8s.io'
}

export function bindingsIn(scope: string): string {
  return scope === CLUSTER ? 'clusterrolebindings.rbac.authorization.k8s.io' : 'rolebindings.rbac.authorization.k8s.io'
}

/** `Role shop/reader`, `ClusterRole view`. */
export function idOf(kind: string, scope: string, name: string): string {
  return `${kind} ${scope === CLUSTER ? '' : `${scope}/`}${name}`
}

export function roleId(scope: string, name: string): string {
  return idOf(scope === CLUSTER ? 'ClusterRole' : 'Role', scope, name)
}

export class Role implements Thing {
  readonly resource: string
  /** Its own, or for one that aggregates, those that it takes in. */
  clauses: readonly Clause[] = NO_CLAUSES
  isAggregating = false
  span?: Span
  private matches?: Map<string, Map<string, readonly Clause[]>>

  constructor(
    readonly scope: string,
    readonly name: string,
    readonly id: string = roleId(scope, name),
  ) {
    this.resource = rolesIn(scope)
  }

  /** The rules that allow this for some name. */
  concerning(verb: string, resource: string): readonly Clause[] {
    this.matches ??= new Map()
    if (!this.matches.has(resource)) this.matches.set(resource, new Map())
    const byVerb = this.matches.get(resource) as Map<string, readonly Clause[]>
    let found = byVerb.get(verb)
    if (!found) {
      found = this.clauses.filter((clause) => concerns(clause, verb, resource))
      byVerb.set(verb, found.length > 0 ? found : NO_CLAUSES)
    }
    return found
  }
}

/** The single permissions that whoever grants the role must hold. */
export const askedBy = memoizeWeakly(({ clauses }: Role): Permission[] => clauses.flatMap(permissionsOf))

export function offers(role: Role, { verb, resource, name }: Permission): boolean {
  return role.concerning(verb, resource).some((clause) => allowsName(clause, name))
}

export interface Subject {
  readonly id: string
  readonly span?: Span
  /** The server would put it back. One that was added to a default binding is not. */
  readonly isBuiltIn?: boolean
}

export interface Binding extends Thing {
  readonly role: Role
  readonly subjects: readonly Subject[]
  readonly span?: Span
  readonly isBuiltIn?: boolean
  readonly isLive?: boolean
  /** For a RoleBinding that a cut has made: the id of the ClusterRoleBinding that its subjects are written in. */
  readonly origin?: string
}

/** A role that a subject holds in a scope. One without a binding comes from the server itself. */
export interface Grant {
  readonly subject: string
  readonly role: Role
  readonly scope: string
  readonly binding?: Binding
}

/** Those that count in a scope. */
export function grantsWithin(grants: readonly Grant[], scope: string): Grant[] {
  return grants.filter((each) => each.scope === CLUSTER || each.scope === scope)
}

export function gives(grants: readonly Grant[], wanted: Permission & { readonly scope: string }): boolean {
  return grantsWithin(grants, wanted.scope).some(({ role }) => offers(role, wanted))
}

/** Whether the server would put the subject back into its binding. */
export function isDefaultGrant({ binding, subject }: Pick<Grant, 'binding' | 'subject'>): boolean {
  return binding?.subjects.some(({ id, isBuiltIn }) => id === subject && isBuiltIn) ?? false
}

/** A Pod, or a workload that stands for its pods. */
export interface Pod
  extends Thing,
    Omit<WrittenPod, keyof Written | 'mountsToken' | 'projectsToken' | 'claims' | 'hasEnded'> {
  /** The accounts whose tokens are in it. */
  readonly tokens: readonly string[]
  /** A workload of a listing that has its pods too, which say where it runs. */
  readonly hasListedPods: boolean
  /** It has no token only because its account says so. */
  readonly isTokenWithheld: boolean
  readonly claims: readonly string[]
  /** One of its claims is to a path that gives its node away, however it is mounted. */
  readonly hasHostVolume: boolean
  readonly span?: Span
}

export interface Token extends Thing {
  readonly account: string
}

export interface BootstrapToken extends Thing, Joining {}

export class Index<T extends Thing> {
  readonly all: readonly T[]
  private readonly byId: ReadonlyMap<string, T>
  private readonly byScope = lazy(() => groupBy(this.all, ({ scope }) => scope))
  private readonly byName = lazy(() => groupBy(this.all, ({ name }) => name))

  constructor(things: Iterable<T>) {
    this.byId = new Map(Array.from(things, (thing) => [thing.id, thing]))
    this.all = [...this.byId.values()]
  }

  find(id: string): T | undefined {
    return this.byId.get(id)
  }

  /** For an id that came from this index. */
  get(id: string): T {
    return this.byId.get(id) as T
  }

  within(scope: string): readonly T[] {
    return this.byScope().get(scope) ?? []
  }

  named(name: string): readonly T[] {
    return this.byName().get(name) ?? []
  }
}
