import { InputError } from '../../../../shared/api/input-error'
import { didYouMean } from '../../../../shared/language/suggest'
import { groupBy, memoizeWeakly } from '../../collections'
import { ADMISSION_RESOURCES, BASELINE, forbidsPrivilege, type Manifests, type Written } from '../manifests/objects'
import { accountsNamedBy } from '../manifests/unseen-pods'
import { BUILT_IN_NAMESPACES, missingDefaults } from '../rbac/defaults'
import { CLUSTER, EVERY_RULE } from '../rbac/rules'
import { hasBefore, hasSince } from '../rbac/versions'
import { Access, type Settings } from './access'
import { type Confined, confinedIdentities, confines } from './confined'
import { type Edit, ofKind } from './edits'
import { identityOf } from './identities'
import { impliedObjects } from './implied'
import { identitiesNamed, machinesNamed, rolesNamed } from './named'
import { nodeGrants } from './node-authorizer'
import { bootstrapTokensIn, nodesIn, podsIn, tokenOf, tokensIn, withoutReplicas } from './pods'
import {
  ACCOUNTS,
  ANONYMOUS,
  AUTHENTICATED,
  type Binding,
  type BootstrapToken,
  type Grant,
  type Identity,
  Index,
  MASTERS,
  NEW,
  NODE_USER,
  NODES,
  type Pod,
  Role,
  type Thing,
  type Token,
  UNAUTHENTICATED,
} from './things'
import { HostVolumes } from './volumes'
import { withoutPrivileges } from './workloads'

/** What the server lets `system:masters` do without asking RBAC, and what a role has once it is widened. */
export const EVERYTHING = new Role(CLUSTER, 'every permission', 'every permission')
EVERYTHING.clauses = EVERY_RULE.map((rule) => ({ ...rule, owner: EVERYTHING.id, isBuiltIn: true }))

/** The first version that enforces Pod Security labels without being told to. */
const POD_SECURITY_SINCE = 23

function keyOf(resource: string, scope: string, name: string): string {
  return `${resource} ${scope} ${name}`
}

export class Cluster {
  readonly hasDefaultsAdded: boolean
  readonly access: Access
  readonly identities: Index<Identity>
  readonly accounts: Index<Identity>
  readonly users: Index<Identity>
  readonly groups: Index<Identity>
  readonly nodes: Index<Identity>
  /** A Namespace object is within itself, since RoleBindings count on it. */
  readonly namespaces: Index<Thing>
  readonly roles: Index<Role>
  readonly bindings: Index<Binding>
  readonly pods: Index<Pod>
  readonly tokens: Index<Token>
  readonly bootstrapTokens: Index<BootstrapToken>
  readonly hostVolumes: HostVolumes
  readonly confined: ReadonlyMap<string, Confined>
  /** Those who may act as one of `confined`. */
  readonly confining: ReadonlySet<string>
  /** The accounts, roles and scopes that are there, by id. The others are only named. */
  readonly existing = new Set([CLUSTER])
  /** The Pod Security level of each namespace that refuses privileged pods. */
  readonly guarded = new Map<string, string>()
  readonly grants: ReadonlyMap<string, readonly Grant[]>
  private readonly taken = new Map<string, Omit<Thing, 'id'>>()
  private readonly subjectGrants = memoizeWeakly(({ subjects }: Identity) =>
    subjects.flatMap((subject) => this.grants.get(subject) ?? []),
  )

