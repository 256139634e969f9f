import { describe, expect, test } from 'vitest'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { ask, binding, grant, object, open, pod, token } from './support'
import { audited, TEAMS, titlesOf } from './tenants-support'

const ADMIN = { reach: 'cluster-admin' }
const PRIVILEGED = { containers: [{ name: 'c', securityContext: { privileged: true } }] }
const daemon = (key, serviceAccountName) =>
  object('apps/v1', 'DaemonSet', key, { spec: { template: { spec: { serviceAccountName, ...PRIVILEGED } } } })
const commandsOf = ({ witness, verdict }) => witness?.map(({ command }) => command) ?? verdict

describe('a start is inside its own pods', () => {
  test('and whoever only gains its token is not', () => {
    const policy = open(
      ...TEAMS,
      daemon('ops/probe', 'probe'),
      grant('ops/t', 'red/app', 'create serviceaccounts/token'),
    )
    expect(commandsOf(ask(policy, { from: 'ops/probe', ...ADMIN }))).toEqual(['escape'])
    expect(ask(policy, { from: 'ops/probe', ...ADMIN, exclude: ['escape'] }).verdict).toBe('safe')
    expect(ask(policy, { from: 'ops/probe', ...ADMIN, trust: ['ops/probe'] }).verdict).toBe('safe')
    expect(ask(policy, { from: 'red/app', ...ADMIN }).verdict).toBe('safe')
  })

  test('with the tokens that are mounted there', () => {
    const mounting = pod('red/job', 'job', { volumes: [{ name: 'v', secret: { secretName: 'key' } }] })
    const policy = open(...TEAMS, token('red/key', 'app'), mounting)
    expect(commandsOf(ask(policy, { from: 'red/job', reach: 'red/app' }))).toEqual(['takeMountedToken'])
  })

  test('the audit names the workload and not its pods, and expects the provider’s', () => {
    const pods = ['a', 'b'].map((name) => pod(`ops/probe-${name}`, 'probe', PRIVILEGED))
    expect(
      titlesOf(audited([...TEAMS, pods, daemon('ops/probe', 'probe'), daemon('kube-system/aws-node', 'aws-node')])),
    ).toEqual([
      'critical: ops/probe can do everything in the cluster through DaemonSet ops/probe, which is privileged.',
      'expected: kube-system/aws-node can do everything in the cluster through DaemonSet kube-system/aws-node, which is privileged.',
    ])
  })
})

test('--only excuses the control plane, but no account that was added to a default binding', () => {
  const name = 'system:controller:namespace-controller'
  const added = binding(name, name, ['kube-system/namespace-controller', 'kube-system/mine'], {
    metadata: { labels: { 'kubernetes.io/bootstrapping': 'rbac-defaults' } },
  })
  const question = { access: 'list:secrets:blue', only: ['red/app'] }
  const usual = open(...TEAMS, grant('blue/r', 'red/app', 'list secrets'))
  expect(ask(usual, question).summary).toMatch(/^Nobody but the control plane and red\/app can/)
  const { others, assumptions } = who(open(...TEAMS, added), question, DEFAULT_OPTIONS)
  expect(others).toEqual(['kube-system/mine'])
  expect(assumptions[0]).toMatch(/^The control plane is excused/)
})

describe('a start that only a group’s binding covers', () => {
  const groups = [binding('blue/all', 'reader', ['group:system:serviceaccounts:red'])]
  const secrets = { access: 'get:secrets:blue' }

  test('is taken to exist', () => {
    const result = ask(open(...TEAMS, groups), { from: 'red/builder', ...secrets })
    expect([result.verdict, result.assumptions.join()]).toEqual(['unsafe', expect.stringContaining('red/builder')])
    const everyone = open(...TEAMS, binding('blue/all', 'reader', ['group:system:authenticated']))
    expect(ask(everyone, { from: 'user:zoe', ...secrets }).verdict).toBe('unsafe')
  })

  test.for(['red/apq', 'green/builder', 'user:zoe'])('but %s is refused', (from) => {
    expect(() => ask(open(...TEAMS, groups), { from, ...secrets })).toThrow('The manifests name no')
  })
})

describe('--access', () => {
  const definition = object('apiextensions.k8s.io/v1', 'CustomResourceDefinition', 'gizmos.example.test', {
    spec: {
      group: 'example.test',
      scope: 'Namespaced',
      names: { plural: 'gizmos', kind: 'Gizmo', shortNames: ['gz'] },
    },
  })
  const rules = ['get networkpolicies.networking.k8s.io', 'get deployments.apps/scale', 'get gizmos.example.test']
  const policy = open(...TEAMS, definition, grant('red/r', 'red/app', ...rules))
  const verdictOf = (access, more = {}) => ask(policy, { from: 'red/app', access, ...more }).verdict

  test.for(['netpol', 'NetworkPolicy', 'deploy/scale', 'deployments.v1.apps/scale', 'gz', 'gizmo'])(
    'takes %s',
    (word) => {
      expect(verdictOf(`get:${word}:red`)).toBe('unsafe')
    },
  )

  test('refuses a short name that it does not know', () => {
    expect(() => verdictOf('get:xyzw:red')).toThrow('PLURAL.GROUP')
  })

  test('questions a namespace that occurs nowhere, where the answer could depend on it', () => {
    expect(() => verdictOf('get:netpol:redd')).toThrow('did you mean `red`')
    expect(() => verdictOf('get:netpol:red', { namespace: 'redd' })).toThrow('did you mean `red`')
    expect(ask(policy, { from: 'red/app', access: 'get:netpol:warehouse' }).gaps.map(({ id }) => id)).toEqual([
      'namespace:warehouse',
    ])
    expect(who(policy, { access: 'get:netpol:warehouse' }, DEFAULT_OPTIONS).undecided).toContain('red/app')
    expect(verdictOf('get:netpol:warehouse', { assume: ['namespace:warehouse'] })).toBe('safe')
    expect(verdictOf('delete:netpol:warehouse')).toBe('safe')
  })
})
