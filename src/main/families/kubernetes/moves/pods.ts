import { machineOf } from '../cluster/identities'
import { type Identity, MASTERS, type Pod } from '../cluster/things'
import { POD_RESOURCES } from '../manifests/objects'
import { CLUSTER, NO_NAME } from '../rbac/rules'
import { hasBefore } from '../rbac/versions'
import { type Fact, fact, loggedIn } from './facts'
import { all, type Foothold, firstOf, type Grounds, given } from './foothold'
import { CREATE, type Move, mayCreate, namesIn, WRITE, who } from './move'

const KIND_OF = new Map(Object.entries(POD_RESOURCES).map(([kind, resource]) => [resource, kind]))
/** The template of a Job cannot be changed, nor the account of a Pod. */
const EDITABLE = [...KIND_OF.keys()].filter((resource) => !['pods', 'jobs.batch'].includes(resource))
const CONNECT = ['create', 'get']
/** The server keeps the labels that are sent to a Namespace's subresources. */
export const RELABELLING: readonly (readonly [verbs: readonly string[], resource: string])[] = [
  [WRITE, 'namespaces'],
  [WRITE, 'namespaces/status'],
  [['update'], 'namespaces/finalize'],
]

function podAt(at: Foothold, id: string): Pod {
  return at.cluster.pods.get(id)
}

export function running(at: Foothold, account: string): Fact[] {
  return [...loggedIn(account), fact.running(who(at, account).scope)]
}

function entering(at: Foothold, pod: string): Fact[] {
  return [
    fact.entered(pod),
    ...podAt(at, pod)
      .tokens.filter((account) => !at.excluded.has(account))
      .flatMap(loggedIn),
  ]
}

function loot(at: Foothold, pod: string): string {
  const { tokens } = podAt(at, pod)
  return tokens.length > 0 ? `, and takes the token of ${[...new Set(tokens)].join(' and ')}` : ''
}

/** A workload's pods have its name and a suffix. */
export function isCalled({ resource, name }: Pod, asked: string): boolean {
  return resource === 'pods' ? asked === name : asked === NO_NAME || asked.startsWith(`${name}-`)
}

export function mayRunOn({ node }: Pod, identity: Identity): boolean {
  return node === undefined || node === machineOf(identity)
}

export function execVerbs({ cluster }: Pick<Foothold, 'cluster'>): readonly string[] {
  return hasBefore(cluster.settings.versions, 35) ? CONNECT : CREATE
}

export const createPod: Move<'i' | 'k' | 'a' | 'n'> = {
  name: 'createPod',
  byActor(at, actor) {
    const done = new Set<string>()
    return [...KIND_OF.keys()].flatMap((k) => {
      // One kind will do for a namespace.
      const extents = at.extents(actor, CREATE, k).filter(({ scope }) => !done.has(scope) && !done.has(CLUSTER))
      for (const { scope, names } of extents) if (names.length === 0) done.add(scope)
      return at
        .around(at.cluster.accounts, extents)
        .flatMap(({ id, scope }) => namesIn(extents, scope).map((n) => ({ i: actor.id, k, a: id, n })))
    })
  },
  grounds: (at, { i, k, a, n }) => all(mayCreate(at, who(at, i), k, who(at, a).scope, n), at.exists(a)),
  gives: (at, { a }) => running(at, a),
  sentence: (_, { i, k, a }) => `${i} creates a ${KIND_OF.get(k)} that runs as ${a}`,
}

/** A Deployment has ReplicaSets whether or not they are listed, and each has a template of its own. */
function mayWriteReplicas(at: Foothold, actor: Identity, workload: Pod): Grounds {
  if (workload.resource !== 'deployments.apps') return undefined
  return firstOf(
    namesIn(at.extents(actor, WRITE, 'replicasets.apps'), workload.scope).filter((name) => isCalled(workload, name)),
    (name) => at.may(actor, WRITE, 'replicasets.apps', workload.scope, name),
  )
}

