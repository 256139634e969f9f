import { type Identity, MASTERS } from '../cluster/things'
import { CLUSTER, NO_NAME } from '../rbac/rules'
import { fact, loggedIn } from './facts'
import { all, type Foothold, firstOf, type Grounds, given } from './foothold'
import { CREATE, CSRS, type Move, mayCreate, namesIn, READ, SIGNERS, WRITE, who } from './move'
import { isPoolingUseful } from './pooling'

const IMPERSONATE = ['impersonate']
const CLIENT_SIGNER = 'kubernetes.io/kube-apiserver-client'

function mayImpersonate(at: Foothold, actor: Identity, target: Identity): Grounds {
  const asks = target.kind !== 'confined' && at.mayOn(actor, IMPERSONATE, target)
  if (!asks) return undefined
  const joinsNodes = target.kind === 'node' ? at.may(actor, IMPERSONATE, 'groups', CLUSTER, 'system:nodes') : []
  return all(asks, joinsNodes, at.relyOn(fact.credentialed(actor.id)))
}

function impersonable(at: Foothold, actor: Identity): Identity[] {
  if (!at.has(fact.credentialed(actor.id))) return []
  const { accounts, users, nodes } = at.cluster
  const asUsers = at.extents(actor, IMPERSONATE, 'users').filter(({ scope }) => scope === CLUSTER)
  return [
    ...at.among(users, asUsers),
    ...at.among(accounts, at.extents(actor, IMPERSONATE, 'serviceaccounts')),
    ...at.among(nodes, asUsers),
  ]
}

/** A request can name groups only beside a user. */
function anyUserFor(at: Foothold, actor: Identity): Identity | undefined {
  return impersonable(at, actor).find((user) => mayImpersonate(at, actor, user))
}

export const impersonate: Move<'i' | 'u'> = {
  name: 'impersonate',
  byActor: (at, actor) => impersonable(at, actor).map(({ id }) => ({ i: actor.id, u: id })),
  grounds: (at, { i, u }) => mayImpersonate(at, who(at, i), who(at, u)),
  gives: (_, { u }) => [fact.acting(u)],
  sentence: (_, { i, u }) => `${i} impersonates ${u}`,
}

export const impersonateGroup: Move<'i' | 'u' | 'g'> = {
  name: 'impersonateGroup',
  byActor(at, actor) {
    const groups = at.among(at.cluster.groups, at.extents(actor, IMPERSONATE, 'groups'))
    const user = groups.length > 0 && anyUserFor(at, actor)
    return user ? groups.map(({ id }) => ({ i: actor.id, u: user.id, g: id })) : []
  },
  grounds: (at, { i, u, g }) =>
    all(mayImpersonate(at, who(at, i), who(at, g)), mayImpersonate(at, who(at, i), who(at, u))),
  gives: (_, { g }) => [fact.acting(g)],
  sentence: (_, { i, u, g }) => `${i} impersonates ${u} as a member of ${g}`,
}

export const impersonateWithin: Move<'i' | 'u'> = {
  name: 'impersonateWithin',
  byTeam: (at) =>
    [...at.cluster.confined]
      .filter(([, { actor }]) => at.has(fact.credentialed(actor)))
      .map(([u, { actor }]) => ({ i: actor, u })),
  grounds(at, { i, u }) {
    const { basis } = at.cluster.confined.get(u) ?? {}
    if (!basis) return undefined
    const { grant: held, clause, permission } = basis
    return all(at.relyOn(fact.credentialed(i)), [
      { ...permission, identity: who(at, i), scope: who(at, u).scope, held, clause, alternatives: [permission.verb] },
    ])
  },
  gives: (_, { u }) => [fact.acting(u)],
  sentence: (_, { i, u }) =>
    `${i} impersonates ${u.slice(`${i} as `.length)}, for the requests that its impersonate-on rules allow`,
}

function mayAsk(at: Foothold, actor: Identity, name: string): Grounds {
  const creates = mayCreate(at, actor, CSRS, CLUSTER, name)
  return creates && all(creates, at.someone(READ, CSRS, CLUSTER, name, actor))
}

function mayApprove(at: Foothold, rather: Identity, signer: string, name: string): Grounds {
  return firstOf([rather, ...at.whoMay(['approve'], SIGNERS)], (approver) =>
    all(
      at.may(approver, WRITE, `${CSRS}/approval`, CLUSTER, name),
      firstOf([signer, 'kubernetes.io/*'], (each) => at.may(approver, ['approve'], SIGNERS, CLUSTER, each)),
    ),
  )
}

