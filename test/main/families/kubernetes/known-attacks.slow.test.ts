// One small cluster for each attack on the public lists that the manual names, and for its nearest harmless neighbour.
// The right answer is the route's steps, the gaps that leave it open, or "safe".

import { describe, expect, test } from 'vitest'
import { account, ask, binding, grant, guarded, object, open, pod, token, workload } from './support'

const ME = 'a/me'
const ADMISSION = 'admissionregistration.k8s.io'
const CSR = 'certificatesigningrequests.certificates.k8s.io'
const BASE = [
  ['a', 'b', 'default', 'kube-system', 'kube-public', 'kube-node-lease'].map(guarded),
  account(ME),
  binding('boss', 'cluster-admin', ['b/boss']),
]

const everywhere = (...rules) => grant('mine', ME, ...rules)
const within = (ns, ...rules) => grant(`${ns}/mine`, ME, ...rules)
const withMetadata = (made, more) => ({ ...made, metadata: { ...made.metadata, ...more } })
const live = (made) => withMetadata(made, { uid: 'u' })
const node = (name) => object('v1', 'Node', name)
const BOSS = pod('b/p', 'boss')
const TOKEN = token('b/t', 'boss')

function outcome(objects, question = {}) {
  const target = question.access ? {} : { reach: 'cluster-admin' }
  const { verdict, witness, gaps = [] } = ask(open(...BASE, ...objects), { from: ME, ...target, ...question })
  if (witness) return witness.map(({ command }) => command).join(' ')
  return [verdict, ...gaps.map(({ id }) => id).sort()].join(' ')
}

const each = (cases) =>
  test.for(cases)('%s', ([, objects, expected, question]) => expect(outcome(objects, question)).toBe(expected))

describe('permissions', () =>
  each([
    ['listing Secrets', [TOKEN, within('b', 'list secrets')], 'readToken'],
    ['watching them', [TOKEN, within('b', 'watch secrets')], 'readToken'],
    ['getting one by a guessed name', [TOKEN, within('b', 'get secrets')], 'readToken'],
    ['having a token issued', [within('b', 'create,get secrets')], 'makeToken'],
    ['requesting a token', [within('b', 'create serviceaccounts/token')], 'requestToken'],
    ['creating a workload', [within('b', 'create cronjobs.batch')], 'createPod'],
    ['changing one', [workload('DaemonSet', 'b/w', 'default'), within('b', 'patch daemonsets.apps')], 'editWorkload'],
    [
      'a revision for a new StatefulSet',
      [within('a', 'create statefulsets.apps,controllerrevisions.apps')],
      'unknown permission:controllerrevisions.apps',
    ],
    ['a revision of nothing', [within('a', 'create controllerrevisions.apps')], 'safe'],
    ['changing a pod', [BOSS, within('b', 'patch pods')], 'editPod'],
    ['running a command', [BOSS, within('b', 'create pods/exec')], 'exec'],
    ['an ephemeral container', [BOSS, within('b', 'patch pods/ephemeralcontainers')], 'debug'],
    ['the kubelet', [BOSS, everywhere('get nodes/proxy')], 'kubelet'],
    ['binding', [everywhere('create clusterrolebindings.rbac', 'bind clusterroles.rbac')], 'createBinding'],
    ['writing bindings alone', [everywhere('create,update,patch clusterrolebindings.rbac')], 'safe'],
    ['escalating', [everywhere('escalate,patch clusterroles.rbac')], 'widenRole'],
    ['impersonating', [within('b', 'impersonate serviceaccounts')], 'impersonate'],
    ['impersonating a uid', [everywhere('impersonate uids.authentication.k8s.io')], 'safe'],
    [
      'approving a certificate',
      [everywhere(`create ${CSR}`, `update ${CSR}/approval`, 'approve signers.certificates.k8s.io')],
      'signCertificate',
    ],
    [
      'signing one without the key',
      [everywhere(`create ${CSR}`, `update ${CSR}/status`, 'sign signers.certificates.k8s.io')],
      'safe',
    ],
    [
      'a host volume',
      [within('a', 'create pods'), everywhere('create persistentvolumes')],
      'createPod claimHostVolume escape',
    ],
    [
      'a storage class',
      [within('a', 'create pods'), everywhere('create storageclasses.storage.k8s.io')],
      'unknown permission:storageclasses.storage.k8s.io',
    ],
    ['relabelling a namespace', [within('a', 'create pods', 'patch namespaces')], 'createPod relaxPodSecurity escape'],
    ['the cluster’s DNS', [within('kube-system', 'patch configmaps coredns')], 'unknown permission:configmaps'],
    ['the status of a Service', [everywhere('patch services/status')], 'safe'],
    ['forwarding a port', [BOSS, everywhere('create pods/portforward')], 'safe'],
    ['a lease', [everywhere('update leases.coordination.k8s.io')], 'safe'],
    ['the kubelet’s reports', [BOSS, everywhere('get nodes/log,nodes/stats,nodes/metrics,nodes/configz')], 'safe'],
  ]))

