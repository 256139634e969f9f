import { beforeEach, expect, test } from 'vitest'
import { openPolicy } from '../../../../../src/main/operations/open/open-policy'
import { makeFix } from '../../../../../src/main/operations/repair/make-fix'
import { findRepair } from '../../../../../src/main/operations/repair/repair'
import { DEFAULT_OPTIONS } from '../../../../../src/shared/api/question'
import { account, ask, binding, grant, object, role, workload } from '../support'
import { ADMIN, audited, bindingsOf, gapsOf, gathered, opened, VIEWER, withTools } from './folders'

beforeEach((context) => withTools(context))

const QUESTION = { from: 'shop/app', access: 'list:secrets' }
const overlay = (...more) => ({ namespace: 'shop', resources: ['../../base', ...more] })
const BASE = {
  'base/kustomization.yaml': { resources: ['app.yaml'] },
  'base/app.yaml': [account('app'), workload('Deployment', 'app', 'app')],
}
const overlays = (prod, staging) => ({
  ...BASE,
  'overlays/prod/kustomization.yaml': overlay('rbac.yaml'),
  'overlays/prod/rbac.yaml': prod,
  'overlays/staging/kustomization.yaml': overlay('rbac.yaml'),
  'overlays/staging/rbac.yaml': staging,
})
const reads = (resource, who = 'shop/app') => [role('reader', [`list ${resource}`]), binding('reader', 'reader', [who])]
const alternativesOf = async (files) => (await opened(files)).info().properties.Alternatives

test('one overlay’s binding is not joined with another’s role', async () => {
  const policy = await opened(overlays(reads('pods'), reads('secrets', 'user:ann')))
  expect(ask(policy, QUESTION).verdict).toBe('safe')
  expect(policy.info().warnings).toBeUndefined()
  const { findings } = audited(policy)
  expect(findings.map(({ sources }) => sources)).toEqual([['user:ann']])
  expect(findings[0].detail).toContain('overlays/staging')
})

test('a leak in any alternative counts, and says where it is', async () => {
  const policy = await opened(overlays(reads('pods'), reads('secrets')))
  expect(ask(policy, QUESTION)).toMatchObject({
    verdict: 'unsafe',
    summary: expect.stringMatching(/^In overlays\/staging, shop\/app/),
    question: { alternatives: ['overlays/staging'] },
  })
  expect(ask(policy, { ...QUESTION, alternatives: ['overlays/prod/'] }).verdict).toBe('safe')
  expect(() => ask(policy, { ...QUESTION, alternatives: ['overlays/prd'] })).toThrow('overlays/prod')
  expect(() => ask(policy, { ...QUESTION, alternatives: ['overlays/prod', 'overlays/staging'] })).toThrow('never')
})

test('a name that only one alternative has does not excuse the others, and one that none has is refused', async () => {
  const policy = await opened(
    overlays(
      [...reads('secrets'), ...ADMIN],
      [role('other', ['list secrets']), binding('other', 'other', ['shop/app'])],
    ),
  )
  const cuts = ['ClusterRoleBinding reader: subject shop/app', 'ClusterRoleBinding other: subject shop/app']
  expect(ask(policy, { ...QUESTION, cutRules: [cuts[0]], exclude: ['ops/boss'] }).summary).toContain('overlays/staging')
  expect(ask(policy, { ...QUESTION, cutRules: cuts }).verdict).toBe('safe')
  expect(ask(policy, { from: 'ops/boss', reach: 'cluster-admin' }).verdict).toBe('unsafe')
  expect(() => ask(policy, { ...QUESTION, cutRules: ['ClusterRoleBinding none: subject shop/app'] })).toThrow('none')
  expect(() => ask(policy, { ...QUESTION, reach: 'nobody', access: undefined })).toThrow('nobody')
})

