import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { openPolicy } from '../../../../../src/main/operations/open/open-policy'
import { account, ask, binding, grant, object, open, openText, pod, RBAC, role, yamlOf } from '../support'
import { ADMIN, bindingsOf, folderWith, gapsOf, gathered, opened, textOf, VIEWER, withTools } from './folders'

const BROKEN_ROLE = `apiVersion: ${RBAC}/v1\nkind: Role\nmetadata: {name: r}\nrules:\n- verbs: [get\n`
const custom = (kind, more, apiVersion = 'example.test/v1') => object(apiVersion, kind, 'a/x', more)

const LISTED_TEAM = custom('Team', { metadata: { uid: '1' }, spec: { clusterRole: 'admin' } })

beforeEach((context) => withTools(context))

test.for([
  ['values', { 'values.yaml': 'password: hunter2', 'package.json': '{"name": "x"}', 'empty.yaml': '' }],
  ['JSON with comments', { 'tsconfig.json': '// strict\n{"compilerOptions": {/* none */},}' }],
  ['a deletion', { 'drop.yaml': `$patch: delete\n${yamlOf([object(`${RBAC}/v1`, 'ClusterRoleBinding', 'old')])}` }],
  ['a redacted resource', { 'disk.yaml': 'apiVersion: example.test/v1\nkind: Disk\nspec:\n  at: ***HIDDEN***:1\n' }],
  ['a template of a Service', { 'svc.yaml': 'apiVersion: v1\nkind: Service\nmetadata:\n{{ if .x }}\n  name: y\n' }],
  ['bytes', { 'logo.json': Buffer.from([0x89, 0, 1, 2, 0xff]), 'old.yaml': Buffer.from('name: caf\xe9', 'latin1') }],
  ['a stray policy', { 'hack/app.te': 'policy_module(app, 1.0)', 'hack/app.cil': '(type app)', 'policy.conf': 'x' }],
  [
    'a stray model',
    {
      'docs/model.acm': 'leak any = true\n',
      'notes.acm': 'To be read.',
      'codec.acm': Buffer.from([0x4d, 0x5a, 0, 0xff]),
    },
  ],
  ['Jsonnet of a dashboard', { 'board.jsonnet': '{ title: "load" }', 'dns.tf': 'resource "dns_record" "a" {}' }],
  ['a template for a page', { 'page.tpl': '{{ define "page" }}\n# Types\n{{ template "type" . }}\n{{ end }}' }],
  ['an audit policy', { 'audit.yaml': 'apiVersion: audit.k8s.io/v1\nkind: Policy\nrules:\n- verbs: [get]\n' }],
  ['a planted layout', { '.leakpath-layout': 'leakpath layout 1\n[]' }],
])('a folder with %s is read, with no gap', async ([, files]) => {
  const stored = await gathered({ 'rbac.yaml': ADMIN, ...files })
  const policy = await openPolicy(stored)
  expect(gapsOf(policy)).toEqual([])
  expect(bindingsOf(policy)).toEqual(['ClusterRoleBinding boss: ClusterRole cluster-admin to ops/boss'])
  expect(textOf(stored)).not.toContain('hunter2')
})

test.for([
  ['file:role.yaml', { 'role.yaml': BROKEN_ROLE }],
  ['file:role.yaml', { 'role.yaml': [role('a/r', [{ verbs: 'get' }])] }],
  ['file:role.yaml', { 'role.yaml': Buffer.from(yamlOf([role('caf\xe9', [])]), 'latin1') }],
  ['file:more.yaml', { 'more.yaml': '{{ include "common.rbac" . }}\nx: y' }],
  ['file:patch.yaml', { 'patch.yaml': '- {op: add, path: /rules/-, value: {}}' }],
  ['file:.deploy/rbac.yaml', { '.deploy/rbac.yaml': ADMIN }],
  ['source:rbac.jsonnet', { 'rbac.jsonnet': "{ kind: 'RoleBinding' }" }],
  ['source:rbac.yaml.j2', { 'rbac.yaml.j2': ADMIN }],
  ['source:up.sh', { 'up.sh': 'kubectl create clusterrolebinding a', 'lint.sh': 'yamllint .' }],
  ['source:main.tf', { 'main.tf': 'resource "kubernetes_cluster_role_binding_v1" "a" {}' }],
  ['source:helmfile.yaml', { 'helmfile.yaml': { releases: [{ name: 'a', chart: 'b/c' }] } }],
])('%s is a gap, and the rest is read: %#', async ([id, files]) => {
  const policy = await opened({ 'rbac.yaml': VIEWER, ...files })
  expect(gapsOf(policy)).toEqual([id])
  expect(bindingsOf(policy)).toHaveLength(1)
})

