// Each step on the smallest cluster that has it, beside the nearest cluster that does not.

import { expect, test } from 'vitest'
import { answer } from '../../../../src/main/operations/answer'
import { findRoutes } from '../../../../src/main/operations/routes/routes'
import { offerSteps } from '../../../../src/main/operations/step/offer-steps'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import {
  ADMIN_ROLE,
  account,
  ask,
  binding,
  CLUSTER_ADMIN,
  grant,
  guarded,
  object,
  open,
  pod,
  RBAC,
  role,
  token,
  workload,
} from './support'

const ME = 'a/me'
const BASE = [
  CLUSTER_ADMIN,
  ['a', 'b', 'default', 'kube-system', 'kube-public', 'kube-node-lease'].map(guarded),
  account(ME),
  binding('boss', 'cluster-admin', ['b/boss']),
]
const CSR = 'certificatesigningrequests.certificates.k8s.io'
const APPROVING = [`create,get ${CSR}`, `update ${CSR}/approval`]
const POLICIES = 'mutatingadmissionpolicies.admissionregistration.k8s.io'
const POLICY_BINDINGS = 'mutatingadmissionpolicybindings.admissionregistration.k8s.io'
const BOSS_POD = pod('b/p', 'boss')
const HOST_VOLUME = object('v1', 'PersistentVolume', 'disk', { spec: { hostPath: { path: '/' } } })
const aggregating = (name, rules = []) =>
  role(name, rules, { aggregationRule: { clusterRoleSelectors: [{ matchLabels: { into: name } }] } })

const everywhere = (...rules) => grant('mine', ME, ...rules)
const inA = (...rules) => grant('a/mine', ME, ...rules)
const inB = (...rules) => grant('b/mine', ME, ...rules)

/** The commands of the witness, or the verdict where there is none. */
function wayOf(objects, question = {}) {
  const target = question.access ? {} : { reach: 'cluster-admin' }
  const { verdict, witness } = ask(open(...BASE, ...objects), {
    from: ME,
    assume: ['unlisted-pods'],
    ...target,
    ...question,
  })
  return witness?.map(({ command }) => command).join(' ') ?? verdict
}