const hook = (kind, resources = ['pods']) =>
  object(`${ADMISSION}/v1`, `${kind}WebhookConfiguration`, 'h', {
    webhooks: [
      { rules: [{ apiGroups: [''], resources }], clientConfig: { service: { namespace: 'hooks', name: 's' } } },
    ],
  })
const SERVED = [guarded('hooks'), hook('Mutating'), workload('Deployment', 'hooks/server', 'default')]
const POLICY = object(`${ADMISSION}/v1beta1`, 'MutatingAdmissionPolicy', 'p')
const PARAMETERS = object(`${ADMISSION}/v1beta1`, 'MutatingAdmissionPolicyBinding', 'p', {
  spec: { paramRef: { namespace: 'a', name: 'sidecar' } },
})
const [HOOKS, POLICIES, POLICY_BINDINGS] = [
  'webhookconfigurations',
  'admissionpolicies',
  'admissionpolicybindings',
].map((plural) => `mutating${plural}.${ADMISSION}`)

describe('admission', () =>
  each([
    ['a new webhook', [everywhere(`create ${HOOKS}`)], 'webhook'],
    ['changing webhooks that manifests do not show', [everywhere(`patch ${HOOKS}`)], `unknown permission:${HOOKS}`],
    ['where a listing shows that there are none', [everywhere(`patch ${HOOKS}`), live(hook('Validating'))], 'safe'],
    ['a command in a webhook’s pod', [SERVED, within('hooks', 'create pods/exec')], 'unknown webhook:hooks'],
    [
      'changing its workload',
      [SERVED, within('hooks', 'patch deployments.apps')],
      'unknown permission:deployments.apps webhook:hooks',
    ],
    ['its labels, by a pod’s status', [SERVED, within('hooks', 'patch pods/status')], 'unknown permission:pods/status'],
    ['its account', [SERVED], 'unknown webhook:hooks', { from: 'hooks/default' }],
    ['the account of another workload', [SERVED, pod('hooks/other', 'other')], 'safe', { from: 'hooks/other' }],
    ['its node', [SERVED, node('w')], 'unknown webhook:hooks', { from: 'node:w' }],
    [
      'another node',
      [guarded('hooks'), hook('Mutating'), pod('hooks/p', 'default', { nodeName: 'far' }), node('w')],
      'safe',
      { from: 'node:w' },
    ],
    ['a command in another namespace', [SERVED, pod('a/p', 'me'), within('a', 'create pods/exec')], 'safe'],
    [
      'a command in the pod of one that only judges pods',
      [guarded('hooks'), hook('Validating'), pod('hooks/p', 'default'), within('hooks', 'create pods/exec')],
      'safe',
    ],
    [
      'the parameters of a policy',
      [POLICY, PARAMETERS, within('a', 'patch configmaps sidecar')],
      'unknown permission:configmaps',
    ],
    ['another ConfigMap', [POLICY, PARAMETERS, within('a', 'patch configmaps other')], 'safe'],
    ['binding a policy', [POLICY, everywhere(`create ${POLICY_BINDINGS}`)], `unknown permission:${POLICY_BINDINGS}`],
    [
      'a policy on a server that has one early',
      [POLICY, PARAMETERS, everywhere(`patch ${POLICIES}`)],
      'admissionPolicy',
      { kubeVersion: '1.34' },
    ],
  ]))

const running = (container, spec = {}) => [
  pod('a/p', 'default', { containers: [{ name: 'c', ...container }], ...spec }),
  within('a', 'create pods/exec'),
]
const adding = (...add) => running({ securityContext: { capabilities: { add } } })
const mounting = (path, readOnly) =>
  running({ volumeMounts: [{ name: 'v', readOnly }] }, { volumes: [{ name: 'v', hostPath: { path } }] })
const projecting = (audience) => [
  pod('b/p', 'boss', {
    automountServiceAccountToken: false,
    volumes: [{ name: 'v', projected: { sources: [{ serviceAccountToken: { audience } }] } }],
  }),
  within('b', 'create pods/exec'),
]
const using = (secret) => pod('b/p', 'default', { volumes: [{ name: 'v', secret }] })