export const editWorkload: Move<'i' | 'w' | 'a'> = {
  name: 'editWorkload',
  byActor(at, actor) {
    const { pods } = at.cluster
    const workloads = [
      ...EDITABLE.flatMap((resource) =>
        at.among(pods, at.extents(actor, WRITE, resource)).filter((pod) => pod.resource === resource),
      ),
      ...at
        .around(pods, at.extents(actor, WRITE, 'replicasets.apps'))
        .filter((pod) => mayWriteReplicas(at, actor, pod)),
    ]
    const oneEach = new Map(workloads.toReversed().map((workload) => [workload.scope, workload]))
    return [...oneEach.values()].flatMap(({ id: w, scope }) =>
      // The account's own workload reads best.
      at.cluster.accounts
        .within(scope)
        .map(({ id }) => ({ i: actor.id, w: workloads.find(({ account }) => account === id)?.id ?? w, a: id })),
    )
  },
  grounds: (at, { i, w, a }) =>
    all(at.mayOn(who(at, i), WRITE, podAt(at, w)) ?? mayWriteReplicas(at, who(at, i), podAt(at, w)), at.exists(a)),
  gives: (at, { a }) => running(at, a),
  sentence: (at, { i, w, a }) =>
    `${i} changes ${at.mayOn(who(at, i), WRITE, podAt(at, w)) ? '' : 'a ReplicaSet of '}${w} to run the attacker's code as ${a}`,
}

interface Entry {
  readonly name: string
  readonly resource: string
  readonly deed: string
  verbs(at: Foothold): readonly string[]
  fits?(pod: Pod): boolean
  also?(pod: string): Fact
}

/** A way into a pod that is already there. */
function entry({ name, resource, deed, verbs, fits, also }: Entry): Move<'i' | 'p' | 'n'> {
  return {
    name,
    byActor(at, actor) {
      const extents = at.extents(actor, verbs(at), resource)
      return at.around(at.cluster.pods, extents).flatMap((pod) => {
        const names =
          pod.resource === 'pods' ? [pod.name] : namesIn(extents, pod.scope).filter((each) => isCalled(pod, each))
        return fits?.(pod) === false ? [] : names.map((n) => ({ i: actor.id, p: pod.id, n }))
      })
    },
    grounds: (at, { i, p, n }) => at.may(who(at, i), verbs(at), resource, podAt(at, p).scope, n),
    gives: (at, { p }) => [...entering(at, p), ...(also ? [also(p)] : [])],
    sentence: (at, { i, p }) => `${i} ${deed} ${podAt(at, p).resource === 'pods' ? '' : 'a pod of '}${p}${loot(at, p)}`,
  }
}

export const exec = entry({ name: 'exec', resource: 'pods/exec', deed: 'runs a command in', verbs: execVerbs })
export const attach = entry({
  name: 'attach',
  resource: 'pods/attach',
  deed: 'attaches to the input of',
  verbs: execVerbs,
  fits: ({ hasStdin }) => hasStdin,
})
export const editPod = entry({ name: 'editPod', resource: 'pods', deed: 'changes the image of', verbs: () => WRITE })
export const debug = entry({
  name: 'debug',
  resource: 'pods/ephemeralcontainers',
  deed: 'adds an ephemeral container to',
  verbs: () => WRITE,
  also: fact.debugged,
})

/** Each pod that may run on one of the nodes, with the first such node. */
function podsOn(at: Foothold, nodes: readonly Identity[]): [Pod, Identity][] {
  if (nodes.length === 0) return []
  const byMachine = new Map(nodes.map((node) => [machineOf(node), node]))
  return at.shorten(at.cluster.pods.all).flatMap((pod) => {
    const node = pod.node === undefined ? nodes[0] : byMachine.get(pod.node)
    return node ? [[pod, node] as [Pod, Identity]] : []
  })
}

export const kubelet: Move<'i' | 'u' | 'p' | 'n'> = {
  name: 'kubelet',
  byActor(at, actor) {
    if (at.extents(actor, CONNECT, 'nodes/proxy').length === 0) return []
    const nodes = at.cluster.nodes.all.filter((node) => at.may(actor, CONNECT, 'nodes/proxy', CLUSTER, machineOf(node)))
    return podsOn(at, nodes).map(([pod, node]) => ({ i: actor.id, u: node.id, p: pod.id, n: machineOf(node) }))
  },
  grounds: (at, { i, n }) => at.may(who(at, i), CONNECT, 'nodes/proxy', CLUSTER, n),
  gives: (at, { p }) => entering(at, p),
  sentence: (at, { i, p }) => `${i} has a kubelet run a command in ${p}${loot(at, p)}`,
}

export const nodeToken: Move<'u' | 'p' | 'a'> = {
  name: 'nodeToken',
  byTeam: (at) =>
    podsOn(
      at,
      at.team.filter(({ kind }) => kind === 'node'),
    ).flatMap(([pod, node]) => [...new Set([pod.account, ...pod.tokens])].map((a) => ({ u: node.id, p: pod.id, a }))),
  grounds: (at, { u, a }) => all(at.relyOn(fact.acting(u)), at.exists(a)),
  gives: (_, { a }) => loggedIn(a),
  sentence: (_, { u, p, a }) => `${u} gets a token for ${a}, on behalf of ${p}`,
}

