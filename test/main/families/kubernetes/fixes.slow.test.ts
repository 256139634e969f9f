import { loadAll } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { makeFix } from '../../../../src/main/operations/repair/make-fix'
import { findRepair } from '../../../../src/main/operations/repair/repair'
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
  openText,
  pod,
  role,
  yamlOf,
} from './support'

const ADMIN = { from: 'a/x', reach: 'cluster-admin' }
const DEFAULT = { metadata: { labels: { 'kubernetes.io/bootstrapping': 'rbac-defaults' } } }
const ENFORCE = 'pod-security.kubernetes.io/enforce'

const cutsOf = (...names) => names.map((name) => ({ kind: 'rule', name }))
const fixesFor = (policy, question) =>
  findRepair(policy, question, DEFAULT_OPTIONS).fixes.map(({ cuts }) => cuts.map(({ name }) => name).sort())
const offered = (policy, question) =>
  policy
    .rulebook()
    .switches(ask(policy, question))
    .flatMap(({ kind, name }) => (kind === 'rule' ? name : []))

async function fixed(text, question, ...cutRules) {
  const files = [{ name: 'test.yaml', bytes: Buffer.from(text) }]
  const made = await makeFix(openText(text), { files, question: { ...question, cutRules }, options: DEFAULT_OPTIONS })
  return { ...made, text: made.fixed && String(made.fixed.files[0].bytes), question: made.fixed?.question }
}

describe('an identity that only the cut names', () => {
  test.for(['a/x', 'user:ann', 'group:ops'])('%s can be taken out of its only binding', async (from) => {
    const text = yamlOf([binding('b', 'cluster-admin', [from])])
    const cut = `ClusterRoleBinding b: subject ${from}`
    expect(fixesFor(openText(text), { ...ADMIN, from })).toEqual([[cut]])
    const made = await fixed(text, { ...ADMIN, from }, cut)
    expect(loadAll(made.text)).toEqual([binding('b', 'cluster-admin', [])])
    expect(ask(openText(made.text), made.question).verdict).toBe('safe')
    // A misspelt name must not be called safe.
    expect(() => ask(openText(made.text), { ...ADMIN, from })).toThrow(`add --subject ${from}`)
  })

  test('it keeps what its groups have', async () => {
    const text = yamlOf([
      binding('b', 'cluster-admin', ['a/x']),
      binding('c', 'cluster-admin', ['group:system:serviceaccounts:a']),
    ])
    const cut = 'ClusterRoleBinding b: subject a/x'
    expect(ask(openText(text), { ...ADMIN, cutRules: [cut] }).verdict).toBe('unsafe')
    expect((await fixed(text, ADMIN, cut)).notes).toEqual([expect.stringContaining('the answer is unsafe')])
  })

  test('a target that only a rule names can be put out of reach', async () => {
    const text = yamlOf([grant('r', 'a/x', 'impersonate users boss')])
    const question = { from: 'a/x', reach: 'user:boss' }
    const cut = 'ClusterRole r: impersonate users named boss'
    expect(fixesFor(openText(text), question)[0]).toEqual([cut])
    expect((await fixed(text, question, cut)).isEditable).toBe(true)
  })
})

describe('the defaults', () => {
  test('a subject that was added to a default binding is offered, and its own subject is not', () => {
    const policy = open(
      { ...ADMIN_ROLE, metadata: { name: 'cluster-admin', ...DEFAULT.metadata } },
      binding('cluster-admin', 'cluster-admin', ['group:system:masters', 'a/x'], DEFAULT),
      role('system:kube-dns', ['list endpoints'], DEFAULT),
      binding('system:kube-dns', 'system:kube-dns', ['kube-system/kube-dns'], DEFAULT),
    )
    expect(fixesFor(policy, ADMIN)).toEqual([['ClusterRoleBinding cluster-admin: subject a/x']])
    expect(offered(policy, { from: 'kube-system/kube-dns', access: 'list:endpoints' })).toEqual([])
  })

  test('so is a rule that was added to a default role', () => {
    const policy = open(
      CLUSTER_ADMIN,
      account('a/x'),
      role('system:basic-user', ['list secrets'], DEFAULT),
      binding('system:basic-user', 'system:basic-user', ['group:system:authenticated'], DEFAULT),
    )
    expect(offered(policy, { from: 'a/x', access: 'list:secrets' })).toEqual([
      'ClusterRole system:basic-user: list secrets',
    ])
  })
})

