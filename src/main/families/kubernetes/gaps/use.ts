// This folder finds what was not followed in a cluster. `input.ts` has the gaps that could change any answer. The others
// are permissions, whose worst is put into `gaps.acm`: they count only where that model has a route and the real one has none.

import type { Gap } from '../../../../shared/api/gaps'
import { FactList, type Row } from '../../../../shared/model/facts'
import { distinct, memoize, memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import type { Contents } from '../model/contents'
import { CLUSTER, concerns, NO_NAME } from '../rbac/rules'

export interface Requests {
  readonly verbs: readonly string[]
  readonly resource: string
  /** Whether to create the object does as well, where its name is free or can be freed. */
  readonly orCreates?: boolean
}

/** One use of a gap. It takes one of the requests, a role or an identity. Each list has ids. */
export interface GapUse {
  readonly gap: Gap
  readonly requests?: readonly Requests[]
  /** Where the requests are made, and on what. Absent for anywhere, and for anything. */
  readonly scopes?: readonly string[]
  readonly names?: readonly string[]
  /** To be bound to this role. */
  readonly role?: string
  /** To act as one of these. */
  readonly holders?: readonly string[]
  /** To be in one of these pods. */
  readonly inside?: readonly string[]
  /** To have made both of these uses, which are in the same list. */
  readonly joins?: readonly [GapUse, GapUse]
  readonly gives: Gains
  /** Uses of several gaps with the same text here take and give the same, so one stands for all. */
  readonly like?: string
}

export interface Gains {
  readonly identities?: readonly string[]
  /** The namespaces whose accounts it gives. */
  readonly accountsIn?: readonly string[]
  /** The namespaces in which it runs pods of the attacker's design. */
  readonly podsIn?: readonly string[]
  readonly enters?: readonly string[]
  /** The pods that it puts on a node of the attacker's. */
  readonly moves?: readonly string[]
  readonly hostVolume?: boolean
  /** The roles that have every permission. */
  readonly widens?: readonly string[]
}

export const WRITES: readonly string[] = ['create', 'update', 'patch']

/** The names to which rules limit a resource. No other name is allowed more than a request without one. */
const namesInRules = memoizeWeakly((cluster: Cluster) => {
  const named = distinct(cluster.roles.all.flatMap(({ clauses }) => clauses)).filter(({ names }) => names.length > 0)
  return memoize((resource: string) =>
    distinct(named.flatMap((clause) => (concerns(clause, clause.verbs[0] ?? '', resource) ? clause.names : []))),
  )
})

export function nameOfUse(number: number): string {
  return `gap use ${number + 1}`
}

/** The start state of `gaps.acm`, with the uses that pass the test. Each keeps its number. */
export function contentsOfUses(cluster: Cluster, uses: readonly GapUse[], isOpen: (use: GapUse) => boolean): Contents {
  const seen = new Set<string>()
  const isFirst = ({ like }: GapUse): boolean => like === undefined || seen.size < seen.add(like).size
  const open = uses.flatMap((use, number) => (isOpen(use) && isFirst(use) ? [[nameOfUse(number), use] as const] : []))
  const nameOf = new Map(open.map(([name, use]) => [use, name]))
  const anywhere = [CLUSTER, ...cluster.namespaces.all.map(({ id }) => id)]
  const relation = (rowsOf: (use: GapUse) => readonly (string | Row)[] | undefined): FactList =>
    new FactList(open.flatMap(([name, use]) => rowsOf(use)?.map((rest) => [name].concat(rest)) ?? []))
  const subset = (isMember: (use: GapUse) => boolean | undefined): string[] =>
    open.flatMap(([name, use]) => (isMember(use) ? name : []))
  const requests = distinct(uses.flatMap((use) => use.requests ?? []))
  const namesOf = ({ names, requests: own = [] }: GapUse): readonly string[] =>
    names ?? distinct([NO_NAME, ...own.flatMap(({ resource }) => namesInRules(cluster)(resource))])
  return {
    Verb: requests.flatMap(({ verbs }) => verbs),
    Resource: requests.map(({ resource }) => resource),
    Name: uses.flatMap(({ names = [] }) => names),
    GapUse: subset(() => true),
    GapOfHostVolumes: subset(({ gives }) => gives.hostVolume),
    gapRequest: relation((use) =>
      use.requests?.flatMap(({ verbs, resource }) => verbs.map((verb) => [verb, resource])),
    ),
    gapCreates: relation((use) => use.requests?.flatMap(({ resource, orCreates }) => (orCreates ? resource : []))),
    gapScope: relation((use) => use.scopes ?? (use.holders || use.joins ? [] : anywhere)),
    gapName: relation(namesOf),
    gapHolder: relation(({ holders }) => holders),
    gapInside: relation(({ inside }) => inside),
    gapJoins: relation(({ joins }) => joins && [joins.map((part) => nameOf.get(part) as string)]),
    gapRole: relation(({ role }) => (role ? [role] : [])),
    gapGivesIdentity: relation(({ gives }) => gives.identities),
    gapGivesAccounts: relation(({ gives }) => gives.accountsIn),
    gapRunsPods: relation(({ gives }) => gives.podsIn),
    gapEntersPod: relation(({ gives }) => gives.enters),
    gapWidensRole: relation(({ gives }) => gives.widens),
    gapMovesPod: relation(({ gives }) => gives.moves),
  }
}
