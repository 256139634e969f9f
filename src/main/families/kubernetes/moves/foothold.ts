// This folder is `cluster.acm` once more, as code that lists the steps which can be taken instead of testing given ones.
// Proofs rest on it, so it errs on the side of more steps. Every witness is replayed on the model itself.

import { groupBy, memoizeWeakly } from '../../collections'
import { type Cluster, EVERYTHING } from '../cluster/cluster'
import type { Clause, Grant, Identity, Index, Role, Thing } from '../cluster/things'
import { allowsName, CLUSTER, EVERY_NAME, NO_NAME, type Permission } from '../rbac/rules'
import { type Fact, fact, partsOf } from './facts'
import { isPotent } from './potency'

/** A grant, with what the attacker did to bring it about. */
export interface Held extends Grant {
  readonly facts?: readonly Fact[]
  /** It was bound while it had no rules, so only those that it is given later count. */
  readonly isBlank?: boolean
}

/** A request that is allowed, and why. */
export interface Use extends Permission {
  readonly identity: Identity
  readonly scope: string
  readonly held: Held
  readonly clause: Clause
  /** The verbs that would have done as well. */
  readonly alternatives: readonly string[]
}

/** What a step relies on. Where there is none, the step cannot be taken. */
export type Grounds = readonly (Fact | Use)[] | undefined

export function all(...parts: Grounds[]): Grounds {
  return parts.includes(undefined) ? undefined : (parts.flat() as Grounds)
}

export function given(condition: boolean | undefined): Grounds {
  return condition ? [] : undefined
}

export function firstOf<T>(values: Iterable<T>, grounds: (value: T) => Grounds): Grounds {
  for (const value of values) {
    const found = grounds(value)
    if (found) return found
  }
  return undefined
}

/** Where something is allowed. No names means any. */
export interface Extent {
  readonly scope: string
  readonly names: readonly string[]
}

/** Leaves out most of a long list. A way that is found in spite of that is real, but none found proves nothing. */
export type Shortlist = <T extends Thing>(things: readonly T[]) => readonly T[]

const potentAmong = memoizeWeakly((grants: readonly Held[]) => grants.filter(({ role }) => isPotent(role)))
const NOWHERE: readonly Extent[] = []

/** All that the attacker has achieved, and what the server would let them do with it. */
export class Foothold {
  /** Whom they can act as, in the order in which they came to. */
  readonly team: Identity[] = []
  /** A role whose own rules are not to be relied on. */
  ignoring?: string
  isShortened = false
  /** Only the start takes steps, and not those whom it comes to act as. */
  isAlone = false
  private readonly facts = new Set<Fact>()
  private readonly byKind = new Map<string, string[][]>()
  private isGrown = false
  private grown = new Map<Identity, readonly Held[]>()
  private readonly known = new Map<string, unknown>()

  constructor(
    readonly cluster: Cluster,
    readonly excluded: ReadonlySet<string>,
    private readonly shortlist?: Shortlist,
  ) {}

  has(known: Fact): boolean {
    return this.facts.has(known)
  }

  relyOn(known: Fact): Grounds {
    return this.facts.has(known) ? [known] : undefined
  }

  /** The arguments of each fact of a kind. */
  each(kind: keyof typeof fact): readonly string[][] {
    return this.byKind.get(kind) ?? []
  }

  /** Returns those whose rights it may have changed. */
  add(achieved: Fact): readonly Identity[] {
    if (this.facts.has(achieved)) return []
    this.facts.add(achieved)
    const [kind, ...args] = partsOf(achieved)
    if (!this.byKind.get(kind)?.push(args)) this.byKind.set(kind, [args])
    if (this.known.size > 0) this.known.clear()
    if (kind !== 'acting' && !['shared', 'sharedBlank', 'widened', 'lent', 'replaced', 'carries'].includes(kind))
      return []
    if (kind === 'acting') return this.team.slice(this.team.push(this.cluster.identities.get(args[0] as string)) - 1)
    this.isGrown = true
    if (!['widened', 'lent', 'replaced'].includes(kind)) {
      this.grown = new Map()
      return this.team
    }
    // A change to a role is one only for those who hold it.
    const holdsRole = (identity: Identity): boolean => this.grantsOf(identity).some(({ role }) => role.id === args[0])
    const holders = this.team.filter(holdsRole)
    for (const identity of [...this.grown.keys()].filter(holdsRole)) this.grown.delete(identity)
    return holders
  }

  exists(id: string): Grounds {
    return this.cluster.existing.has(id) ? [] : this.relyOn(fact.existing(id))
  }

  grantsOf(identity: Identity): readonly Held[] {
    if (!this.isGrown) return this.cluster.grantsOf(identity)
    if (!this.grown.has(identity)) this.grown.set(identity, this.withGains(identity))
    return this.grown.get(identity) as Held[]
  }

  /** Whether it holds anything that a step asks for. Most identities do not. */
  isPotent(identity: Identity): boolean {
    return potentAmong(this.grantsOf(identity)).length > 0
  }

  counts({ role, scope, isBlank }: Held, within: string): boolean {
    return (scope === CLUSTER || scope === within) && !isBlank && role.id !== this.ignoring
  }

  may(identity: Identity, verbs: readonly string[], resource: string, scope: string, name: string): Grounds {
    for (const held of this.grantsOf(identity)) {
      if (!this.counts(held, scope)) continue
      for (const verb of verbs) {
        // Where it stands in for a request about one object, it still carries no name.
        const asked = verb === 'deletecollection' && verbs.length > 1 ? NO_NAME : name
        const clause = held.role.concerning(verb, resource).find((each) => allowsName(each, asked))
        if (!clause) continue
        return [
          fact.acting(identity.id),
          ...(held.facts ?? []),
          { identity, verb, resource, scope, name: asked, held, clause, alternatives: verbs },
        ]
      }
    }
    return undefined
  }