test('the gap of an alternative that lacks the start still counts', async () => {
  const files = {
    ...overlays(VIEWER, reads('pods')),
    'overlays/staging/kustomization.yaml': overlay('gone.yaml', 'rbac.yaml'),
  }
  const [policy, question] = [await opened(files), { from: 'ops/viewer', reach: 'cluster-admin' }]
  expect(ask(policy, question).gaps).toMatchObject([{ id: 'base:overlays/staging/gone.yaml' }])
  expect(ask(policy, { ...question, alternatives: ['overlays/prod'] }).verdict).toBe('safe')
})

test('a fix closes the leak in every alternative', async () => {
  const other = [role('other', ['list secrets']), binding('other', 'other', ['shop/app'])]
  const policy = await opened(overlays(reads('secrets'), other))
  const [{ cuts }] = findRepair(policy, QUESTION, DEFAULT_OPTIONS).fixes
  expect(cuts.map(({ name }) => /(\w+):/.exec(name)[1]).sort()).toEqual(['other', 'reader'])
})

test('a fix is a patch to the source files of every alternative that needs it', async () => {
  const files = await gathered(overlays(reads('secrets'), reads('secrets')))
  const question = { ...QUESTION, cutRules: ['ClusterRoleBinding reader: subject shop/app'] }
  const fix = await makeFix(await openPolicy(files), { files, question, options: DEFAULT_OPTIONS })
  expect(fix.files[0].text.match(/^--- .*/gm).map((line) => line.split('overlays/')[1])).toEqual([
    'prod/rbac.yaml',
    'staging/rbac.yaml',
  ])
})

test.for([
  ['clusters/east, clusters/west', { 'clusters/east/a.yaml': ADMIN, 'clusters/west/a.yaml': VIEWER }],
  ['dev, prod', { 'dev/a.yaml': reads('pods'), 'prod/a.yaml': reads('secrets') }],
  [
    'eu, us',
    {
      ...BASE,
      'eu/kustomization.yaml': { namespace: 'eu', resources: ['../base'] },
      'us/kustomization.yaml': { namespace: 'us', resources: ['../base'] },
    },
  ],
  ['dev.yaml, prod.yaml', { 'dev.yaml': reads('pods'), 'prod.yaml': reads('secrets') }],
  [undefined, { 'envs/dev-role.yaml': ADMIN, 'envs/dev-binding.yaml': VIEWER }],
  [undefined, { 'dev/a.yaml': ADMIN, 'prod/a.yaml': VIEWER }],
  [undefined, { 'a/a.yaml': reads('pods'), 'b/a.yaml': reads('secrets') }],
  [
    undefined,
    {
      ...BASE,
      'tenants/a/kustomization.yaml': { ...overlay(), namespace: 'a' },
      'tenants/b/kustomization.yaml': { ...overlay(), namespace: 'b' },
    },
  ],
])('the alternatives are %s: %#', async ([names, files]) => {
  expect(await alternativesOf(files)).toBe(names)
})

function apps(environments) {
  const files = Object.entries(environments).flatMap(([app, names]) => [
    [`${app}/base/kustomization.yaml`, { resources: ['a.yaml'] }],
    [`${app}/base/a.yaml`, [workload('Deployment', app, app)]],
    ...names.map((name) => [`${app}/overlays/${name}/kustomization.yaml`, overlay()]),
  ])
  return { ...Object.fromEntries(files), 'rbac.yaml': VIEWER }
}

test('the environments of several applications go together, and other overlays are combined in every way', async () => {
  expect(await alternativesOf(apps({ a: ['dev', 'prod'], b: ['dev', 'prod'], c: ['prod'] }))).toBe(
    'a/overlays/dev, a/overlays/prod',
  )
  expect((await alternativesOf(apps({ a: ['x', 'y'], b: ['x', 'y'] }))).split(', ')).toHaveLength(4)
})

const flux = (name, spec) =>
  object('kustomize.toolkit.fluxcd.io/v1', 'Kustomization', `flux-system/${name}`, {
    spec: { sourceRef: { kind: 'GitRepository', name: 'flux-system' }, ...spec },
  })
const repository = (name) =>
  object('source.toolkit.fluxcd.io/v1', 'GitRepository', `flux-system/${name}`, {
    spec: { url: `https://example.test/${name}` },
  })