test.for([
  ['binding with bind', [everywhere('create clusterrolebindings.rbac', 'bind clusterroles.rbac')], 'createBinding'],
  ['binding without', [everywhere('create,update clusterrolebindings.rbac')], 'safe'],
  ['bind alone', [everywhere('bind,escalate clusterroles.rbac')], 'safe'],
  [
    'bind in a namespace',
    [inA('create rolebindings.rbac', 'bind clusterroles.rbac'), role('a/x', [])],
    'createBinding forgeRevision',
  ],
  ['escalating', [everywhere('update,escalate clusterroles.rbac')], 'widenRole'],
  ['a named escalate on a POST', [everywhere('create clusterroles.rbac', 'escalate clusterroles.rbac mine')], 'safe'],
  ['a token request', [inB('create serviceaccounts/token')], 'requestToken'],
  ['a token request elsewhere', [inA('create serviceaccounts/token')], 'safe'],
  ['a token request for another', [inB('create serviceaccounts/token default')], 'safe'],
  ['listing a token', [inB('list secrets'), token('b/t', 'boss')], 'readToken'],
  ['deleting all Secrets, which returns them', [inB('deletecollection secrets'), token('b/t', 'boss')], 'readToken'],
  ['deleting all by name', [inB('deletecollection secrets t'), token('b/t', 'boss')], 'safe'],
  ['listing where there is no token', [inB('list secrets')], 'safe'],
  ['making a token', [inB('create,get secrets')], 'makeToken'],
  ['making a token that nobody reads', [inB('create secrets')], 'safe'],
  [
    'a bootstrap token',
    [grant('kube-system/mine', ME, 'create secrets'), binding('j', 'cluster-admin', ['group:system:bootstrappers:x'])],
    'bootstrapToken',
  ],
  ['impersonating an account', [inB('impersonate serviceaccounts boss')], 'impersonate'],
  ['impersonating groups alone', [everywhere('impersonate groups')], 'safe'],
  [
    'impersonating a group beside a user',
    [everywhere('impersonate groups', 'impersonate users nobody')],
    'impersonateGroup',
  ],
  ['impersonating users by a Role', [inB('impersonate users,groups')], 'safe'],
  ['a pod', [inB('create pods')], 'createPod'],
  ['a named create', [inB('create pods p')], 'safe'],
  ['a Deployment', [inB('patch deployments.apps web'), workload('Deployment', 'b/web', 'default')], 'editWorkload'],
  [
    'its ReplicaSet',
    [inB('patch replicasets.apps web-5d'), workload('Deployment', 'b/web', 'default')],
    'editWorkload',
  ],
  ['another ReplicaSet', [inB('patch replicasets.apps db-5d'), workload('Deployment', 'b/web', 'default')], 'safe'],
  ['a Job, which cannot change', [inB('patch jobs.batch'), workload('Job', 'b/once', 'default')], 'safe'],
  ['exec', [inB('get pods/exec'), BOSS_POD], 'exec'],
  ['pods/*', [inB('create pods/*'), BOSS_POD], 'safe'],
  [
    'exec with no token',
    [inB('create pods/exec'), pod('b/p', 'boss', { automountServiceAccountToken: false })],
    'safe',
  ],
  ['attach with no input', [inB('create pods/attach'), BOSS_POD], 'safe'],
  ['an image', [inB('patch pods'), BOSS_POD], 'editPod'],
  ['the kubelet', [everywhere('get nodes/proxy'), BOSS_POD], 'kubelet'],
  ['the kubelet of a node that is only named', [everywhere('get nodes/proxy w1'), BOSS_POD], 'kubelet'],
  ['the kubelet of another node', [everywhere('get nodes/proxy w1'), pod('b/p', 'boss', { nodeName: 'w2' })], 'safe'],
  [
    'impersonating a node that is only named',
    [everywhere('impersonate users system:node:w1', 'impersonate groups system:nodes'), BOSS_POD],
    'impersonate nodeToken',
  ],
  ['a certificate', [everywhere(...APPROVING, 'approve signers.certificates.k8s.io')], 'signCertificate'],
  [
    'a certificate of another signer',
    [everywhere(...APPROVING, 'approve signers.certificates.k8s.io example.org/ca')],
    'safe',
  ],
  ['a pod under Pod Security', [inA('create pods')], 'safe'],
  ['taking the label off', [inA('create pods', 'patch namespaces')], 'createPod relaxPodSecurity escape'],
  ['taking it off by the status', [inA('create pods', 'patch namespaces/status')], 'createPod relaxPodSecurity escape'],
  ['a patch to finalize, which is not served', [inA('create pods', 'patch namespaces/finalize')], 'safe'],
  [
    'a host volume that the pod claims itself',
    [inA('create pods'), everywhere('create persistentvolumes')],
    'createPod claimHostVolume escape',
  ],
  ['a host volume that is free', [inA('create pods'), HOST_VOLUME], 'createPod claimHostVolume escape'],
  ['a webhook', [everywhere('create mutatingwebhookconfigurations.admissionregistration.k8s.io')], 'webhook'],
  ['an admission policy', [everywhere(`create ${POLICIES}`, `create ${POLICY_BINDINGS}`)], 'admissionPolicy'],
  ['an admission policy that nothing binds', [everywhere(`create ${POLICIES}`)], 'safe'],
  [
    'an admission policy that is bound',
    [
      everywhere(`patch ${POLICIES}`),
      ['', 'Binding'].map((end) => object('admissionregistration.k8s.io/v1', `MutatingAdmissionPolicy${end}`, 'p')),
    ],
    'admissionPolicy',
  ],
  [
    'an account that only a rule names',
    [
      inB('create serviceaccounts', 'create serviceaccounts/token ghost'),
      binding('all', 'cluster-admin', ['group:system:serviceaccounts:b']),
    ],
    'createAccount requestToken',
  ],
  [
    'a user that only an unbound role names',
    [
      everywhere('create clusterrolebindings.rbac', 'bind clusterroles.rbac spare'),
      role('spare', ['impersonate users ghost', 'impersonate groups system:masters']),
    ],
    'createBinding impersonateGroup',
  ],
  [
    'rules that aggregation overwrites',
    [
      aggregating('all', ['create pods']),
      role('part', ['get pods'], { metadata: { labels: { into: 'all' } } }),
      binding('all', 'all', [ME]),
    ],
    'safe',
  ],
  [
    'rules that it leaves, having none to apply',
    [aggregating('all', ['create pods']), binding('all', 'all', [ME])],
    'createPod',
  ],
  ['a default role that the input leaves out', [binding('b/editors', 'edit', [ME])], 'requestToken'],
] as const)('%s', ([, objects, way]) => {
  expect(wayOf(objects).split(' ').sort()).toEqual(way.split(' ').sort())
})

