import type { Cluster } from '../cluster/cluster'
import { BOOTSTRAPPERS, type Identity } from '../cluster/things'
import { CLUSTER, NO_NAME } from '../rbac/rules'
import { mayListen } from './admission'
import { fact, loggedIn } from './facts'
import { all, type Extent, type Foothold } from './foothold'
import { CREATE, type Move, mayApply, mayCreate, namesIn, READ, WRITE, who } from './move'

const TOKENS = 'serviceaccounts/token'

export const requestToken: Move<'i' | 'a'> = {
  name: 'requestToken',
  byActor: (at, actor) =>
    at.among(at.cluster.accounts, at.extents(actor, CREATE, TOKENS)).map(({ id }) => ({ i: actor.id, a: id })),
  grounds: (at, { i, a }) => all(at.may(who(at, i), CREATE, TOKENS, who(at, a).scope, who(at, a).name), at.exists(a)),
  gives: (_, { a }) => loggedIn(a),
  sentence: (_, { i, a }) => `${i} requests a token for ${a}`,
}

export const readToken: Move<'t'> = {
  name: 'readToken',
  byActor: (at, actor) => at.among(at.cluster.tokens, at.extents(actor, READ, 'secrets')).map(({ id }) => ({ t: id })),
  grounds(at, { t }) {
    const { scope, name } = at.cluster.tokens.get(t)
    return at.someone(READ, 'secrets', scope, name)
  },
  gives: (at, { t }) => loggedIn(at.cluster.tokens.get(t).account),
  sentence: (at, { t }, by) => `${by} reads the token of ${at.cluster.tokens.get(t).account} in ${t}`,
}

function readableByName(at: Foothold): readonly Extent[] {
  return at.thisRound('readable by name', () =>
    at
      .whoMay(READ, 'secrets')
      .flatMap((reader) => at.extents(reader, READ, 'secrets'))
      .filter(({ names }) => names.length > 0),
  )
}

export const makeToken: Move<'i' | 'a' | 'n'> = {
  name: 'makeToken',
  byActor(at, actor) {
    const { accounts, tokens } = at.cluster
    const creates = at.extents(actor, CREATE, 'secrets')
    const named = creates.length > 0 ? readableByName(at) : []
    const made = at
      .around(accounts, creates)
      .flatMap(({ id, scope }) => namesIn([...creates, ...named], scope).map((n) => ({ i: actor.id, a: id, n })))
    // Whoever may write every Secret of a namespace needs only one of its tokens.
    const written = at
      .among(tokens, at.extents(actor, WRITE, 'secrets'))
      .filter(({ scope, name }) => at.someone(READ, 'secrets', scope, name, actor) ?? mayListen(at))
    const oneEach = [...new Map(written.toReversed().map((token) => [token.scope, token])).values()]
    return [
      ...made,
      ...oneEach.flatMap(({ scope, name }) =>
        accounts.within(scope).map(({ id }) => ({ i: actor.id, a: id, n: name })),
      ),
    ]
  },
  grounds(at, { i, a, n }) {
    const [actor, { scope }] = [who(at, i), who(at, a)]
    const isToken = at.cluster.tokens.named(n).some((token) => token.scope === scope)
    const writes =
      (isToken ? at.may(actor, WRITE, 'secrets', scope, n) : undefined) ?? mayCreate(at, actor, 'secrets', scope, n)
    return writes && all(writes, at.someone(READ, 'secrets', scope, n, actor) ?? mayListen(at), at.exists(a))
  },
  gives: (_, { a }) => loggedIn(a),
  sentence: (_, { i, a, n }) =>
    `${i} makes ${n === NO_NAME ? 'a' : `${n} a`} token Secret for ${a}, which the server fills in`,
}

export function bootstrapGroups({ groups }: Cluster): Identity[] {
  return groups.all.filter(({ subjects }) => subjects.includes(BOOTSTRAPPERS))
}

export const bootstrapToken: Move<'i' | 'g'> = {
  name: 'bootstrapToken',
  byActor: (at, actor) =>
    at.may(actor, CREATE, 'secrets', 'kube-system', NO_NAME)
      ? bootstrapGroups(at.cluster).map(({ id }) => ({ i: actor.id, g: id }))
      : [],
  grounds: (at, { i }) => mayCreate(at, who(at, i), 'secrets', 'kube-system', NO_NAME),
  gives: (_, { g }) => loggedIn(g),
  sentence: (_, { i, g }) => `${i} writes a bootstrap token into kube-system, and logs in with it as a member of ${g}`,
}

export const createAccount: Move<'i' | 'a'> = {
  name: 'createAccount',
  byActor: (at, actor) =>
    at
      .among(at.cluster.accounts, at.extents(actor, CREATE, 'serviceaccounts'))
      .filter(({ id }) => !at.exists(id))
      .map(({ id }) => ({ i: actor.id, a: id })),
  grounds: (at, { i, a }) => mayCreate(at, who(at, i), 'serviceaccounts', who(at, a).scope, who(at, a).name),
  gives: (_, { a }) => [fact.existing(a)],
  sentence: (_, { i, a }) => `${i} creates the missing account ${a}`,
}

export const createNamespace: Move<'i' | 's'> = {
  name: 'createNamespace',
  byActor: (at, actor) =>
    at
      .among(at.cluster.namespaces, at.extents(actor, CREATE, 'namespaces'))
      .filter(({ id }) => !at.exists(id))
      .map(({ id }) => ({ i: actor.id, s: id })),
  grounds: (at, { i, s }) =>
    at.may(who(at, i), CREATE, 'namespaces', CLUSTER, NO_NAME) ?? mayApply(at, who(at, i), 'namespaces', s, s),
  gives: (_, { s }) => [fact.existing(s), fact.existing(`${s}/default`)],
  sentence: (_, { i, s }) => `${i} creates the namespace ${s}`,
}
