import { EVERYTHING } from '../cluster/cluster'
import { bindingsIn, type Identity, NEW, type Role, roleId, rolesIn } from '../cluster/things'
import { CLUSTER, EVERY_NAME } from '../rbac/rules'
import { type Fact, fact } from './facts'
import { all, type Extent, type Foothold, firstOf, type Grounds } from './foothold'
import { BIND, covers, ESCALATE, holding, mayEdit, mayEscalate, mayGrant, mayMake, offers } from './guard'
import { CREATE, inScope, type Move, mayCreate, mayDelete, namesIn, WRITE, who } from './move'
import { isPoolingUseful } from './pooling'
import { isPotent } from './potency'

const CREATE_OR_WRITE = [...CREATE, ...WRITE]
const ANY_NAMESPACE = ''

function roleAt(at: Foothold, id: string): Role {
  return at.cluster.roles.get(id)
}

function isUnlimited(role: Role): boolean {
  return ['*.*', 'url:*'].every((resource) => offers(role, { verb: '*', resource, name: EVERY_NAME }))
}

function clusterWide(extents: readonly Extent[]): Extent[] {
  return extents.filter(({ scope }) => scope === CLUSTER)
}

/** The roles on which the actor has one of the verbs. */
function rolesUnder(at: Foothold, actor: Identity, verbs: readonly string[]): Role[] {
  const { roles } = at.cluster
  const ofCluster = clusterWide(at.extents(actor, verbs, rolesIn(CLUSTER))).flatMap(({ names }) =>
    names.length > 0 ? names.flatMap((name) => roles.find(roleId(CLUSTER, name)) ?? []) : roles.within(CLUSTER),
  )
  const namespaced = at
    .among(roles, at.extents(actor, verbs, rolesIn(ANY_NAMESPACE)))
    .filter(({ scope }) => scope !== CLUSTER)
  return [...new Set([...ofCluster, ...namespaced])]
}

/** The roles that someone on the team holds somewhere. */
function heldByTeam(at: Foothold): ReadonlySet<Role> {
  return at.thisRound(
    'held',
    () => new Set(at.team.flatMap((identity) => at.grantsOf(identity).map(({ role }) => role))),
  )
}

/** The roles that someone on the team may give any rules. */
function escalatable(at: Foothold): readonly Role[] {
  return at.thisRound('escalatable', () => {
    const roles = at.team.flatMap((identity) => (at.isPotent(identity) ? rolesUnder(at, identity, ESCALATE) : []))
    const aggregating = roles.some(({ scope }) => scope === CLUSTER) ? aggregatingRoles(at) : []
    return [...new Set([...roles, ...aggregating])]
  })
}

function aggregatingRoles(at: Foothold): readonly Role[] {
  return at.thisRound('aggregating', () =>
    at.cluster.roles.within(CLUSTER).filter(({ isAggregating }) => isAggregating),
  )
}

/** The role, and those that it can be labelled into, as far as the team holds them. */
function heldTargets(at: Foothold, role: Role): Role[] {
  return [...new Set([role, ...(role.scope === CLUSTER ? aggregatingRoles(at) : [])])].filter((each) =>
    heldByTeam(at).has(each),
  )
}

/** What is worth binding in a scope: what the actor may bind, holds, or could see changed afterwards. */
function bindable(at: Foothold, actor: Identity, scope: string): Role[] {
  const { roles } = at.cluster
  const permitted = [...new Set([CLUSTER, scope])].flatMap((home) =>
    at
      .extents(actor, BIND, rolesIn(home))
      .filter((extent) => [CLUSTER, scope].includes(extent.scope))
      .flatMap(({ names }) =>
        names.length > 0 ? names.flatMap((name) => roles.find(roleId(home, name)) ?? []) : roles.within(home),
      ),
  )
  const admin = roles.find(roleId(CLUSTER, 'cluster-admin'))
  if (admin && isUnlimited(admin) && permitted.includes(admin)) return [admin]
  const held = isPoolingUseful(at)
    ? at
        .grantsOf(actor)
        .filter((each) => at.counts(each, scope) && isPotent(each.role))
        .map(({ role }) => role)
    : []
  const changeable = isPoolingUseful(at)
    ? [...escalatable(at), ...at.each('emptied').map(([id = '']) => roleAt(at, id))]
    : []
  return [...new Set([...permitted, ...held, ...changeable])].filter(
    (role) => roles.find(role.id) && [CLUSTER, scope].includes(role.scope),
  )
}