test('versions differ on exec by get, and on automatic tokens', () => {
  const exec = [inB('get pods/exec'), BOSS_POD]
  expect(['1.34', '1.35'].map((kubeVersion) => wayOf(exec, { kubeVersion }))).toEqual(['exec', 'safe'])
  expect(['1.23', '1.24'].map((kubeVersion) => wayOf([inB('list secrets')], { kubeVersion }))).toEqual([
    'readToken',
    'safe',
  ])
})

test('constrained impersonation gives only what both rules allow', () => {
  const objects = [
    inB(
      'impersonate:serviceaccount serviceaccounts.authentication.k8s.io boss',
      'impersonate-on:serviceaccount:list secrets',
    ),
  ]
  expect(wayOf(objects, { access: 'list:secrets:b' })).toBe('impersonateWithin')
  expect(wayOf(objects, { access: 'delete:secrets:b' })).toBe('safe')
  expect(wayOf(objects, { access: 'list:secrets:b', kubeVersion: '1.35' })).toBe('safe')
})

test('whoever starts as a node’s user or group is the node', () => {
  const objects = [BOSS_POD, grant('n', 'user:system:node:w1', 'get nodes')]
  for (const from of ['user:system:node:w1', 'group:system:nodes']) expect(wayOf(objects, { from })).toBe('nodeToken')
  const { ways } = who(open(...BASE, ...objects), { reach: 'cluster-admin' }, DEFAULT_OPTIONS)
  expect(ways.map(({ actor }) => actor)).toContain('group:system:nodes')
})

test('a RoleBinding counts on its own Namespace', () => {
  expect(['a', 'b'].map((name) => wayOf([inA('delete namespaces')], { access: `delete:namespaces::${name}` }))).toEqual(
    ['', 'safe'],
  )
})

test('a listing of ClusterRoles alone gets the default bindings', () => {
  const controller = role('system:controller:clusterrole-aggregation-controller', [
    `update,escalate clusterroles.${RBAC}`,
  ])
  const policy = open(ADMIN_ROLE, controller, guarded('kube-system'), grant('kube-system/mine', ME, 'create pods'))
  const { witness } = ask(policy, { from: ME, reach: 'cluster-admin' })
  expect(witness.map(({ command }) => command)).toEqual(['createPod', 'widenRole'])
})

test.for([
  ['get:secrts', 'secrets'],
  ['create:deployments.app', 'deployments.apps'],
  ['create:pods/exce', '/exec'],
])('%s is not called safe', ([access, meant]) => {
  expect(() => wayOf([], { access })).toThrow(`did you mean \`${meant}\``)
})

test('a wildcard is not taken for the name of an empty namespace', () => {
  expect(() => wayOf([inA('get secrets')], { access: 'get:secrets:*' })).toThrow('no namespace can be called *')
})