test('the other documents of a broken file are read, and alone it keeps its error', async () => {
  const text = `${yamlOf(ADMIN)}---\n${BROKEN_ROLE}`
  const policy = await opened({ 'all.yaml': text })
  expect(gapsOf(policy)).toEqual(['file:all.yaml'])
  expect(ask(policy, { from: 'ops/boss', reach: 'cluster-admin' }).verdict).toBe('unsafe')
  expect(() => openText(text)).toThrow(/^test.yaml:\d+:\d+: this is not valid YAML/)
  await expect(gathered({ 'role.yaml': BROKEN_ROLE })).rejects.toThrow(/role.yaml:\d+:\d+: this is not valid YAML/)
})

test('steps with a fault are not taken for a stray model', async () => {
  const steps = 'command viaX(i: Identity) { do logIn("ops/boss") }\nleak any = true\n'
  await expect(opened({ 'rbac.yaml': ADMIN, 'steps.acm': steps })).rejects.toThrow('steps.acm:2')
})

test('input without one object is refused', async () => {
  const snapshot = JSON.stringify({ bindings: [{ metadata: { name: 'a' }, ref: { kind: 'ClusterRole' } }] })
  expect(() => openText(snapshot)).toThrow('Not one Kubernetes object')
  await expect(gathered({ 'values.yaml': 'a: b' })).rejects.toThrow('has no Kubernetes objects')
})

test('links that are not followed, or lead nowhere, are gaps', async () => {
  const outside = folderWith({ 'admin.yaml': ADMIN })
  const folder = folderWith({ 'rbac.yaml': VIEWER })
  symlinkSync(outside, join(folder, 'more'))
  symlinkSync('nowhere.yaml', join(folder, 'gone.yaml'))
  expect(gapsOf(await opened(folder))).toEqual(['file:gone.yaml', 'link:more'])
})

test('a policy of another family stays that beside a pod that uses it', async () => {
  const files = await gathered({
    'roles.arbac': 'Roles a ;\nUsers u ;\nUA ;\nCR ;\nCA ;\nGoal a ;\n',
    'pod.yaml': [pod('a/p', 'x')],
  })
  expect((await openPolicy(files)).kind).toBe('arbac')
})

test.for([
  ['roles:Team/a/x', custom('Team', { spec: { members: [{ name: 'ann', clusterRole: 'admin' }] } })],
  ['roles:ManifestWork/a/x', custom('ManifestWork', { spec: { workload: { manifests: ADMIN } } })],
  ['roles:ConfigMap/a/x', custom('ConfigMap', { data: { 'rbac.yaml': yamlOf(ADMIN) } }, 'v1')],
  ['roles:ConfigMap/a/x', custom('ConfigMap', { data: { all: JSON.stringify(ADMIN) } }, 'v1')],
  ['roles:Policy/a/x', custom('Policy', { spec: { rules: [{ generate: { data: { roleRef: { name: 'edit' } } } }] } })],
  ['roles:Tenant/a/x', custom('Tenant', { spec: { owners: [{ name: 'ann', kind: 'User' }] } })],
  ['pods:Cluster/a/x', custom('Cluster', { spec: { serviceAccountName: '{{ name }}' } })],
  ['pods:ConfigMap/a/x', custom('ConfigMap', { data: { all: 'kind: Pod\nspec: {containers: []}' } }, 'v1')],
  ['release:HelmRelease/a/x', custom('HelmRelease', { spec: {} }, 'helm.toolkit.fluxcd.io/v2')],
  ['release:Application/a/x', custom('Application', { spec: {} }, 'argoproj.io/v1alpha1')],
  ['kustomization:test.yaml', { apiVersion: 'kustomize.config.k8s.io/v1beta1', kind: 'Kustomization' }],
  [undefined, custom('Policy', { spec: { rules: [{ match: { clusterRoles: ['edit'] }, validate: {} }] } })],
  ['roles:Team/a/x', LISTED_TEAM],
  [undefined, [LISTED_TEAM, binding('a/b', 'view', ['a/b'], { metadata: { uid: '2' } })]],
  [undefined, custom('Certificate', { spec: { secretName: 'tls' } })],
])('a resource is the gap %s: %#', ([id, resource]) => {
  expect(gapsOf(open(VIEWER, resource))).toEqual(id ? [id] : [])
})