/** Whether the whole team has the role's rules there already. */
function isShared(at: Foothold, role: Role, scope: string): boolean {
  const roles = [
    role,
    ...at.thisRound('unlimited', () =>
      at
        .each('shared')
        .map(([id = '']) => roleAt(at, id))
        .filter(isUnlimited)
        .slice(0, 1),
    ),
  ]
  return roles.some(({ id }) => at.has(fact.shared(id, scope)) || at.has(fact.shared(id, CLUSTER)))
}

function mayShare(at: Foothold, actor: Identity, role: Role, scope: string): Grounds {
  return mayGrant(at, actor, role, scope) ?? at.relyOn(fact.emptied(role.id))
}

function sharing(at: Foothold, actor: Identity, role: Role, scope: string): Fact[] {
  return [(mayGrant(at, actor, role, scope) ? fact.shared : fact.sharedBlank)(role.id, scope)]
}

export const createBinding: Move<'i' | 'r' | 's' | 'n'> = {
  name: 'createBinding',
  regrants: true,
  givesEverything: (at, { r, s }) => s === CLUSTER && isUnlimited(roleAt(at, r)) && !at.has(fact.emptied(r)),
  byActor(at, actor) {
    const ofCluster = clusterWide(at.extents(actor, CREATE, bindingsIn(CLUSTER)))
    const namespaced = at.extents(actor, CREATE, bindingsIn(ANY_NAMESPACE))
    if (ofCluster.length + namespaced.length === 0 || !isPoolingUseful(at)) return []
    const scopes = [
      ...(ofCluster.length > 0 ? [CLUSTER] : []),
      ...at.around(at.cluster.namespaces, namespaced).map(({ id }) => id),
    ]
    return scopes.flatMap((s) =>
      namesIn(s === CLUSTER ? ofCluster : namespaced, s).flatMap((n) =>
        bindable(at, actor, s).map(({ id }) => ({ i: actor.id, r: id, s, n })),
      ),
    )
  },
  grounds: (at, { i, r, s, n }) =>
    all(mayCreate(at, who(at, i), bindingsIn(s), s, n), mayShare(at, who(at, i), roleAt(at, r), s)),
  gives: (at, { i, r, s }) => sharing(at, who(at, i), roleAt(at, r), s),
  sentence: (_, { i, r, s }) => `${i} binds ${r} ${inScope(s)} to the attacker's identities`,
}

export const editBinding: Move<'i' | 'b'> = {
  name: 'editBinding',
  regrants: true,
  byActor(at, actor) {
    const { bindings } = at.cluster
    const ofCluster =
      clusterWide(at.extents(actor, WRITE, bindingsIn(CLUSTER))).length > 0 ? bindings.within(CLUSTER) : []
    const namespaced = at.extents(actor, WRITE, bindingsIn(ANY_NAMESPACE))
    if (ofCluster.length + namespaced.length === 0 || !isPoolingUseful(at)) return []
    return [...new Set([...ofCluster, ...at.among(bindings, namespaced)])]
      .filter((each) => at.mayOn(actor, WRITE, each))
      .map(({ id }) => ({ i: actor.id, b: id }))
  },
  grounds(at, { i, b }) {
    const binding = at.cluster.bindings.get(b)
    return all(at.mayOn(who(at, i), WRITE, binding), mayShare(at, who(at, i), binding.role, binding.scope))
  },
  gives: (at, { i, b }) => sharing(at, who(at, i), at.cluster.bindings.get(b).role, at.cluster.bindings.get(b).scope),
  sentence: (at, { i, b }) =>
    `${i} adds the attacker's identities to ${b}, which gives them ${at.cluster.bindings.get(b).role.id}`,
}