const LOCAL = [
  account('app'),
  { ...binding('x/b', 'edit', []), metadata: { name: 'b' }, subjects: [{ kind: 'ServiceAccount', name: 'app' }] },
]

test('Flux Kustomizations are followed into the folder, for each cluster', async () => {
  const policy = await opened({
    'apps/web/rbac.yaml': LOCAL,
    'clusters/one/flux-system/kustomization.yaml': { resources: ['sync.yaml'] },
    'clusters/one/flux-system/sync.yaml': [repository('flux-system'), flux('flux-system', { path: './clusters/one' })],
    'clusters/one/web.yaml': [flux('web', { path: './apps/web', targetNamespace: 'shop' })],
    'clusters/two/web.yaml': [flux('web', { path: 'apps', targetNamespace: 'kube-system' })],
    'clusters/two/theirs.yaml': [
      repository('theirs'),
      flux('theirs', { path: 'apps', sourceRef: { kind: 'GitRepository', name: 'theirs' } }),
    ],
  })
  expect(policy.info().properties.Alternatives).toBe('clusters/one, clusters/two')
  expect(bindingsOf(policy)).toEqual([
    'RoleBinding kube-system/b: ClusterRole edit to kube-system/app',
    'RoleBinding shop/b: ClusterRole edit to shop/app',
  ])
  expect(gapsOf(policy)).toEqual(['release:Kustomization/flux-system/theirs'])
})

test('Flux fills in its variables', async () => {
  const [postBuild, who] = [{ substitute: { team: 'red' } }, ['$', '{team}/$', '{who:=bot}'].join('')]
  const policy = await opened({
    'a/rbac.yaml': [binding('b', 'view', [who])],
    'sync.yaml': [flux('a', { path: 'a', postBuild })],
  })
  expect(bindingsOf(policy)).toEqual(['ClusterRoleBinding b: ClusterRole view to red/bot'])
})

const argo = (path, namespace, server = 'https://kubernetes.default.svc') => ({
  source: { repoURL: 'https://example.test/ops.git', path },
  destination: { server, namespace },
})

test('Argo CD Applications give their namespace, and those for other clusters are alternatives', async () => {
  const application = (name, spec) => object('argoproj.io/v1alpha1', 'Application', `argocd/${name}`, { spec })
  const policy = await opened({
    'web/rbac.yaml': LOCAL,
    'apps.yaml': [
      application('a', argo('web', 'a', 'https://a.example.test')),
      application('b', argo('web', 'b', 'https://b.example.test')),
    ],
  })
  expect(bindingsOf(policy)).toEqual(['a', 'b'].map((each) => `RoleBinding ${each}/b: ClusterRole edit to ${each}/app`))
  expect(policy.info().properties.Alternatives).toBe('web, web#2')
  expect(gapsOf(policy)).toEqual([])
})