describe('in a listing, the copies of an aggregated rule', () => {
  const aggregate = (name, from, rules, labels = {}) =>
    role(name, rules, {
      metadata: { uid: name, labels },
      aggregationRule: { clusterRoleSelectors: [{ matchLabels: { to: from } }] },
    })
  const listing = (rules, more = []) => [
    role('source', rules, { metadata: { uid: '1', labels: { to: 'inner' } } }),
    aggregate('inner', 'inner', rules, { to: 'outer' }),
    aggregate('outer', 'outer', rules),
    binding('b', 'outer', ['a/x']),
    ...more,
  ]
  const CUT = 'ClusterRole source: list secrets'
  const question = { from: 'a/x', access: 'list:secrets' }

  test.for([
    [['list secrets'], []],
    [['get,list secrets'], ['get secrets']],
  ])('change with it: %j', async ([before, after]) => {
    expect(loadAll((await fixed(yamlOf(listing(before)), question, CUT)).text)).toEqual(listing(after))
  })

  test('stay where another role gives the same rule', () => {
    const twin = role('twin', ['list secrets'], { metadata: { labels: { to: 'outer' } } })
    const { edits } = open(listing(['list secrets'], [twin]))
      .rulebook()
      .remedy(cutsOf(CUT))
    expect(edits).toHaveLength(2)
  })
})

describe('a binding is limited to a namespace', () => {
  const rules = ['get,list secrets', 'get nodes']
  const question = { from: 'a/x', access: 'list:secrets:kube-system' }
  const CUT = 'ClusterRoleBinding r: subject a/x outside a'

  test('where that takes the least, and a RoleBinding with a free name takes its place', async () => {
    const others = [role('r', ['list secrets']), binding('a/r', 'view', ['a/y'])]
    const text = yamlOf([binding('r', 'r', ['a/x', 'b/z']), others])
    expect(fixesFor(openText(text), question)[0]).toEqual([CUT])
    const made = await fixed(text, question, CUT)
    expect(loadAll(made.text)).toEqual([binding('r', 'r', ['b/z']), binding('a/r-2', 'r', ['a/x']), ...others])
    expect([text, made.text].map((each) => openText(each).rulebook().has(CUT))).toEqual([true, false])
  })

  test('and still counts there', () => {
    const policy = open(grant('r', 'a/x', ...rules))
    const verdicts = ['list:secrets:a', 'list:secrets:default', 'get:nodes'].map(
      (access) => ask(policy, { from: 'a/x', access, cutRules: [CUT] }).verdict,
    )
    expect(verdicts).toEqual(['unsafe', 'safe', 'safe'])
    expect(offered(policy, { from: 'a/x', access: 'list:secrets:a', cutRules: [CUT] })).toContain(
      'ClusterRoleBinding r: subject a/x',
    )
    expect(offered(policy, { from: 'a/x', access: 'list:secrets:a' })).not.toContain(CUT)
  })
})

describe('a rule is limited to names', () => {
  const user = pod('a/web', 'x', { volumes: [{ name: 'v', secret: { secretName: 'db' } }] })
  const question = { from: 'a/x', access: 'get:secrets:a:other' }
  const CUT = 'Role a/r: get secrets not named db'

  test('that the holder’s workloads refer to', async () => {
    const text = yamlOf([grant('a/r', 'a/x', 'get configmaps,secrets'), user])
    expect(fixesFor(openText(text), question)[0]).toEqual([CUT])
    const made = await fixed(text, question, CUT)
    expect(loadAll(made.text)).toEqual([...grant('a/r', 'a/x', 'get configmaps', 'get secrets db'), user])
    expect([text, made.text].map((each) => openText(each).rulebook().has(CUT))).toEqual([true, false])
  })

  test('or that its other rules name', () => {
    const policy = open(grant('a/r', 'a/x', 'create serviceaccounts/token', 'get serviceaccounts y'), account('a/z'))
    expect(fixesFor(policy, { from: 'a/x', reach: 'a/z' })[0]).toEqual([
      'Role a/r: create serviceaccounts/token not named y',
    ])
  })

  test.for([
    ['nothing shows the names', [grant('a/r', 'a/x', 'get secrets')], question.access],
    [
      'another holder shows none',
      [role('a/r', ['get secrets']), binding('a/r', 'a/r', ['a/x', 'a/y']), user],
      question.access,
    ],
    ['the name is among them', [grant('a/r', 'a/x', 'get secrets'), user], 'get:secrets:a:db'],
    ['the request has no name', [grant('a/r', 'a/x', 'list secrets'), user], 'list:secrets:a'],
  ])('but not where %s', ([, objects, access]) => {
    expect(offered(open(objects), { from: 'a/x', access }).filter((name) => name.includes('not named'))).toEqual([])
  })
})

