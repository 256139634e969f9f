// Against the recorded answers of a real API server, version 1.20.2.

import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { audit } from '../../../../src/main/operations/audit/audit'
import { verify } from '../../../../src/main/operations/verify'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { holds } from '../../../../src/shared/model/evaluate'
import { step } from '../../../../src/shared/model/interpreter'
import { State } from '../../../../src/shared/model/state'
import { needCase } from '../../../support/needs'
import { ask, CLUSTER_ADMIN, clusterOf, differences, grant, object, openText, role, yamlOf } from './support'

const read = (context, path) => readFileSync(needCase(context, `kubernetes/${path}`), 'utf8')

test('the same accounts hold each of 200 permissions', { timeout: 600_000 }, (context) => {
  const policy = openText(read(context, 'cluster.yaml'))
  const holders = JSON.parse(read(context, 'holders.json'))
  const { commands } = policy.pose({ from: 'default/default', reach: 'cluster-admin' }).model
  const exclude = commands.flatMap(({ name, internal }) => (internal ? [] : name))
  const found = Object.keys(holders).map((access) => {
    const now = who(policy, { access, exclude, assume: ['all'] }, DEFAULT_OPTIONS).ways
    return [
      access,
      now
        .map(({ actor }) => actor)
        .filter((actor) => !/^(user|group):/.test(actor))
        .sort(),
    ]
  })
  expect(found).toHaveLength(200)
  expect(Object.fromEntries(found)).toEqual(holders)
})

test('the guard on granting decides 400 writes alike', (context) => {
  const attempts = read(context, 'writes.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  const wrong = attempts.filter(({ holdsEverywhere, holdsInA, creates, namespace, role: name, rules, allowed }) => {
    const text = yamlOf([
      CLUSTER_ADMIN,
      object('v1', 'Namespace', 'b'),
      grant('everywhere', 'user:u', ...holdsEverywhere),
      grant('a/here', 'user:u', ...holdsInA),
      role(name, rules),
    ])
    const [i, r, s] = ['user:u', `ClusterRole ${name}`, namespace ?? '(cluster)']
    const start = State.start(openText(text).pose({ from: i, reach: 'cluster-admin' }).model)
    if (creates.endsWith('bindings'))
      return step(start, { command: 'createBinding', args: { i, r, s, n: '(no name)' } }).allowed !== allowed
    const isTrue = (callee, ...names) => {
      const definition = start.model.definitions.find((each) => each.name === callee)
      return holds({ kind: 'call', definition, args: names.map((each) => ({ kind: 'element', name: each })) }, start)
    }
    // A POST has no name, so a named `escalate` does not count, as with the role that stands for any new one.
    const made = namespace ? `Role ${namespace}/(new)` : 'ClusterRole (new)'
    const widens = step(start, { command: 'widenRole', args: { i, r: made, t: made } }).allowed
    return (widens || (isTrue('mayMake', i, made) && isTrue('covers', i, r, s))) !== allowed
  })
  expect(attempts).toHaveLength(400)
  expect(wrong).toEqual([])
})

test('the table of defaults for 1.20 has the permissions and subjects of the server’s own', (context) => {
  const real = clusterOf(read(context, 'cluster.yaml'))
  const ours = clusterOf(yamlOf([object('v1', 'Namespace', 'a')]), { kubeVersion: '1.20' })
  expect(real.roles.all.length).toBeGreaterThan(60)
  expect(differences(real, ours)).toEqual({ missing: [], extra: [] })
})

const ADMIN = { reach: 'cluster-admin' }
const SECRETS = { access: 'list:secrets:kube-system' }
const CHAIN = ['makeToken kube-system/clusterrole-aggregation-controller', 'widenRole']
const manifest = (context, name) => openText(read(context, `manifests/${name}.yaml`))