test.for([
  [{ git: { directories: [{ path: 'teams/*' }, { path: 'teams/old', exclude: true }] } }, ['default', 'red'], []],
  [{ list: { elements: [{ path: { path: 'teams/red', basename: 'x' } }] } }, ['default', 'x'], []],
  [{ clusters: {} }, ['default', 'default'], ['release:ApplicationSet/argocd/s']],
])('an ApplicationSet with the generator %j', async ([generator, namespaces, gaps]) => {
  const template = { metadata: { name: 'a' }, spec: argo('{{ .path.path }}', '{{.path.basename}}') }
  const set = object('argoproj.io/v1alpha1', 'ApplicationSet', 'argocd/s', {
    spec: { generators: [generator], template },
  })
  const old = LOCAL.map((each) => ({ ...each, metadata: { name: `${each.metadata.name}2` } }))
  const policy = await opened({ 'teams/red/rbac.yaml': LOCAL, 'teams/old/rbac.yaml': old, 'set.yaml': [set] })
  expect(bindingsOf(policy).map((each) => /(\w+)\//.exec(each)[1])).toEqual(namespaces)
  expect(gapsOf(policy)).toEqual(gaps)
})

const SPLIT = {
  'envs/east/a.yaml': [account('shop/app'), ...grant('ops/minting', 'shop/app', 'create serviceaccounts/token')],
  'envs/west/a.yaml': ADMIN,
}

test('a route between folders that only their names keep apart is a gap, for those who would have it', async () => {
  const policy = await opened({ ...SPLIT, 'rbac.yaml': VIEWER })
  const [question, id] = [{ from: 'shop/app', reach: 'cluster-admin' }, 'apart:envs/east+envs/west']
  expect(ask(policy, question)).toMatchObject({ verdict: 'unknown', gaps: [{ id }] })
  expect(ask(policy, { ...question, from: 'ops/viewer' }).verdict).toBe('safe')
  expect(ask(policy, { ...question, alternatives: ['envs/east'] }).verdict).toBe('safe')
  expect(ask(policy, { ...question, alternatives: ['envs/east', 'envs/west'] }).verdict).toBe('unsafe')
  expect(audited(policy).gaps).toMatchObject([{ id, sources: ['shop/app'] }])
})

test('folders that write one object differently are surely apart', async () => {
  const policy = await opened({
    ...SPLIT,
    'envs/east/b/b.yaml': reads('pods'),
    'envs/west/b/b.yaml': reads('services'),
  })
  expect(ask(policy, { from: 'shop/app', reach: 'cluster-admin' }).verdict).toBe('safe')
})

test('what takes a test or an example still counts, but says so and comes last', async () => {
  const policy = await opened({
    'deploy/rbac.yaml': [...reads('secrets', 'user:ann'), ...VIEWER],
    'test/e2e/rbac.yaml': [binding('fixture', 'cluster-admin', ['user:ann', 'ops/viewer'])],
    'hack/up.sh': 'kubectl create clusterrolebinding a',
  })
  const { findings, gaps } = audited(policy)
  expect(findings.map(({ detail }) => detail.includes('not in the install itself'))).toEqual([false, true])
  expect(findings[0].sources).toEqual(['user:ann'])
  expect(gaps).toMatchObject([{ id: 'source:hack/up.sh', isAside: true }])
  const question = { from: 'ops/viewer', reach: 'cluster-admin' }
  expect(ask(policy, question)).toMatchObject({ verdict: 'unsafe', within: ['the extras'] })
  expect(ask(policy, ask(policy, question).question).verdict).toBe('unsafe')
  expect(ask(policy, { ...question, alternatives: ['no-extras'] }).verdict).toBe('safe')
})

test.for([
  ['all that there is', { 'examples/a.yaml': ADMIN }],
  ['an environment', { 'test/a.yaml': ADMIN, 'prod/a.yaml': VIEWER }],
  ['an application', { 'apps/docs/a.yaml': ADMIN, 'apps/web/a.yaml': VIEWER }],
  ['installed by Flux', { 'examples/a.yaml': ADMIN, 'sync.yaml': [flux('a', { path: 'examples' })] }],
])('a folder is no extra where it is %s', async ([, files]) => {
  const [{ detail }] = audited(await opened(files)).findings
  expect(detail).not.toContain('install itself')
})

test('alternatives that are alike share their search, and one that differs has its own', async () => {
  const { findings } = audited(
    await opened({
      ...overlays(reads('secrets'), reads('secrets')),
      'overlays/dev/kustomization.yaml': overlay('rbac.yaml'),
      'overlays/dev/rbac.yaml': reads('pods'),
    }),
  )
  expect(findings[0].detail).toContain('Found in overlays/prod and overlays/staging.')
})

test('extras that are not analysed with every alternative are a gap', async () => {
  const policy = await opened({ ...apps({ a: [...'abcdefg'] }), 'examples/a.yaml': ADMIN })
  expect(gapsOf(policy)).toEqual(['combinations-with-extras'])
  expect(ask(policy, { from: 'ops/boss', reach: 'cluster-admin' }).verdict).toBe('unsafe')
})