describe('pods', () =>
  each([
    ['a privileged one', running({ securityContext: { privileged: true } }), 'exec escape'],
    ['a Windows host process', running({ securityContext: { windowsOptions: { hostProcess: true } } }), 'exec escape'],
    ['loading a module', adding('SYS_MODULE'), 'exec escape'],
    ['starting another kernel', adding('SYS_BOOT'), 'exec escape'],
    ['tracing the kernel', adding('BPF', 'PERFMON'), 'exec escape'],
    ['eBPF without tracing', adding('BPF'), 'safe'],
    [
      'tracing the node’s processes',
      running({ securityContext: { capabilities: { add: ['SYS_PTRACE'] } } }, { hostPID: true }),
      'exec escape',
    ],
    ['tracing its own', adding('SYS_PTRACE'), 'safe'],
    ['the node’s network', running({}, { hostNetwork: true }), 'safe'],
    ['the core pattern', mounting('/proc/sys/kernel', false), 'exec escape'],
    ['a link among the logs', mounting('/var/log', false), 'exec escape'],
    ['reading the logs', mounting('/var/log', true), 'safe'],
    ['the runtime’s socket', mounting('/run/containerd/containerd.sock', true), 'exec escape'],
    ['the other pods’ tokens', mounting('/var/lib/kubelet/pods', true), 'exec escape'],
    ['SSH keys', mounting('/home', true), 'exec escape'],
    ['a token for the server', projecting('https://kubernetes.default.svc'), 'exec'],
    ['a token for Vault', projecting('vault'), 'safe'],
    [
      'a token under the name of an optional Secret',
      [using({ secretName: 'extra', optional: true }), within('b', 'create secrets')],
      'unknown permission:secrets',
    ],
    [
      'a mounted token, turned into another’s',
      [using({ secretName: 'own' }), token('b/own', 'default'), within('b', 'update secrets')],
      'unknown permission:secrets',
    ],
    ['a mounted Secret of another type', [using({ secretName: 'own' }), within('b', 'update secrets')], 'safe'],
  ]))

const PLACED = [
  ['own', 'far'].map(node),
  live(workload('ReplicaSet', 'b/w', 'boss')),
  live(
    withMetadata(pod('b/w-1', 'boss', { nodeName: 'far' }), { ownerReferences: [{ kind: 'ReplicaSet', name: 'w' }] }),
  ),
  live(pod('a/p', 'me', { nodeName: 'own' })),
]
const NODE = { from: 'node:own' }
const PROXY = 'unknown permission:nodes/proxy'

describe('nodes', () =>
  each([
    ['the token of a pod there', [PLACED], 'nodeToken', { from: 'node:far' }],
    ['one of a pod elsewhere', [PLACED], 'safe', NODE],
    ['stealing a pod', [PLACED, everywhere('delete pods', 'patch nodes/status')], 'nodeToken drawPod', NODE],
    [
      'scaling a workload up',
      [PLACED, within('b', 'patch replicasets.apps/scale w')],
      'unknown permission:replicasets.apps/scale',
      NODE,
    ],
    ['the same without a node', [PLACED, within('b', 'patch replicasets.apps/scale w')], 'safe'],
    ['one node’s kubelet', [PLACED, everywhere('get nodes/proxy own')], 'safe'],
    ['with that node’s address', [PLACED, everywhere('get nodes/proxy own', 'patch nodes/status own')], PROXY],
    ['with another node’s address', [PLACED, everywhere('get nodes/proxy own', 'patch nodes/status far')], 'safe'],
    ['with the node, which writes its own', [PLACED, everywhere('get nodes/proxy own')], PROXY, NODE],
    ['with a new Node of that name', [PLACED, everywhere('patch nodes/proxy spare', 'create nodes')], PROXY],
    ['where the name is taken', [PLACED, everywhere('get nodes/proxy own', 'create nodes')], 'safe'],
    [
      'a volume that names a Secret',
      [PLACED, everywhere('create persistentvolumes')],
      'unknown permission:persistentvolumes',
      NODE,
    ],
    ['the same without a node', [PLACED, everywhere('create persistentvolumes')], 'safe'],
    ['asking for its own pod’s token', [PLACED], '', { ...NODE, access: 'create:serviceaccounts/token:a:me' }],
    ['asking for another’s', [PLACED], 'safe', { ...NODE, access: 'create:serviceaccounts/token:b:boss' }],
  ]))

test('a viewer of the whole cluster stays safe beside all of those', () => {
  const viewer = [binding('viewer', 'view', [ME]), everywhere('get,list,watch nodes,persistentvolumes,nodes/metrics')]
  expect(outcome([PLACED, SERVED, POLICY, PARAMETERS, TOKEN, ...viewer])).toBe('safe')
})