test('routes are drawn by account, and each way to the goal is one', () => {
  const policy = open(
    ...BASE,
    inA('create pods'),
    grant('b/token', 'a/x', 'create serviceaccounts/token'),
    grant('b/exec', 'a/y', 'create pods/exec'),
    BOSS_POD,
  )
  const question = { from: ME, reach: 'cluster-admin' }
  const { edges, complete } = findRoutes(policy, { subject: { question }, slack: 2, options: DEFAULT_OPTIONS })
  expect(edges.map(({ from, to }) => `${from} ${to}`).sort()).toEqual([
    'a/me a/x',
    'a/me a/y',
    'a/x b/boss',
    'a/y b/boss',
  ])
  expect(complete).toBe(true)
})

test('stepping by hand offers the steps that achieve something', () => {
  const policy = open(...BASE, inA('create pods'), grant('b/token', 'a/x', 'create serviceaccounts/token boss'))
  const offered = (inputs) =>
    offerSteps(policy, { question: { from: ME, reach: 'cluster-admin' }, inputs, fixed: {} }).enabled
  const first = offered([]).find(({ args }) => args.a === 'a/x')
  expect(offered([first]).map(({ command, args }) => `${command} ${args.a}`)).toEqual([
    'requestToken b/boss',
    'createPod a/default',
  ])
})

test('a listing that binds an account which is not there is safe, with a warning', () => {
  const live = (each) => ({ ...each, metadata: { ...each.metadata, uid: 'u', resourceVersion: '1' } })
  const listing = [...BASE, account('b/default'), inB('create serviceaccounts/token')].flat(2).map(live)
  const { verdict, warnings } = ask(open(...listing), { from: ME, reach: 'cluster-admin' })
  expect([verdict, warnings]).toEqual(['safe', expect.arrayContaining([expect.stringMatching(/accounts: b\/boss\./)])])
})

test('a trusted identity can be taken over, and takes no step', () => {
  const chain = [inA('create serviceaccounts/token x'), grant('b/token', 'a/x', 'create serviceaccounts/token')]
  expect(wayOf(chain, { trust: ['b/boss'] })).toBe('requestToken requestToken')
  expect(wayOf(chain, { trust: ['a/x'] })).toBe('safe')
  expect(wayOf(chain, { trust: ['a/x'], reach: 'a/x' })).toBe('requestToken')
  const listed = (trust) => who(open(...BASE, ...chain), { reach: 'cluster-admin', trust }, DEFAULT_OPTIONS).who
  expect([listed([])[ME], listed(['a/x'])[ME]]).toEqual([2, undefined])
  expect(() => wayOf(chain, { trust: ['a/nobody'] })).toThrow('The manifests name no a/nobody')
})

test('a trusted identity does not help with the step of another', () => {
  const helped = [
    inA('create serviceaccounts/token x'),
    grant('b/write', ME, 'create secrets'),
    grant('b/read', 'a/x', 'list secrets'),
  ]
  expect([wayOf(helped), wayOf(helped, { trust: ['a/x'] })]).toEqual(['requestToken makeToken', 'safe'])
})

test('fDepSearch finds a witness of its own, and never answers safe', () => {
  const options = { ...DEFAULT_OPTIONS, strategy: 'depsearch' }
  const search = (objects, budget = {}) =>
    answer(open(...BASE, ...objects), { from: ME, reach: 'cluster-admin' }, { ...options, ...budget })
  const { verdict, witness, stats } = search([inB('create serviceaccounts/token')])
  expect([verdict, witness.at(-1).command, stats.method]).toEqual(['unsafe', 'requestToken', 'fDepSearch'])
  const harmless = [inA('create serviceaccounts/token')]
  expect([wayOf(harmless), search(harmless, { timeoutSeconds: 2 }).verdict]).toEqual(['safe', 'unknown'])
})
