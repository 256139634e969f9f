// Every permission that Kubernetes itself knows: used by a step of `cluster.acm`, harmless, or not followed.

import { groupBy } from '../../collections'
import { splitResource } from '../rbac/rules'
import { ACCESS } from './access'
import type { Entry, NotFollowed } from './entry'
import { INFRASTRUCTURE } from './infrastructure'
import { WORKLOADS } from './workloads'

export type { Effect, Entry, Worst } from './entry'

export const CATALOGUE: readonly Entry[] = [...WORKLOADS, ...ACCESS, ...INFRASTRUCTURE]

const BY_RESOURCE = new Map(CATALOGUE.map((entry) => [entry.resource, entry]))
const PATHS = new Set(CATALOGUE.map(({ resource }) => splitResource(resource)[1]))
/** These serve readings under any name. */
const METRICS_GROUPS = ['metrics.k8s.io', 'custom.metrics.k8s.io', 'external.metrics.k8s.io']
const GROUPS = new Set([...CATALOGUE.map(({ resource }) => splitResource(resource)[0]), ...METRICS_GROUPS])

/** `resource` is written `PLURAL[.GROUP][/SUBRESOURCE]`. */
export function entryFor(resource: string): Entry | undefined {
  return BY_RESOURCE.get(resource)
}

/** Not every group under `k8s.io` is: `gateway.networking.k8s.io` and `snapshot.storage.k8s.io` are custom. */
export function isBuiltInGroup(group: string): boolean {
  return GROUPS.has(group)
}

export function isMetricsGroup(group: string): boolean {
  return METRICS_GROUPS.includes(group)
}

/**
 * Whether a later version may serve it, with effects that are not known here. A rule multiplies its groups by its
 * resources, so a known resource in the wrong group, such as `pods.apps`, is nothing. Nor is a wildcard, a singular, or
 * `finalizers`, which only guards owner references.
 */
export function isUncatalogued(resource: string): boolean {
  const [group, path] = splitResource(resource)
  const isNothing = PATHS.has(path) || /\*|\/finalizers$/.test(path) || resourcesCalled(path).length > 0
  return isBuiltInGroup(group) && !isMetricsGroup(group) && !isNothing
}

export interface UnfollowedPermission extends NotFollowed {
  readonly entry: Entry
  readonly verbs: readonly string[]
}

export const NOT_FOLLOWED: readonly UnfollowedPermission[] = CATALOGUE.flatMap((entry) => {
  const found = [...entry.effects].flatMap(([verb, effects]) =>
    effects.flatMap((effect) => (effect.kind === 'notFollowed' ? { verb, effect } : [])),
  )
  return Array.from(
    groupBy(found, ({ effect }) => effect),
    ([effect, uses]) => ({ ...effect, entry, verbs: uses.map(({ verb }) => verb) }),
  )
})

/** What `kubectl` takes in place of a resource: its plural alone, its kind in lower case, or a short name. */
const BY_WORD = groupBy(
  CATALOGUE.flatMap(({ resource, kind, shortNames }) =>
    kind ? [splitResource(resource)[1], kind.toLowerCase(), ...shortNames].map((word) => ({ word, resource })) : [],
  ),
  ({ word }) => word,
)

/** The resources that a word such as `netpol`, `Deployment` or `jobs` stands for. `kubectl` takes the first. */
export function resourcesCalled(word: string): string[] {
  return [...new Set(BY_WORD.get(word.toLowerCase())?.map(({ resource }) => resource))]
}
