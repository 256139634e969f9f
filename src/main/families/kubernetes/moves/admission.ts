// Whoever takes part in admission sees, or alters, what others create.

import type { Identity } from '../cluster/things'
import { ADMISSION_RESOURCES } from '../manifests/objects'
import { CLUSTER } from '../rbac/rules'
import { hasSince } from '../rbac/versions'
import { all, type Foothold, firstOf, type Grounds, given } from './foothold'
import { CREATE, type Move, mayCreate, namesIn, WRITE, who } from './move'
import { running } from './pods'

export const {
  MutatingWebhookConfiguration: MUTATING,
  ValidatingWebhookConfiguration: VALIDATING,
  MutatingAdmissionPolicy: POLICIES,
  MutatingAdmissionPolicyBinding: POLICY_BINDINGS,
} = ADMISSION_RESOURCES

function mayHook(at: Foothold, actor: Identity, resource: string, name: string): Grounds {
  return (
    mayCreate(at, actor, resource, CLUSTER, name) ??
    all(given(at.cluster.isTaken(resource, CLUSTER, name)), at.may(actor, WRITE, resource, CLUSTER, name))
  )
}

/** The names of the objects of that resource which the actor may make or change. */
function hookNames(at: Foothold, actor: Identity, resource: string): string[] {
  const names = namesIn(at.extents(actor, [...CREATE, ...WRITE], resource), CLUSTER)
  if (names.length === 0) return []
  const tried = new Set([...names, ...at.cluster.manifests.webhooks.map(({ name }) => name)])
  return [...tried].filter((name) => mayHook(at, actor, resource, name))
}

function someoneHooks(at: Foothold, resource: string): Grounds {
  return firstOf(at.whoMay([...CREATE, ...WRITE], resource), (actor) =>
    firstOf(hookNames(at, actor, resource), (name) => mayHook(at, actor, resource, name)),
  )
}

export function mayListen(at: Foothold): Grounds {
  return someoneHooks(at, VALIDATING)
}

export function servesPolicies({ cluster }: Pick<Foothold, 'cluster'>): boolean {
  return hasSince(cluster.settings.versions, 36)
}

export function hasPolicyBinding({ cluster }: Pick<Foothold, 'cluster'>): boolean {
  return cluster.manifests.webhooks.some(({ kind }) => kind === 'MutatingAdmissionPolicyBinding')
}

function mutation(
  name: string,
  resource: string,
  what: string,
  takesEffect: (at: Foothold) => Grounds,
): Move<'i' | 'a' | 'n'> {
  return {
    name,
    needsVictim: true,
    byActor: (at, actor) =>
      hookNames(at, actor, resource)
        .slice(0, 1)
        .flatMap((n) => at.shorten(at.cluster.accounts.all).map(({ id }) => ({ i: actor.id, a: id, n }))),
    grounds: (at, { i, a, n }) => all(mayHook(at, who(at, i), resource, n), takesEffect(at), at.exists(a)),
    gives: (at, { a }) => running(at, a),
    sentence: (at, { i, a }) =>
      `${i} sets up ${what} that makes the next pod created in ${who(at, a).scope} run the attacker's code as ${a}`,
  }
}

export const webhook = mutation('webhook', MUTATING, 'a webhook', () => [])
export const admissionPolicy = mutation('admissionPolicy', POLICIES, 'an admission policy', (at) =>
  all(given(servesPolicies(at)), given(hasPolicyBinding(at)) ?? someoneHooks(at, POLICY_BINDINGS)),
)