export const relaxPodSecurity: Move<'i' | 's'> = {
  name: 'relaxPodSecurity',
  byActor: (at, actor) =>
    at
      .among(
        at.cluster.namespaces,
        RELABELLING.flatMap(([verbs, resource]) => at.extents(actor, verbs, resource)),
      )
      .filter(({ id }) => at.cluster.guarded.has(id))
      .map(({ id }) => ({ i: actor.id, s: id })),
  grounds: (at, { i, s }) => firstOf(RELABELLING, ([verbs, resource]) => at.may(who(at, i), verbs, resource, s, s)),
  gives: (_, { s }) => [fact.relaxed(s)],
  sentence: (_, { i, s }) => `${i} takes the Pod Security label off the namespace ${s}`,
}

export function hasFreeHostVolume({ cluster }: Pick<Foothold, 'cluster'>): boolean {
  return cluster.manifests.hostVolumes.some(({ claim }) => !claim)
}

/** The namespaces in which a claim is already bound to a path on a node. */
export function claimingHosts({ cluster }: Pick<Foothold, 'cluster'>): string[] {
  return cluster.manifests.hostVolumes.flatMap(({ claim }) => (claim ? cluster.scopeOf(claim) : []))
}

export const claimHostVolume: Move<'i' | 's'> = {
  name: 'claimHostVolume',
  byActor(at, actor) {
    const { namespaces, guarded } = at.cluster
    const claimable = at.around(namespaces, at.extents(actor, CREATE, 'persistentvolumeclaims')).map(({ id }) => id)
    const canProvide = hasFreeHostVolume(at) || at.may(actor, CREATE, 'persistentvolumes', CLUSTER, NO_NAME)
    return [...new Set([...claimable, ...(canProvide ? at.each('running').flat() : [])])]
      .filter((s) => guarded.has(s))
      .map((s) => ({ i: actor.id, s }))
  },
  grounds: (at, { i, s }) =>
    all(
      // A pod can bring its own claim, as an ephemeral volume.
      mayCreate(at, who(at, i), 'persistentvolumeclaims', s, NO_NAME) ??
        all(at.relyOn(fact.acting(i)), at.relyOn(fact.running(s))),
      given(hasFreeHostVolume(at)) ?? at.someone(CREATE, 'persistentvolumes', CLUSTER, NO_NAME, who(at, i)),
    ),
  gives: (_, { s }) => [fact.hostVolume(s)],
  sentence: (_, { i, s }) => `${i} claims a hostPath PersistentVolume in ${s}, which Pod Security does not look behind`,
}

function unguarded(at: Foothold, namespace: string): Grounds {
  return given(!at.cluster.guarded.has(namespace)) ?? at.relyOn(fact.relaxed(namespace))
}

export const hostEscape: Move<'o' | 'u'> = {
  name: 'escape',
  byTeam(at) {
    const { nodes, pods } = at.cluster
    const isOpen = ([o = '']: readonly string[]): boolean => hostEscape.grounds(at, { o, u: '' }) !== undefined
    const own = at.each('running').filter(isOpen).slice(0, 1)
    return [...own, ...at.each('entered').filter(isOpen)].flatMap(([o = '']) => {
      const pod = pods.find(o)
      return nodes.all.filter((node) => !pod || mayRunOn(pod, node)).map(({ id }) => ({ o, u: id }))
    })
  },
  grounds(at, { o }) {
    const pod = at.cluster.pods.find(o)
    if (pod)
      return pod.opening ? at.relyOn(fact.entered(o)) : all(at.relyOn(fact.debugged(o)), unguarded(at, pod.scope))
    return all(
      at.relyOn(fact.running(o)),
      unguarded(at, o) ?? given(claimingHosts(at).includes(o)) ?? at.relyOn(fact.hostVolume(o)),
    )
  },
  gives: (at, { u }) => [
    ...loggedIn(u),
    ...(who(at, u).isControlPlane && !at.excluded.has(MASTERS) ? loggedIn(MASTERS) : []),
  ],
  sentence(at, { o, u }) {
    const pod = at.cluster.pods.find(o)
    const from = pod
      ? pod.opening
        ? `${o}, which ${pod.opening},`
        : `a privileged ephemeral container of ${o}`
      : `a pod in ${o} that mounts its node's files`
    const machine = machineOf(who(at, u))
    if (!who(at, u).isControlPlane) return `The attacker escapes from ${from} to the node ${machine}`
    return `The attacker escapes from ${from} to ${machine === '(any)' ? 'a control-plane node' : `${machine}, taken to be a control-plane node`}, where the cluster's keys are`
  },
}
