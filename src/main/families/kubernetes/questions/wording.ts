// The steps and facts of `cluster.acm` in words. A step or a fact that has none here is worded by its name.
import type { Fact, Input } from '../../../../shared/model/model'
import { inWords } from '../../../../shared/reports/words'
import { printFact } from '../../start-facts'
import type { Cluster } from '../cluster/cluster'
import { machineOf } from '../cluster/identities'
import { NEW, roleId } from '../cluster/things'
import { CONTROLLER_LABELS, CONTROLLER_SENTENCES } from '../controllers/wording'
import { POD_RESOURCES } from '../manifests/objects'
import { CLUSTER, NO_NAME } from '../rbac/rules'
import type { Context, Sentence } from './sentence'

function loot({ pods }: Cluster, pod: string): string {
  const { tokens } = pods.get(pod)
  return tokens.length > 0 ? `, and takes the token of ${[...new Set(tokens)].join(' and ')}` : ''
}

function entering(deed: string): Sentence {
  return ({ i, p }, { cluster }) =>
    `${i} ${deed} ${cluster.pods.get(p).resource === 'pods' ? '' : 'a pod of '}${p}${loot(cluster, p)}`
}

function mutating(what: string): Sentence {
  return ({ i, a }, { cluster }) =>
    `${i} sets up ${what} that makes the next pod created in ${cluster.accounts.get(a).scope} run the attacker's code as ${a}`
}

function reading(what: string, { uses: [use] }: Context): string {
  if (!use) return `The attacker reads ${what} from the environment of an ephemeral container`
  const [verb, by] = [use.verb, use.identity.id]
  if (verb === 'update') return `${by} has admission show ${what}, by a dry run of updating it`
  return `${by} reads ${what}${verb.startsWith('delete') ? ', by a dry run of deleting it' : ''}`
}

const DRAWING: Readonly<Record<string, string>> = {
  nodes: 'takes the other nodes out of use',
  'nodes/status': 'reports the other nodes as full',
}

const escaping: Sentence = ({ o, u }, { cluster }) => {
  const [pod, node] = [cluster.pods.find(o), cluster.nodes.get(u)]
  const inPod = pod?.opening ? `${o}, which ${pod.opening},` : `a privileged ephemeral container of ${o}`
  const from = pod ? inPod : `a pod in ${o} that mounts its node's files`
  const machine = machineOf(node)
  if (!node.isControlPlane) return `The attacker escapes from ${from} to the node ${machine}`
  return `The attacker escapes from ${from} to ${machine === '(any)' ? 'a control-plane node' : `${machine}, taken to be a control-plane node`}, where the cluster's keys are`
}