  mayOn(identity: Identity, verbs: readonly string[], { resource, scope, name }: Thing): Grounds {
    return this.may(identity, verbs, resource, scope, name)
  }

  /** Whether it holds every permission everywhere. */
  isClusterAdmin(identity: Identity): Grounds {
    const onResources = this.isPotent(identity) ? this.may(identity, ['*'], '*.*', CLUSTER, EVERY_NAME) : undefined
    return onResources && all(onResources, this.may(identity, ['*'], 'url:*', CLUSTER, EVERY_NAME))
  }

  /** Those of the team who may do this somewhere. */
  whoMay(verbs: readonly string[], resource: string): readonly Identity[] {
    return this.thisRound(`${resource} ${verbs}`, () =>
      this.team.filter((each) => this.extents(each, verbs, resource).length > 0),
    )
  }

  /** For the part of a step that another may play. */
  someone(verbs: readonly string[], resource: string, scope: string, name: string, rather?: Identity): Grounds {
    const may = (identity: Identity): Grounds => this.may(identity, verbs, resource, scope, name)
    const own = rather && may(rather)
    if (own) return own
    const byScope = this.thisRound(`by scope ${resource} ${verbs}`, () =>
      groupBy(
        this.team.flatMap((identity, rank) =>
          this.extents(identity, verbs, resource).map((each) => ({ ...each, identity, rank })),
        ),
        (each) => each.scope,
      ),
    )
    // Whoever joined the team first took the fewest steps.
    const [first] = [CLUSTER, scope]
      .flatMap((each) => byScope.get(each)?.find(({ identity }) => may(identity)) ?? [])
      .sort((a, b) => a.rank - b.rank)
    return first && may(first.identity)
  }

  extents(identity: Identity, verbs: readonly string[], resource: string): readonly Extent[] {
    let found = NOWHERE
    for (const { role, scope, isBlank } of potentAmong(this.grantsOf(identity))) {
      for (const verb of isBlank ? [] : verbs) {
        for (const { names } of role.concerning(verb, resource)) {
          const isKnown = found.some((other) =>
            other.names === names
              ? other.scope === scope
              : other.names.length === 0 && [CLUSTER, scope].includes(other.scope),
          )
          if (!isKnown) found = [...found, { scope, names }]
        }
      }
    }
    return found
  }

  /** The things that these extents take in. */
  among<T extends Thing>(things: Index<T>, extents: readonly Extent[]): readonly T[] {
    return extents.flatMap(({ scope, names }) => {
      if (names.length === 0) return scope === CLUSTER ? this.shorten(things.all) : things.within(scope)
      return names
        .flatMap((name) => this.shorten(things.named(name)))
        .filter((thing) => scope === CLUSTER || scope === thing.scope)
    })
  }

  /** All the things in the scopes of these extents, whatever their names. */
  around<T extends Thing>(things: Index<T>, extents: readonly Extent[]): readonly T[] {
    if (extents.some(({ scope }) => scope === CLUSTER)) return this.shorten(things.all)
    return [...new Set(extents.map(({ scope }) => scope))].flatMap((scope) => things.within(scope))
  }

  shorten<T extends Thing>(things: readonly T[]): readonly T[] {
    const kept = this.shortlist?.(things) ?? things
    if (kept.length < things.length) this.isShortened = true
    return kept
  }

  /** Works something out once for as long as nothing is added. */
  thisRound<Value>(key: string, compute: () => Value): Value {
    if (!this.known.has(key)) this.known.set(key, compute())
    return this.known.get(key) as Value
  }

  private withGains(identity: Identity): Held[] {
    const { cluster } = this
    const role = (id: string): Role => cluster.roles.get(id)
    const sharing = (kind: 'shared' | 'sharedBlank'): Held[] =>
      this.each(kind).map(([id = '', scope = '']) => ({
        subject: identity.id,
        role: role(id),
        scope,
        facts: [fact[kind](id, scope)],
        isBlank: kind === 'sharedBlank',
      }))
    const carried = this.each('carries').flatMap(([user = '', group = '']) =>
      user === identity.id
        ? cluster.grantsOf(cluster.groups.get(group)).map((grant) => ({ ...grant, facts: [fact.carries(user, group)] }))
        : [],
    )
    const held: Held[] = [...cluster.grantsOf(identity), ...carried, ...sharing('shared'), ...sharing('sharedBlank')]
    const gained = (from: Held, rules: Role, ...facts: Fact[]): Held => ({
      ...from,
      role: rules,
      isBlank: false,
      facts: [...(from.facts ?? []), ...facts],
    })
    const borrowed = (kind: 'lent' | 'replaced'): Held[] =>
      this.each(kind).flatMap(([target = '', lender = '']) => {
        const facts = [fact[kind](target, lender), ...(kind === 'replaced' ? [fact.emptied(target)] : [])]
        return held.filter((each) => each.role.id === target).map((each) => gained(each, role(lender), ...facts))
      })
    return [
      ...held,
      ...held
        .filter((each) => this.has(fact.widened(each.role.id)))
        .map((each) => gained(each, EVERYTHING, fact.widened(each.role.id))),
      ...borrowed('lent'),
      ...borrowed('replaced'),
    ]
  }
}
