// The steps that the catalogue showed to be missing, and the false alarms, each beside the nearest cluster that differs.

import { expect, test } from 'vitest'
import {
  ADMIN_ROLE,
  account,
  ask,
  binding,
  bootstrapToken,
  CLUSTER_ADMIN,
  clusterOf,
  grant,
  guarded,
  object,
  open,
  pod,
  token,
  yamlOf,
} from './support'

const ME = 'a/me'
const BASE = [
  ['a', 'b', 'default', 'kube-system', 'kube-public', 'kube-node-lease'].map(guarded),
  account(ME),
  binding('boss', 'cluster-admin', ['b/boss']),
]
const CSR = 'certificatesigningrequests.certificates.k8s.io'
const APIS = 'apiservices.apiregistration.k8s.io'

const everywhere = (...rules) => grant('mine', ME, ...rules)
const inA = (...rules) => grant('a/mine', ME, ...rules)
const inB = (...rules) => grant('b/mine', ME, ...rules)
const bossOf = (apiVersion, kind, spec, more = {}) =>
  object(apiVersion, kind, 'b/w', { spec: { ...spec, template: { spec: { serviceAccountName: 'boss' } } }, ...more })
const withMetadata = (made, more) => ({ ...made, metadata: { ...made.metadata, ...more } })
const ownedBy = (kind, made) => withMetadata(made, { ownerReferences: [{ kind, name: 'w', controller: true }] })
const live = (made) => withMetadata(made, { uid: 'u' })

/** The commands of the witness. A gap may leave the verdict open, which is tested with the gaps. */
function routeOf(objects, question = {}, adminRole = CLUSTER_ADMIN) {
  const target = question.access ? {} : { reach: 'cluster-admin' }
  const { witness } = ask(open(adminRole, ...BASE, ...objects), { from: ME, ...target, ...question })
  return witness?.map(({ command }) => command).join(' ') ?? 'none'
}

const JOINERS = binding('joiners', 'cluster-admin', ['group:system:bootstrappers:x'])
const joining = (more) => [JOINERS, grant('kube-system/mine', ME, 'get secrets'), bootstrapToken('abcdef', more)]
const EXTRA = { 'auth-extra-groups': 'system:bootstrappers:x' }
const EXEC = 'create pods/exec'
const ASLEEP = bossOf('apps/v1', 'ReplicaSet', { replicas: 0 })
const FORGING = ['create statefulsets.apps', 'create controllerrevisions.apps']
const mirror = (made) => withMetadata(made, { annotations: { 'kubernetes.io/config.mirror': 'x' } })

test.for([
  ['no credential', [binding('open', 'cluster-admin', ['group:system:unauthenticated'])], 'sendNoCredential'],
  ['a bootstrap token', joining(EXTRA), 'readBootstrapToken'],
  ['one of another group', joining({ 'auth-extra-groups': 'system:bootstrappers:y' }), 'none'],
  ['one that has expired', joining({ ...EXTRA, expiration: '2020-01-01T00:00:00Z' }), 'none'],
  ['one that only signs', joining({ ...EXTRA, 'usage-bootstrap-authentication': 'false' }), 'none'],
  ['one whose groups are redacted', joining({ 'auth-extra-groups': '***' }), 'readBootstrapToken'],
  ['deleting a token', [inB('delete secrets t'), token('b/t', 'boss')], 'readToken'],
  [
    'debugging beside a token',
    [inB('patch pods/ephemeralcontainers'), pod('b/p', 'x'), token('b/t', 'boss')],
    'debug readToken',
  ],
  ['debugging a mirror pod', [inB('patch pods/ephemeralcontainers'), mirror(pod('b/p')), token('b/t', 'boss')], 'none'],
  ['a forged revision', [inA(...FORGING, 'update statefulsets.apps/status')], 'forgeRevision'],
  ['one that is never current', [inA(...FORGING)], 'none'],
  ['an APIService', [everywhere(`patch ${APIS}`), inA('create services')], 'redirectApi'],
  ['that of the metrics', [everywhere(`patch ${APIS} v1beta1.metrics.k8s.io`), inA('create services')], 'none'],
  ['no replicas', [inB(EXEC), ASLEEP], 'none'],
  ['scaling them up', [inB(EXEC, 'patch replicasets.apps/scale w'), ASLEEP], 'wakeWorkload exec'],
  ['a suspended Job', [inB(EXEC), bossOf('batch/v1', 'Job', { suspend: true })], 'none'],
  [
    'a finished Job',
    [inB(EXEC), bossOf('batch/v1', 'Job', {}, { status: { conditions: [{ type: 'Complete', status: 'True' }] } })],
    'none',
  ],
  [
    'a token that the account withholds',
    [
      inB(EXEC, 'patch serviceaccounts'),
      bossOf('apps/v1', 'Deployment', {}),
      account('b/boss', { automountServiceAccountToken: false }),
    ],
    'exec automountToken',
  ],
] as const)('%s', ([, objects, route]) => {
  expect(routeOf(objects)).toBe(route)
})