describe('a Pod Security label', () => {
  const runs = grant('a/r', 'a/x', 'create pods')
  const CUT = 'Namespace a: privileged pods'

  test.for([
    ['no Namespace', [], [guarded('a')]],
    ['no labels', [object('v1', 'Namespace', 'a')], []],
    [
      'a level that allows everything',
      [object('v1', 'Namespace', 'a', { metadata: { labels: { [ENFORCE]: 'privileged' } } })],
      [],
    ],
  ])('closes an escape, in manifests with %s', async ([, written]) => {
    const text = yamlOf([runs, written])
    expect(fixesFor(openText(text), ADMIN)[0]).toEqual([CUT])
    const made = await fixed(text, ADMIN, CUT)
    expect(loadAll(made.text)).toEqual([...runs, guarded('a')])
    expect([text, made.text].map((each) => openText(each).rulebook().has(CUT))).toEqual([true, false])
  })

  test('comes after a rule where it would refuse a workload', () => {
    const policy = open(runs, pod('a/agent', 'y', { hostNetwork: true }))
    expect(fixesFor(policy, ADMIN)[0]).toEqual(['Role a/r: create pods'])
    expect(policy.rulebook().lostPermissions(ADMIN, cutsOf(CUT))).toEqual({
      count: 1,
      holders: ['a/y'],
      examples: ['run Pod a/agent, which shares the network of its node'],
    })
  })

  test('is not offered for kube-system, or before Pod Security', () => {
    const labels = (...asked) => offered(...asked).filter((name) => name.startsWith('Namespace'))
    const question = { from: 'a/x', reach: 'group:system:nodes' }
    expect(labels(open(runs), question)).toEqual([CUT])
    expect(labels(open(grant('kube-system/r', 'a/x', 'create pods')), question)).toEqual([])
    expect(labels(open(runs), { ...question, kubeVersion: '1.22' })).toEqual([])
  })
})

test.for([
  ['ClusterRoleBinding r: subject a/x outside nowhere', 'there is no namespace nowhere'],
  ['RoleBinding a/r: subject a/x outside a', 'for one namespace already'],
  ['ClusterRole r: get,list secrets not named db', 'cannot limit list secrets'],
  ['ClusterRole r: create secrets not named db', 'cannot limit create secrets'],
  ['ClusterRole r: get pods not named db', 'takes nothing out'],
  ['Namespace defualt: privileged pods', 'did you mean `default`'],
  ['Namespace a: privileged pods', 'forbids them already'],
])('the cut %s is refused', ([cut, reason]) => {
  const policy = open(grant('r', 'a/x', 'get,list,create secrets'), guarded('a'))
  expect(() => ask(policy, { ...ADMIN, cutRules: [cut] })).toThrow(reason)
})

test('two rules go before an operator’s whole binding', () => {
  const rules = ['* secrets', '* statefulsets.apps', 'get,list,watch services,endpoints,configmaps,nodes,namespaces']
  expect(fixesFor(open(grant('r', 'a/x', ...rules)), ADMIN)[0]).toEqual([
    'ClusterRole r: * secrets',
    'ClusterRole r: * statefulsets.apps',
  ])
})

describe('lost permissions', () => {
  const lost = (policy, ...cuts) => policy.rulebook().lostPermissions(ADMIN, cutsOf(...cuts))

  test('leave out what another binding or a group still gives', () => {
    const policy = open(
      role('r', ['get,list,create secrets']),
      binding('r', 'r', ['a/x', 'b/y', 'user:root']),
      grant('s', 'group:system:serviceaccounts:a', 'get,list secrets'),
      binding('root', 'cluster-admin', ['user:root']),
    )
    expect(lost(policy, 'ClusterRole r: get,list,create secrets')).toEqual({
      count: 4,
      holders: ['b/y', 'a/x'],
      examples: ['get,list,create secrets across the cluster', 'create secrets across the cluster'],
    })
  })

  test('count a wildcard as its verbs, and what two cuts take as one', () => {
    const policy = open(grant('r', 'a/x', '* secrets'), grant('a/s', 'a/x', 'get secrets'))
    expect(lost(policy, 'Role a/s: get secrets').count).toBe(0)
    expect(lost(policy, 'Role a/s: get secrets', 'ClusterRole r: * secrets')).toMatchObject({
      count: 8,
      examples: ['* secrets across the cluster'],
    })
  })

  test('name a wildcard, and not each resource, where most of it goes', () => {
    const policy = open(grant('r', 'a/x', 'get,list *.*'), grant('s', 'a/x', 'get,list pods'))
    expect(lost(policy, 'ClusterRole r: get,list *.*').examples).toEqual([
      'get,list *.* across the cluster, except what other rules give',
    ])
  })

  test('say what stays, and leave out what the question has cut', () => {
    const policy = open(grant('r', 'a/x', 'get secrets', 'get nodes'))
    const narrowing = 'ClusterRoleBinding r: subject a/x outside a'
    expect(lost(policy, narrowing).examples).toEqual(['get nodes across the cluster', 'get secrets outside a'])
    expect(lost(policy, 'ClusterRole r: get secrets not named db').examples).toEqual([
      'get secrets not named db across the cluster',
    ])
    expect(
      policy.rulebook().lostPermissions({ cutRules: [narrowing] }, cutsOf('ClusterRoleBinding r: subject a/x')),
    ).toEqual({
      count: 1,
      holders: ['a/x'],
      examples: ['get secrets in a'],
    })
  })
})