test.for([
  ['cubefs-csi.before', 'cubefs/cfs-csi-service-account', SECRETS, []],
  ['kyverno.before', 'kyverno/kyverno-background-controller', SECRETS, []],
  ['hwameistor.before', 'hwameistor/hwameistor-admin', ADMIN, []],
  ['hwameistor.after', 'hwameistor/hwameistor-admin', ADMIN, CHAIN],
  ['kube-prometheus', 'monitoring/prometheus-operator', ADMIN, CHAIN],
  ['cert-manager', 'kube-system/cert-manager', ADMIN, CHAIN],
  ['flux-rbac-current', 'flux-system/source-controller', ADMIN, ['requestToken flux-system/kustomize-controller']],
  [
    'argo-cd',
    'argocd/argocd-server',
    { ...ADMIN, namespace: 'argocd' },
    ['makeToken argocd/argocd-application-controller'],
  ],
  ['kubehound', 'default/rolebind-sa-crb-cr-crb-cr', ADMIN, ['createBinding']],
] as const)('%s: %s does what it did on the server', ([name, from, target, steps], context) => {
  const policy = manifest(context, name)
  const { question, witness } = ask(policy, { from, ...target })
  expect(witness?.map(({ command, args }) => `${command} ${args.a ?? ''}`.trim())).toEqual(steps)
  expect(verify(policy, question, witness).valid).toBe(true)
})

const binds = (i, name, s = '(cluster)') => ({
  command: 'createBinding',
  args: { i, r: `ClusterRole ${name}`, s, n: '(no name)' },
})
const BINDER = 'deepchain-tenant/deepchain-binder'

test.for([
  ['hwameistor.before', binds('hwameistor/hwameistor-admin', 'cluster-admin'), true],
  ['hwameistor.after', binds('hwameistor/hwameistor-admin', 'cluster-admin'), false],
  [
    'argo-cd',
    { command: 'editBinding', args: { i: 'argocd/argocd-server', b: 'ClusterRoleBinding cluster-admin' } },
    false,
  ],
  [
    'argo-cd',
    {
      command: 'editWorkload',
      args: {
        i: 'argocd/argocd-server',
        w: 'StatefulSet argocd/argocd-application-controller',
        a: 'argocd/argocd-application-controller',
      },
    },
    true,
  ],
  ['kubehound', { command: 'impersonate', args: { i: 'default/impersonate-sa', u: 'user:(new)' } }, false],
  ...['cluster-admin', 'admin', 'edit'].map(
    (name) => ['deep-chains', binds(BINDER, name, 'deepchain-tenant'), false] as const,
  ),
  [
    'deep-chains',
    { command: 'editBinding', args: { i: BINDER, b: 'RoleBinding deepchain-tenant/deepchain-binder' } },
    true,
  ],
] as const)('%s: the model decides %j as the server did', ([name, input, isAllowed], context) => {
  const { model } = manifest(context, name).pose({
    from: input.args.i,
    ...ADMIN,
    namespace: name === 'argo-cd' ? 'argocd' : undefined,
  })
  expect(step(State.start(model), input).allowed).toBe(isAllowed)
})

test('what the server refused is not held', (context) => {
  const stepsTo = (name, from, target) => ask(manifest(context, name), { from, ...target }).witness?.length
  expect(stepsTo('cubefs-csi.after', 'cubefs/cfs-csi-service-account', SECRETS)).not.toBe(0)
  expect(stepsTo('kyverno.after', 'kyverno/kyverno-background-controller', SECRETS)).not.toBe(0)
  expect(ask(manifest(context, 'kubehound'), { from: 'default/impersonate-sa', ...ADMIN }).verdict).toBe('safe')
  expect(ask(manifest(context, 'deep-chains'), { from: BINDER, ...ADMIN }).verdict).toBe('safe')
})

test.for([
  'cluster',
  'manifests/kubehound',
  'manifests/kube-prometheus',
  'manifests/kyverno.after',
  'manifests/cert-manager',
])('check confirms each finding in %s, for each of its sources', (name, context) => {
  const policy = openText(read(context, `${name}.yaml`))
  const { findings, undecided } = audit(policy, { question: {}, options: DEFAULT_OPTIONS })
  expect([findings.length > 0, undecided]).toEqual([true, []])
  for (const { question, steps, sources, target } of findings) {
    expect(ask(policy, question).witness).toHaveLength(steps)
    for (const from of target === 'cluster-admin' ? sources : [])
      expect(ask(policy, { ...question, from }).verdict).toBe('unsafe')
  }
})