  constructor(
    readonly manifests: Manifests,
    readonly settings: Settings,
  ) {
    const { versions } = settings
    const defaults = missingDefaults(manifests, versions)
    this.hasDefaultsAdded = defaults.roles.length + defaults.bindings.length > 0
    const accessUnder = (cut: readonly Edit[]): Access =>
      new Access([...manifests.roles, ...defaults.roles], [...manifests.bindings, ...defaults.bindings], {
        ...settings,
        cut,
      })
    this.access = accessUnder(settings.cut)
    // A cut takes permissions away, and never the identity that only the cut rule or subject names.
    const uncut = settings.cut.length > 0 ? accessUnder([]) : this.access
    const { bindings } = this.access
    const tokens = tokensIn(manifests, this.scopeOf)
    this.bootstrapTokens = new Index(bootstrapTokensIn(manifests, this.scopeOf))
    this.hostVolumes = new HostVolumes(manifests, this.scopeOf)
    const pods = podsIn(manifests, tokens, this.hostVolumes, this.scopeOf)
    const rules = [...new Set([uncut, this.access])].flatMap(({ written }) => [...written.values()].flat())
    this.pods = new Index(
      withoutReplicas(
        withoutPrivileges(pods, ofKind('privileges', settings.cut)),
        new Set(rules.flatMap(({ names }) => names)),
      ),
    )
    this.nodes = new Index(nodesIn(manifests, this.pods.all, machinesNamed(uncut, settings.subjects)))
    this.bindings = new Index(bindings)

    const named = this.findIdentities(uncut, tokens)
    this.namespaces = new Index(
      this.findNamespaces(uncut, named).map((name) => ({ id: name, resource: 'namespaces', scope: name, name })),
    )
    const plain = [
      ...new Set([
        ...named,
        ...this.namespaces.all.map(({ id }) => `${id}/default`),
        ...[...new Set([uncut, this.access])].flatMap((access) => identitiesNamed(access, this.namespaces)),
      ]),
    ].map(identityOf)
    const indexOf = (kind: Identity['kind']): Index<Identity> => new Index(plain.filter((each) => each.kind === kind))
    this.accounts = indexOf('account')
    this.users = indexOf('user')
    this.groups = indexOf('group')
    this.roles = new Index(this.findRoles())

    const accounts = this.accounts.all.filter(({ id }) => this.existing.has(id))
    const automatic = hasBefore(versions, 24)
      ? accounts.map(({ scope, name }) => tokenOf(scope, `${name}-token-…`, name))
      : []
    this.tokens = new Index([...tokens, ...automatic].filter(({ account }) => this.existing.has(account)))
    const grants: Grant[] = [
      { subject: MASTERS, role: EVERYTHING, scope: CLUSTER },
      ...bindings.flatMap((binding) =>
        binding.subjects.map(({ id }) => ({ subject: id, role: binding.role, scope: binding.scope, binding })),
      ),
      ...nodeGrants(this.pods.all, versions),
    ]
    this.grants = groupBy(grants, ({ subject }) => subject)
    const whole = [...plain, ...this.nodes.all]
    const confined =
      hasSince(versions, 36) && this.roles.all.some(confines) ? confinedIdentities(whole, this.subjectGrants) : []
    this.confined = new Map(confined.map((each) => [each.identity.id, each]))
    this.confining = new Set(confined.map(({ actor }) => actor))
    this.identities = new Index([...whole, ...confined.map(({ identity }) => identity)])
    this.noteObjects()
    this.refuseStrangeNamespaces()
    this.noteLabels()
  }

  readonly scopeOf = ({ namespace }: Pick<Written, 'namespace'>): string => namespace ?? this.settings.namespace

  get hasPodSecurity(): boolean {
    return !hasBefore(this.settings.versions, POD_SECURITY_SINCE)
  }

  grantsOf(identity: Identity): readonly Grant[] {
    return identity.kind === 'confined' ? (this.confined.get(identity.id)?.grants ?? []) : this.subjectGrants(identity)
  }

  /** Who an attacker is that starts as this. A node's user or group stands for the node, which has more than RBAC gives. */
  embodied(start: Identity): Identity[] {
    const isOfNodes = start.id === NODES || start.id.startsWith(`user:${NODE_USER}`)
    return [start, ...(isOfNodes ? this.nodes.all.filter(({ subjects }) => subjects.includes(start.id)) : [])]
  }

  /** Whether an object has the name, so that another cannot be created with it. Roles and accounts are in `existing`. */
  isTaken(resource: string, scope: string, name: string): boolean {
    return this.taken.has(keyOf(resource, scope, name))
  }

  takenNames(): Omit<Thing, 'id'>[] {
    return [...this.taken.values()]
  }

  /** An account that something names is taken to exist, unless a server listed both that binding and the accounts. */
  private findIdentities({ bindings }: Access, tokens: readonly Token[]): string[] {
    const { accounts, namespaces } = this.manifests
    const listed = new Set(accounts.filter(({ isLive }) => isLive).map(this.scopeOf))
    const known = new Set(namespaces.map(({ name }) => name))
    const hasAllNamespaces = listed.size > 0 && BUILT_IN_NAMESPACES.every((name) => known.has(name))
    const isListed = (scope: string): boolean => listed.has(scope) || (hasAllNamespaces && !known.has(scope))
    const present = [
      ...accounts.map((account) => `${this.scopeOf(account)}/${account.name}`),
      ...[...this.pods.all, ...tokens].map(({ account }) => account),
      ...this.manifests.unseenPods.flatMap((pods) => accountsNamedBy(pods, this.settings.namespace)),
      ...this.manifests.controllers.users,
      ...this.settings.subjects.filter((id) => identityOf(id).kind !== 'node'),
    ]
    const absent: string[] = []
    for (const { subjects, isLive } of bindings) {
      for (const { id, span } of subjects)
        (isLive && span && isListed(identityOf(id).scope) ? absent : present).push(id)
    }
    for (const id of present) this.existing.add(id)
    return [
      ...new Set([
        ...present,
        ...absent,
        ANONYMOUS,
        `user:${NEW}`,
        AUTHENTICATED,
        UNAUTHENTICATED,
        ACCOUNTS,
        NODES,
        MASTERS,
      ]),
    ]
  }

