import type { Identity } from '../cluster/things'
import { CLUSTER, NO_NAME } from '../rbac/rules'
import type { Fact } from './facts'
import { all, type Extent, type Foothold, type Grounds, given } from './foothold'

export type Args<Key extends string = string> = Readonly<Record<Key, string>>

/** One command of `cluster.acm`, with the same parameters. */
export interface Move<Key extends string = string> {
  readonly name: string
  /** Whether it waits for a request of someone else's. */
  readonly needsVictim?: true
  /** Whether it only changes who holds which rules, which is needless once the attacker has them all. */
  readonly regrants?: true
  /** Whether the step leaves someone on the team with every permission everywhere. */
  givesEverything?(at: Foothold, args: Args<Key>): boolean
  /** The arguments that are worth trying, for one member of the team or for all together. */
  byActor?(at: Foothold, actor: Identity): readonly Args<Key>[]
  byTeam?(at: Foothold): readonly Args<Key>[]
  grounds(at: Foothold, args: Args<Key>): Grounds
  gives(at: Foothold, args: Args<Key>): readonly Fact[]
  /** What happens, in a sentence. `by` is whoever makes its first request. */
  sentence(at: Foothold, args: Args<Key>, by: string): string
}

export const CSRS = 'certificatesigningrequests.certificates.k8s.io'
export const SIGNERS = 'signers.certificates.k8s.io'

export const CREATE = ['create'] as const
export const WRITE = ['update', 'patch'] as const
/** A patch is answered with the whole object, and deleting a collection with all that was in it. */
export const READ = ['get', 'list', 'watch', 'patch', 'deletecollection'] as const

export function who(at: Foothold, id: string): Identity {
  return at.cluster.identities.get(id)
}

export function mayApply(at: Foothold, actor: Identity, resource: string, scope: string, name: string): Grounds {
  const verbs = resource.endsWith('.rbac.authorization.k8s.io') ? WRITE : ['patch']
  const creates = at.may(actor, CREATE, resource, scope, name)
  return creates && all(creates, at.may(actor, verbs, resource, scope, name))
}

export function mayDelete(at: Foothold, actor: Identity, resource: string, scope: string, name: string): Grounds {
  return at.someone(['delete', 'deletecollection'], resource, scope, name, actor)
}

export function mayCreate(at: Foothold, actor: Identity, resource: string, scope: string, name: string): Grounds {
  const creates = at.may(actor, CREATE, resource, scope, NO_NAME) ?? mayApply(at, actor, resource, scope, name)
  return (
    creates &&
    all(
      creates,
      at.exists(scope),
      given(!at.cluster.isTaken(resource, scope, name)) ?? mayDelete(at, actor, resource, scope, name),
    )
  )
}

/** The names worth trying for a new object: none in particular, or one that a rule allows. */
export function namesIn(extents: readonly Extent[], scope: string): string[] {
  const here = extents.filter((extent) => extent.scope === CLUSTER || extent.scope === scope)
  return [...new Set(here.flatMap(({ names }) => (names.length > 0 ? names : NO_NAME)))]
}

export function inScope(scope: string): string {
  return scope === CLUSTER ? 'for the whole cluster' : `in ${scope}`
}