const NODES = ['w1', 'w2'].map((name) => object('v1', 'Node', name))
const AGENT = pod('a/agent', 'me', { nodeName: 'w1' })
const far = (spec = {}) => pod('b/w-1', 'boss', { nodeName: 'w2', ...spec })
const REPLACED = ownedBy('ReplicaSet', far())
const daemon = (label) => ownedBy('DaemonSet', far({ nodeSelector: { [label]: 'x' } }))

test.for([
  ['tainting nodes', [everywhere('update nodes'), REPLACED], 'nodeToken drawPod'],
  ['a pod that nothing replaces', [everywhere('update nodes'), far()], 'none'],
  ['binding and evicting', [inB('create pods/binding', 'create pods/eviction'), REPLACED], 'nodeToken drawPod'],
  ['binding alone', [inB('create pods/binding'), REPLACED], 'none'],
  ['its own label', [daemon('pool')], 'labelOwnNode'],
  ['a reserved label', [daemon('node-role.kubernetes.io/edge')], 'none'],
  ['a listed workload, whose pod is elsewhere', [live(REPLACED), live(bossOf('apps/v1', 'ReplicaSet', {}))], 'none'],
  [
    'a request of its own that another approves',
    [everywhere(`update ${CSR}/approval`, 'approve signers.certificates.k8s.io')],
    'nodeToken signCertificate',
  ],
] as const)('from a node: %s', ([, objects, route]) => {
  expect(routeOf([NODES, AGENT, ...objects], { from: 'node:w1' })).toBe(route)
})

test('to draw a pod takes a node', () => {
  expect(routeOf([NODES, everywhere('update nodes'), REPLACED])).toBe('none')
})

test('the signer of before 1.22 certifies system:masters', () => {
  const rules = everywhere(
    `create ${CSR}`,
    `update ${CSR}/approval`,
    'approve signers.certificates.k8s.io kubernetes.io/legacy-unknown',
  )
  expect(['1.21', '1.22'].map((kubeVersion) => routeOf([rules], { kubeVersion }))).toEqual(['signCertificate', 'none'])
})

test('to restate cluster-admin leaves the other defaults in place', () => {
  const objects = [grant('kube-system/mine', ME, 'create serviceaccounts/token')]
  expect(routeOf(objects, {}, live(ADMIN_ROLE))).toBe('requestToken widenRole')
})

const mounting = (volume, mount = {}, name = 'v') =>
  pod('a/p', 'me', {
    volumes: [{ name: 'v', ...volume }],
    containers: [{ name: 'c', volumeMounts: [{ name, ...mount }] }],
  })
const isOpen = (...objects) => clusterOf(yamlOf([CLUSTER_ADMIN, objects])).pods.all[0].opening !== undefined

test('a host path is judged by what it is, and by how it is mounted', () => {
  const opens = (mount) => (path) => isOpen(mounting({ hostPath: { path } }, mount))
  const harmless = ['/etc/localtime', '/usr/share/zoneinfo/UTC', '/etc/ssl/certs/', '/lib/modules', '/var/log', '/sys']
  const telling = ['/', '/etc', '/etc/kubernetes/pki', '/var/lib/kubelet', '/proc', '/run/containerd/containerd.sock']
  const disguised = ['/usr/../etc', '/mnt/data/kubelet', '/var/log/agent.sock']
  expect([...harmless, ...telling, ...disguised].filter(opens({ readOnly: true }))).toEqual([...telling, ...disguised])
  expect(opens({})('/var/log')).toBe(true)
  expect(['etc/localtime', 'etc'].map((subPath) => opens({ readOnly: true, subPath })('/'))).toEqual([false, true])
  expect(isOpen(mounting({ hostPath: { path: '/' } }, {}, 'another'))).toBe(false)
  expect(isOpen(pod('a/p', 'me', { hostPID: true }))).toBe(true)
})

test('a claim leads to a host volume by name, by reference or by class', () => {
  const volume = (spec) => object('v1', 'PersistentVolume', 'disk', { spec: { storageClassName: 'manual', ...spec } })
  const claim = (spec) => object('v1', 'PersistentVolumeClaim', 'a/c', { spec })
  const [root, user] = [{ hostPath: { path: '/' } }, mounting({ persistentVolumeClaim: { claimName: 'c' } })]
  const set = object('apps/v1', 'StatefulSet', 'a/s', {
    spec: {
      template: { spec: { containers: [{ volumeMounts: [{ name: 'v' }] }] } },
      volumeClaimTemplates: [{ metadata: { name: 'v' }, spec: { storageClassName: 'manual' } }],
    },
  })
  const clusters = {
    name: [user, volume(root), claim({ volumeName: 'disk' })],
    reference: [user, volume({ ...root, claimRef: { namespace: 'a', name: 'c' } })],
    class: [user, volume({ local: { path: '/etc' } }), claim({ storageClassName: 'manual' })],
    template: [set, volume(root)],
    anotherClass: [user, volume(root), claim({ storageClassName: 'fast' })],
    anothersVolume: [user, volume({ ...root, claimRef: { namespace: 'b', name: 'c' } }), claim({})],
    dataDisk: [user, volume({ local: { path: '/mnt/disks/ssd1' } }), claim({ volumeName: 'disk' })],
  }
  expect(Object.keys(clusters).filter((key) => isOpen(clusters[key]))).toEqual([
    'name',
    'reference',
    'class',
    'template',
  ])
})