test('to assume some gaps of a sort says nothing of a further one, unless a star does', async () => {
  const teams = (count) =>
    Array.from({ length: count }, (_, at) => object('example.test/v1', 'Team', `t${at}`, { clusterRole: 'edit' }))
  const openIn = async (count, assume) =>
    ask(await opened({ 'all.yaml': [VIEWER, teams(count)] }), {
      from: 'ops/viewer',
      reach: 'cluster-admin',
      assume,
    }).gaps?.map(({ id }) => id)
  const known = await openIn(4)
  expect(await openIn(4, known)).toBeUndefined()
  expect(await openIn(6, known)).toEqual(['roles:Team/t4', 'roles:Team/t5'])
  expect(await openIn(6, ['roles:*'])).toBeUndefined()
  expect(await openIn(6, ['pods:*', 'roles:Team/t'])).toHaveLength(6)
})

test.for([
  ['ops/viewer', 'safe'],
  ['user:far', 'safe'],
  ['user:near', 'unknown'],
  ['user:writer', 'unknown'],
  ['a/db', 'unknown'],
  ['a/web', 'safe'],
])('the pods of an unknown resource count only for those who could use them: %s is %s', async ([from, verdict]) => {
  const policy = await opened({
    'all.yaml': [
      VIEWER,
      custom('Cluster', { spec: { serviceAccountName: 'db', issuerRef: { namespace: 'b' } } }),
      grant('a/settings', 'user:writer', 'patch configmaps'),
      [pod('a/p', 'web'), pod('b/p', 'web')],
      [grant('a/shell', 'user:near', 'create pods/exec'), grant('b/shell', 'user:far', 'create pods/exec')],
    ],
  })
  const result = ask(policy, { from, reach: 'cluster-admin' })
  expect(result.verdict).toBe(verdict)
  expect(result.gaps?.map(({ id }) => id)).toEqual(verdict === 'safe' ? undefined : ['pods:Cluster/a/x'])
})

test('each of many resources whose pods are alike is named, unless it is assumed', async () => {
  const clusters = Array.from({ length: 40 }, (_, at) =>
    object('example.test/v1', 'Cluster', `a/c${at}`, { spec: { serviceAccountName: 'db' } }),
  )
  const result = ask(await opened({ 'all.yaml': [VIEWER, clusters] }), {
    from: 'a/db',
    reach: 'cluster-admin',
    assume: ['pods:Cluster/a/c0'],
  })
  expect(result.gaps).toHaveLength(39)
  expect(result.assumed).toMatchObject([{ id: 'pods:Cluster/a/c0' }])
})

function operator(installModes, version = '1.0.0') {
  const permission = (resources) => [
    { serviceAccountName: 'oven', rules: [{ apiGroups: [''], resources, verbs: ['list'] }] },
  ]
  const template = { spec: { serviceAccountName: 'oven' } }
  const spec = {
    permissions: permission(['secrets']),
    clusterPermissions: permission(['nodes']),
    deployments: [{ name: 'oven', spec: { template } }],
  }
  return object('operators.coreos.com/v1alpha1', 'ClusterServiceVersion', `placeholder/oven.v${version}`, {
    spec: { installModes, install: { strategy: 'deployment', spec } },
  })
}

test('an operator has the permissions of its bundle, and everywhere if it may watch all namespaces', () => {
  const verdicts = (supported) =>
    ['list:nodes', 'list:secrets:ops', 'list:secrets:kube-system'].map(
      (access) =>
        ask(open(operator([{ type: 'AllNamespaces', supported }])), { from: 'ops/oven', access, namespace: 'ops' })
          .verdict,
    )
  expect(verdicts(false)).toEqual(['unsafe', 'unsafe', 'safe'])
  expect(verdicts(true)).toEqual(['unsafe', 'unsafe', 'unsafe'])
  expect(open(operator([])).info().counts.workloads).toBe(1)
})