const SENTENCES = new Map<string, Sentence>(
  Object.entries({
    createBinding: ({ i, r, s }) =>
      `${i} binds ${r} ${s === CLUSTER ? 'for the whole cluster' : `in ${s}`} to the attacker's identities`,
    editBinding: ({ i, b }, { cluster }) =>
      `${i} adds the attacker's identities to ${b}, which gives them ${cluster.bindings.get(b).role.id}`,
    widenRole({ i, r, t }, { uses, held }) {
      if (r === t && r === roleId(CLUSTER, NEW) && held('Emptied', r) && uses.some(({ verb }) => verb === 'create'))
        return `${i} creates a ClusterRole with every permission, which ${r} was made to aggregate`
      return `${i} gives ${r} every permission${r === t ? '' : `, and labels it so that ${t} takes them in`}`
    },
    emptyRole: ({ i, r }, { cluster }) =>
      cluster.existing.has(r) ? `${i} takes all rules out of ${r}` : `${i} creates ${r} with no rules`,
    lendRules: ({ i, x, r, t }) =>
      `${i} copies the rules of ${x}, which it holds, into ${r}${r === t ? '' : `, and labels that so that ${t} takes them in`}`,
    impersonate: ({ i, u }) => `${i} impersonates ${u}`,
    impersonateGroup: ({ i, u, g }) => `${i} impersonates ${u} as a member of ${g}`,
    impersonateWithin: ({ i, u }) =>
      `${i} impersonates ${u.slice(`${i} as `.length)}, for the requests that its impersonate-on rules allow`,
    joinGroup: ({ i, u, g }) => `${i} acts as ${u} and as a member of ${g} in the same request`,
    signCertificate: ({ i, u }) => `${i} asks for a client certificate as ${u}, and has it approved`,
    nodeCertificate: ({ i, u }) => `${i} asks for the kubelet certificate of ${u}, and has it approved`,
    requestToken: ({ i, a }) => `${i} requests a token for ${a}`,
    readToken: ({ t }, context) => reading(`the token of ${context.cluster.tokens.get(t).account} in ${t}`, context),
    readBootstrapToken: ({ t, u }, context) =>
      `${reading(`the bootstrap token in ${t}`, context)}, and logs in with it as ${u.startsWith('group:') ? 'a member of ' : ''}${u}`,
    takeMountedToken: ({ p, a }) => `The attacker takes the token of ${a}, which is mounted in ${p}`,
    sendNoCredential: ({ i, u }) => `${i} sends no credential, and so is ${u}`,
    makeToken: ({ i, a, n }) =>
      `${i} makes ${n === NO_NAME ? 'a' : `${n} a`} token Secret for ${a}, which the server fills in`,
    bootstrapToken: ({ i, g }) =>
      `${i} writes a bootstrap token into kube-system, and logs in with it as a member of ${g}`,
    createAccount: ({ i, a }) => `${i} creates the missing account ${a}`,
    createNamespace: ({ i, s }) => `${i} creates the namespace ${s}`,
    createPod: ({ i, k, a }) =>
      `${i} creates a ${Object.keys(POD_RESOURCES).find((kind) => POD_RESOURCES[kind] === k)} that runs as ${a}`,
    editWorkload: ({ i, w, a }, { cluster, uses }) =>
      `${i} changes ${uses[0]?.resource === cluster.pods.get(w).resource ? '' : 'a ReplicaSet of '}${w} to run the attacker's code as ${a}`,
    exec: entering('runs a command in'),
    attach: entering('attaches to the input of'),
    editPod: entering('changes the image of'),
    debug: entering('adds an ephemeral container to'),
    kubelet: ({ i, p }, { cluster }) => `${i} has a kubelet run a command in ${p}${loot(cluster, p)}`,
    nodeToken: ({ u, p, a }) => `${u} gets a token for ${a}, on behalf of ${p}`,
    drawPod: ({ i, p, a }, { uses }) =>
      `${i} ${DRAWING[uses[0]?.resource ?? ''] ?? 'binds pods to nodes'}, so that ${p} is replaced on a node of the attacker's, which gets a token for ${a}`,
    labelOwnNode: ({ u, p, a }) =>
      `${u} gives itself the labels that the DaemonSet of ${p} looks for, and gets a token for ${a}`,
    wakeWorkload: ({ i, w, k }) => `${i} ${k.endsWith('/scale') ? 'scales up' : 'resumes'} ${w}, which has no pod`,
    automountToken: ({ i, p, a }) =>
      `${i} has the token of ${a} mounted in ${p} when that is next started, and takes it`,
    forgeRevision: ({ i, s, a }) =>
      `${i} forges a revision of a StatefulSet in ${s}, from which its controller makes a pod that runs as ${a}`,
    redirectApi: ({ i, n, a }) =>
      `${i} points the APIService ${n} at the attacker's server, whose workload the controllers run as ${a}`,
    relaxPodSecurity: ({ i, s }) => `${i} takes the Pod Security label off the namespace ${s}`,
    claimHostVolume: ({ i, s }) =>
      `${i} claims a hostPath PersistentVolume in ${s}, which Pod Security does not look behind`,
    escape: escaping,
    webhook: mutating('a webhook'),
    admissionPolicy: mutating('an admission policy'),
  } satisfies Record<string, Sentence>),
)

/** `gains` are what the step adds. */
export function sentenceFor({ command, args }: Input, gains: readonly Fact[], context: Context): string {
  const sentence = SENTENCES.get(command) ?? CONTROLLER_SENTENCES.get(command)
  if (sentence) return sentence(args as Parameters<Sentence>[0], context)
  const gained = [...new Set(gains.map(labelOf))]
  return `${context.uses[0]?.identity.id ?? 'The attacker'} takes the step ${command}${gained.length > 0 ? `, which gives ${inWords(gained)}` : ''}`
}

type Label = (first: string, second: string) => string

const itself: Label = (first) => first
const bound: Label = (role, scope) => `${role} ${scope === CLUSTER ? 'everywhere' : `in ${scope}`}`

const LABELS = new Map<string, Label>(
  Object.entries({
    Acting: itself,
    Credentialed: itself,
    Entered: itself,
    Debugged: itself,
    carries: (user, group) => `${user} in ${group}`,
    Existing: (id) => `${id} created`,
    shared: bound,
    sharedWithRules: bound,
    Widened: (role) => `${role} widened`,
    Emptied: (role) => `${role} emptied`,
    lent: (role, lender) => `${lender} in ${role}`,
    Running: (namespace) => `a pod in ${namespace}`,
    ScaledUp: (workload) => `a pod of ${workload}`,
    DebuggedIn: (namespace) => `the Secrets of ${namespace}`,
    Relaxed: (namespace) => `no Pod Security in ${namespace}`,
    HasHostVolume: (namespace) => `a host volume in ${namespace}`,
  } satisfies Record<string, Label>),
)

/** These only repeat a column of another relation, and are not shown. */
export function isBookkeeping({ table }: Fact): boolean {
  return ['Joined', 'Borrowing'].includes(table.component.name)
}

/** A fact as a few words, for a route or a graph. */
export function labelOf(fact: Fact): string {
  const [first = '', second = ''] = fact.row
  const { name } = fact.table.component
  return (LABELS.get(name) ?? CONTROLLER_LABELS.get(name))?.(first, second) ?? printFact(fact)
}