  private findNamespaces({ roles, bindings }: Access, identities: readonly string[]): string[] {
    const { namespaces, secrets } = this.manifests
    const accounts = identities.map(identityOf).filter(({ kind }) => kind === 'account')
    const inhabited = [
      ...roles.values(),
      ...bindings,
      ...this.pods.all,
      ...accounts.filter(({ id }) => this.existing.has(id)),
    ]
    const present = new Set([
      ...BUILT_IN_NAMESPACES,
      ...namespaces.map(({ name }) => name),
      ...secrets.map(this.scopeOf),
      ...inhabited.map(({ scope }) => scope),
    ])
    const ofGroups = identities.filter((id) => id.startsWith(`${ACCOUNTS}:`)).map((id) => id.slice(ACCOUNTS.length + 1))
    for (const name of ofGroups) if (/^[^/:]+$/.test(name)) present.add(name)
    present.delete(CLUSTER)
    for (const name of present) this.existing.add(name).add(`${name}/default`)
    return [...new Set([...present, ...accounts.map(({ scope }) => scope), NEW])]
  }

  /** With those that could be made: one in each scope, and any that a rule about roles names. */
  private findRoles(): Role[] {
    const { access } = this
    const namespaces = this.namespaces.all.map(({ id }) => id)
    for (const id of access.written.keys()) this.existing.add(id)
    for (const scope of [CLUSTER, ...namespaces]) access.role(scope, NEW)
    // Such a role need not aggregate, but whoever may escalate can make it so.
    access.role(CLUSTER, NEW).isAggregating = true
    for (const [scope, name] of rolesNamed(access, namespaces)) access.role(scope, name)
    return [...access.roles.values()]
  }

  private noteObjects(): void {
    const { secrets, webhooks } = this.manifests
    const named = [
      ...this.bindings.all,
      ...this.pods.all,
      ...this.tokens.all,
      ...impliedObjects(this.manifests, this.pods.all, this.scopeOf),
      ...this.hostVolumes.all.map(({ name }) => ({ resource: 'persistentvolumes', scope: CLUSTER, name })),
      ...secrets.map((secret) => ({ resource: 'secrets', scope: this.scopeOf(secret), name: secret.name })),
      ...webhooks.map(({ kind, name }) => ({
        resource: ADMISSION_RESOURCES[kind as keyof typeof ADMISSION_RESOURCES],
        scope: CLUSTER,
        name,
      })),
    ]
    for (const each of named) this.taken.set(keyOf(each.resource, each.scope, each.name), each)
  }

  private refuseStrangeNamespaces(): void {
    const there = this.namespaces.all.map(({ id }) => id).filter((id) => this.existing.has(id))
    for (const cut of this.settings.cut) {
      const named = cut.kind === 'label' ? [cut.owner] : cut.kind === 'subject' ? cut.kept : []
      const strange = named.find((name) => !there.includes(name))
      if (strange === undefined) continue
      const hint = didYouMean(strange, there)
      throw new InputError(`"${cut.text}" does not fit: there is no namespace ${strange}${hint ? `; ${hint}` : '.'}`)
    }
  }

  private noteLabels(): void {
    const cuts = ofKind('label', this.settings.cut)
    if (!this.hasPodSecurity) {
      if (cuts[0])
        throw new InputError(
          `"${cuts[0].text}" does not fit: Pod Security is enforced from 1.${POD_SECURITY_SINCE} on.`,
        )
      return
    }
    for (const [name, copies] of groupBy(this.manifests.namespaces, (each) => each.name)) {
      if (copies.every(forbidsPrivilege)) this.guarded.set(name, copies[0]?.level as string)
    }
    const idle = cuts.find(({ owner }) => this.guarded.has(owner))
    if (idle) throw new InputError(`"${idle.text}" takes nothing out: its Pod Security label forbids them already.`)
    for (const { owner } of cuts) this.guarded.set(owner, BASELINE)
  }
}