export const widenRole: Move<'i' | 'r' | 't'> = {
  name: 'widenRole',
  regrants: true,
  givesEverything: (at, { i, t }) =>
    at.grantsOf(who(at, i)).some(({ role, scope }) => role.id === t && scope === CLUSTER),
  byActor(at, actor) {
    const own = at.grantsOf(actor).map(({ role }) => role)
    const roles = rolesUnder(at, actor, ESCALATE)
    // Its own roles first, and each role before those that it could be labelled into, since those read best.
    const direct = [
      ...own.filter((role) => roles.includes(role)),
      ...roles.filter((role) => heldByTeam(at).has(role)),
    ].map((role) => [role, role] as const)
    const feeder = roles.find((role) => role.scope === CLUSTER && mayEscalate(at, actor, role))
    const fed = feeder ? heldTargets(at, feeder).map((target) => [feeder, target] as const) : []
    return [...direct, ...fed].map(([r, t]) => ({ i: actor.id, r: r.id, t: t.id }))
  },
  grounds: (at, { i, r }) => mayEscalate(at, who(at, i), roleAt(at, r)),
  gives: (_, { t }) => [fact.widened(t)],
  sentence(at, { i, r, t }) {
    if (r === t && at.has(fact.emptied(r)) && r === roleId(CLUSTER, NEW) && !mayEdit(at, who(at, i), roleAt(at, r)))
      return `${i} creates a ClusterRole with every permission, which ${r} was made to aggregate`
    return `${i} gives ${r} every permission${r === t ? '' : `, and labels it so that ${t} takes them in`}`
  },
}

export const emptyRole: Move<'i' | 'r'> = {
  name: 'emptyRole',
  regrants: true,
  byActor(at, actor) {
    const roles = rolesUnder(at, actor, CREATE_OR_WRITE)
    if (roles.length === 0 || !isPoolingUseful(at)) return []
    // A role that is made empty is of no use unless it can be written again.
    const isFinal = ({ id, resource, scope, name }: Role): boolean =>
      id !== roleId(CLUSTER, NEW) &&
      !at.someone(WRITE, resource, scope, name) &&
      !mayDelete(at, actor, resource, scope, name)
    return roles
      .filter((role) => !isFinal(role) && !isShared(at, EVERYTHING, role.scope))
      .map(({ id }) => ({ i: actor.id, r: id }))
  },
  grounds: (at, { i, r }) => mayEdit(at, who(at, i), roleAt(at, r)) ?? mayMake(at, who(at, i), roleAt(at, r)),
  gives: (at, { r }) => [fact.emptied(r), ...(at.cluster.existing.has(r) ? [] : [fact.existing(r)])],
  sentence: (at, { i, r }) =>
    at.cluster.existing.has(r) ? `${i} takes all rules out of ${r}` : `${i} creates ${r} with no rules`,
}

export const lendRules: Move<'i' | 'x' | 'r' | 't'> = {
  name: 'lendRules',
  regrants: true,
  byActor(at, actor) {
    const roles = at.team.length > 1 && isPoolingUseful(at) ? rolesUnder(at, actor, CREATE_OR_WRITE) : []
    return roles.flatMap((role) => {
      const lenders = at
        .grantsOf(actor)
        .filter((held) => at.counts(held, role.scope) && isPotent(held.role) && at.cluster.roles.find(held.role.id))
        .filter((held) => !isShared(at, held.role, role.scope))
      // Whoever may create a ClusterRole can label a new one into any that aggregates. Nobody else can make that aggregate.
      const targets = heldTargets(at, role).filter(({ id }) => id !== roleId(CLUSTER, NEW) || role.id === id)
      return targets.flatMap((target) =>
        lenders
          .filter((held) => held.role !== target)
          .map((held) => ({ i: actor.id, x: held.role.id, r: role.id, t: target.id })),
      )
    })
  },
  grounds(at, { i, x, r }) {
    const [actor, role] = [who(at, i), roleAt(at, r)]
    const writes = mayEdit(at, actor, role) ?? mayMake(at, actor, role)
    const holds = firstOf(at.grantsOf(actor), (held) =>
      held.role.id === x && at.counts(held, role.scope) ? holding(actor, held, role.scope) : undefined,
    )
    return writes && all(writes, holds, covers(at, actor, role, role.scope) ?? at.relyOn(fact.emptied(r)))
  },
  gives(at, { i, x, r, t }) {
    const replaces = r === t && !covers(at, who(at, i), roleAt(at, r), roleAt(at, r).scope)
    return [(replaces ? fact.replaced : fact.lent)(t, x)]
  },
  sentence: (_, { i, x, r, t }) =>
    `${i} copies the rules of ${x}, which it holds, into ${r}${r === t ? '' : `, and labels that so that ${t} takes them in`}`,
}

/** Only these can undo what other steps need, so a way that has one must be replayed. */
export function rewritesRole(move: Move | undefined): boolean {
  return move === emptyRole || move === lendRules
}