/** The names under which the actor can get a certificate signing request through. */
function requestNames(at: Foothold, actor: Identity, isApproved: (name: string) => Grounds): string[] {
  if (at.extents(actor, CREATE, CSRS).length === 0) return []
  const verbs = [...CREATE, ...READ, ...WRITE]
  const extents = [CSRS, `${CSRS}/approval`, `${CSRS}/nodeclient`].flatMap((resource) =>
    at.whoMay(verbs, resource).flatMap((each) => at.extents(each, verbs, resource)),
  )
  return namesIn(extents, CLUSTER)
    .filter((name) => mayAsk(at, actor, name) && isApproved(name))
    .slice(0, 1)
}

function clientNames(at: Foothold, actor: Identity): string[] {
  return requestNames(at, actor, (name) => mayApprove(at, actor, CLIENT_SIGNER, name))
}

function mayCertify(at: Foothold, actor: Identity, target: Identity, name: string): Grounds {
  return all(
    given(target.id !== MASTERS && target.kind !== 'confined'),
    mayAsk(at, actor, name),
    mayApprove(at, actor, CLIENT_SIGNER, name),
  )
}

function mayJoinAsNode(at: Foothold, actor: Identity, name: string): Grounds {
  return (
    at.may(actor, CREATE, `${CSRS}/nodeclient`, CLUSTER, name) ??
    mayApprove(at, actor, `${CLIENT_SIGNER}-kubelet`, name)
  )
}

export const signCertificate: Move<'i' | 'u' | 'n'> = {
  name: 'signCertificate',
  byActor: (at, actor) =>
    clientNames(at, actor).flatMap((n) =>
      at.shorten(at.cluster.identities.all).map(({ id }) => ({ i: actor.id, u: id, n })),
    ),
  grounds: (at, { i, u, n }) => mayCertify(at, who(at, i), who(at, u), n),
  gives: (_, { u }) => loggedIn(u),
  sentence: (_, { i, u }) => `${i} asks for a client certificate as ${u}, and has it approved`,
}

export const nodeCertificate: Move<'i' | 'u' | 'n'> = {
  name: 'nodeCertificate',
  byActor: (at, actor) =>
    requestNames(at, actor, (name) => mayJoinAsNode(at, actor, name)).flatMap((n) =>
      at.cluster.nodes.all.map(({ id }) => ({ i: actor.id, u: id, n })),
    ),
  grounds: (at, { i, n }) => all(mayAsk(at, who(at, i), n), mayJoinAsNode(at, who(at, i), n)),
  gives: (_, { u }) => loggedIn(u),
  sentence: (_, { i, u }) => `${i} asks for the kubelet certificate of ${u}, and has it approved`,
}

export const joinGroup: Move<'i' | 'u' | 'g' | 'n'> = {
  name: 'joinGroup',
  regrants: true,
  byActor(at, actor) {
    const [certified] = clientNames(at, actor)
    if ((!certified && at.extents(actor, IMPERSONATE, 'groups').length === 0) || !isPoolingUseful(at)) return []
    const potent = at.team.filter((each) => at.isPotent(each))
    const groups = potent.filter(({ kind }) => kind === 'group')
    return potent.flatMap((user) =>
      groups
        .filter(({ id }) => !user.subjects.includes(id))
        .map(({ id }) => ({ i: actor.id, u: user.id, g: id, n: certified ?? NO_NAME })),
    )
  },
  grounds(at, { i, u, g, n }) {
    const [actor, user, group] = [who(at, i), who(at, u), who(at, g)]
    const beside = user.kind === 'group' ? anyUserFor(at, actor) : user
    const byHeaders =
      beside && all(...[...new Set([group, user, beside])].map((each) => mayImpersonate(at, actor, each)))
    return all(
      byHeaders ?? all(mayCertify(at, actor, user, n), given(g !== MASTERS)),
      at.relyOn(fact.acting(u)),
      at.relyOn(fact.acting(g)),
    )
  },
  gives: (_, { u, g }) => [fact.carries(u, g)],
  sentence: (_, { i, u, g }) => `${i} acts as ${u} and as a member of ${g} in the same request`,
}
