// The names that the question form offers, and the pages of the rule browser.

import type {
  ClusterNames,
  ListedBinding,
  ListedRule,
  Listing,
  ListingFilter,
} from '../../../../shared/families/kubernetes/channels'
import type { Span } from '../../../../shared/language/span'
import type { Cluster } from '../cluster/cluster'
import { type Grant, isDefaultGrant, NEW } from '../cluster/things'
import { vocabularyOf } from '../cluster/vocabulary'
import { placeOf } from '../manifests/read'
import { findIdentity } from '../questions/names'
import { CLUSTER, resourcesOf, URL_PREFIX } from '../rbac/rules'

export function namesIn(cluster: Cluster): ClusterNames {
  const { verbs, resources } = vocabularyOf(cluster)
  const own = new Set([
    ...cluster.bindings.all.flatMap(({ subjects }) => subjects.flatMap(({ id, isBuiltIn }) => (isBuiltIn ? [] : id))),
    ...cluster.pods.all.map(({ account }) => account),
  ])
  const subjects = cluster.identities.all
    .filter(({ kind, name, scope }) => kind !== 'confined' && name !== NEW && scope !== NEW)
    .sort((a, b) => Number(own.has(b.id)) - Number(own.has(a.id)) || (a.id < b.id ? -1 : 1))
  return {
    subjects: subjects.map(({ id, kind }) => ({ name: id, note: kind })),
    verbs: [...verbs],
    resources: [...resources].sort((a, b) => Number(a.includes('*')) - Number(b.includes('*')) || (a < b ? -1 : 1)),
    namespaces: cluster.namespaces.all
      .map(({ id }) => id)
      .filter((id) => id !== NEW)
      .sort(),
  }
}

/** Finding a line is slow in a large file, so only the rows of the page get their place. */
function pageOf<Row extends object>(
  rows: readonly [Row, Span | undefined][],
  { search, offset, limit }: ListingFilter,
): Listing<Row & { place?: string }> {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean)
  const found = rows.filter(([row]) => words.every((word) => Object.values(row).join(' ').toLowerCase().includes(word)))
  return {
    total: found.length,
    rows: found.slice(offset, offset + limit).map(([row, span]) => ({ ...row, place: span && placeOf(span) })),
  }
}

/** With those of its groups. */
function grantsTo(cluster: Cluster, subject: string): readonly Grant[] {
  const identity = findIdentity(cluster, subject)
  return identity ? cluster.grantsOf(identity) : []
}

export function listRules(cluster: Cluster, filter: ListingFilter): Listing<ListedRule> {
  const { access } = cluster
  // What is the user's own doing is listed, even where it gives a default role.
  const held = filter.subject
    ? grantsTo(cluster, filter.subject)
        .filter((grant) => filter.withDefaults || !isDefaultGrant(grant))
        .map(({ role, scope }) => ({ clauses: role.clauses, scope: scope === CLUSTER ? 'everywhere' : scope }))
    : [...access.written.values()].map((clauses) => ({
        clauses: clauses.filter(({ isBuiltIn }) => filter.withDefaults || !isBuiltIn),
        scope: undefined,
      }))
  const rows = held.flatMap(({ clauses, scope }) =>
    clauses.map((clause): [ListedRule, Span | undefined] => [
      {
        role: clause.owner,
        verbs: [...clause.verbs],
        resources: resourcesOf(clause).map((each) => each.replace(URL_PREFIX, '')),
        names: [...clause.names],
        scope,
      },
      clause.span,
    ]),
  )
  return pageOf(rows, filter)
}

export function listBindings(cluster: Cluster, filter: ListingFilter): Listing<ListedBinding> {
  const bindings = filter.subject
    ? [...new Set(grantsTo(cluster, filter.subject).flatMap(({ binding }) => binding ?? []))]
    : cluster.access.bindings
  const rows = bindings
    .filter(({ isBuiltIn, subjects }) => filter.withDefaults || !isBuiltIn || subjects.some((each) => !each.isBuiltIn))
    .map(({ id, role, subjects, span }): [ListedBinding, Span | undefined] => [
      {
        binding: id,
        role: role.id,
        ...(!cluster.existing.has(role.id) && { isMissing: true }),
        subjects: subjects.map((each) => each.id),
      },
      span,
    ])
  return pageOf(rows, filter)
}