test('the versions of a bundle are alternatives', async () => {
  const policy = await opened({ '1.0.0/csv.yaml': [operator([])], '1.1.0/csv.yaml': [operator([], '1.1.0')] })
  expect(policy.info().properties.Alternatives).toBe('1.1.0, 1.0.0')
})

test('a Template is read with its defaults, and a role without one is a gap', () => {
  const parameter = (name) => `\${${name}}`
  const template = (parameters) =>
    object('template.openshift.io/v1', 'Template', 't', {
      parameters,
      objects: [binding('b', parameter('ROLE'), [`ops/${parameter('WHO')}`])],
    })
  const who = { name: 'WHO', value: 'bot' }
  const policy = open(template([who, { name: 'ROLE', value: 'cluster-admin' }]))
  expect(bindingsOf(policy)).toEqual(['ClusterRoleBinding b: ClusterRole cluster-admin to ops/bot'])
  expect(gapsOf(policy)).toEqual([])
  expect(gapsOf(open(template([who, { name: 'ROLE', required: true }])))).toContain('roles:Template/t')
})

test('the pods of a Rollout are those of its template', () => {
  const spec = { template: { spec: { serviceAccountName: 'boss', containers: [{ name: 'c' }] } } }
  const policy = open(
    ADMIN,
    grant('ops/shell', 'user:ann', 'create pods/exec'),
    object('argoproj.io/v1alpha1', 'Rollout', 'ops/r', { spec }),
  )
  expect(ask(policy, { from: 'user:ann', reach: 'cluster-admin' }).verdict).toBe('unsafe')
})

const list = (kind, apiVersion, items) =>
  JSON.stringify({ kind, apiVersion, items: items.map(({ kind: _, apiVersion: __, ...item }) => item) }, null, 2)
const [SHELL, SHELL_BINDING] = grant('ops/shell', 'user:ann', 'create pods/exec')
const POD = pod('ops/p', 'boss')

test.for([
  [
    'cluster-info dump',
    {
      'ops/pods.json': list('PodList', 'v1', [POD]),
      'ops/events.json': list('EventList', 'v1', []),
      'ops/p/logs.txt': '==== START logs for container c of pod ops/p ====\n',
      'rbac.yaml': [ADMIN, SHELL, SHELL_BINDING],
    },
  ],
  [
    'a support bundle',
    {
      'b/cluster-resources/pods/ops.json': list(undefined, undefined, [POD]),
      'b/cluster-resources/roles/ops.json': JSON.stringify(JSON.parse(list('', '', [SHELL])).items),
      'b/cluster-resources/rolebindings/ops.json': list(undefined, undefined, [SHELL_BINDING]),
      'b/cluster-resources/clusterRoleBindings.json': list(undefined, undefined, ADMIN),
      'b/cluster-resources/resources.json': JSON.stringify([{ resources: [{ kind: 'Role', verbs: ['get'] }] }]),
      'b/cluster-resources/auth-cani-list/ops.json': JSON.stringify([
        { verbs: ['get'], apiGroups: [''], resources: ['pods'] },
      ]),
    },
  ],
  [
    'must-gather',
    {
      'quay-io/namespaces/ops/core/pods.yaml': { apiVersion: 'v1', kind: 'PodList', items: [POD] },
      'quay-io/namespaces/ops/pods/p/p.yaml': [POD],
      'quay-io/namespaces/ops/rbac/all.yaml': [SHELL, SHELL_BINDING, account('ops/boss')],
      'quay-io/cluster-scoped-resources/rbac/clusterrolebindings/boss.yaml': ADMIN,
      timestamp: 'today',
    },
  ],
])('the folder of %s is read', async ([, files]) => {
  const policy = await opened(files)
  expect(gapsOf(policy)).toEqual([])
  expect(ask(policy, { from: 'user:ann', reach: 'cluster-admin' }).witness).toHaveLength(1)
})
