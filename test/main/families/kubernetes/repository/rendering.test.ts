import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, symlinkSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, test, vi } from 'vitest'
import { rulesBehind } from '../../../../../src/main/operations/locate'
import { openPolicy } from '../../../../../src/main/operations/open/open-policy'
import { storableFiles } from '../../../../../src/main/operations/open/tables'
import { makeFix } from '../../../../../src/main/operations/repair/make-fix'
import { namedForProject } from '../../../../../src/main/workbench/file-names'
import { DEFAULT_OPTIONS } from '../../../../../src/shared/api/question'
import { testPath } from '../../../../support/test-folder'
import { account, ask, binding, object, role, workload, yamlOf } from '../support'
import { ADMIN, bindingsOf, folderWith, gapsOf, gathered, opened, textOf, VIEWER, withMock, withTools } from './folders'

const APP = [
  account('app'),
  object('rbac.authorization.k8s.io/v1', 'Role', 'app', { rules: role('x', ['list pods']).rules }),
  object('rbac.authorization.k8s.io/v1', 'RoleBinding', 'app', {
    roleRef: { apiGroup: 'rbac.authorization.k8s.io', kind: 'Role', name: 'app' },
    subjects: [{ kind: 'ServiceAccount', name: 'app' }],
  }),
  workload('Deployment', 'app', 'app'),
]
const overlay = (fields, more = {}) => ({
  'base/kustomization.yaml': { resources: ['app.yaml'] },
  'base/app.yaml': APP,
  'live/kustomization.yaml': { resources: ['../base'], namespace: 'shop', ...fields },
  ...more,
})
const SECRETS = { apiGroups: [''], resources: ['secrets'], verbs: ['list'] }
const ADDS_RULE = { target: { kind: 'Role' }, patch: JSON.stringify([{ op: 'add', path: '/rules/-', value: SECRETS }]) }

describe.for([[[]], [['kustomize']], [['kubectl']]])('with the programs %j', ([tools]) => {
  test('a renamed object keeps the lines of its file', async (context) => {
    withTools(context, ...tools)
    const policy = await opened(overlay({ namePrefix: 'a-' }))
    const result = ask(policy, { from: 'shop/a-app', access: 'list:pods:shop' })
    expect(result.notes[0]).toMatch(
      /RoleBinding shop\/a-app gives Role shop\/a-app to shop\/a-app \(.*base\/app.yaml:\d+\)/,
    )
  })

  test('a patch is applied, and a fix to what it made says that it is in no file', async (context) => {
    withTools(context, ...tools)
    const files = namedForProject(await gathered(overlay({ patches: [ADDS_RULE] })))
    const [policy, question] = [await openPolicy(files), { from: 'shop/app', access: 'list:secrets:shop' }]
    const result = ask(policy, question)
    expect(result.notes[1]).toContain('base/app.yaml (rendered for live):')
    expect(rulesBehind(policy, result).map(({ place }) => place.file)).toEqual(['base/app.yaml', 'base/app.yaml'])
    const cut = { ...question, cutRules: ['Role shop/app: list secrets'] }
    const { notes } = await makeFix(policy, { files, question: cut, options: DEFAULT_OPTIONS })
    expect(notes.join()).toContain('is in no file, so it cannot be applied as it is. Make that change in base/app.yaml')
  })

  test('replacements are a gap without a program', async (context) => {
    withTools(context, ...tools)
    const replacement = {
      source: { kind: 'ConfigMap', name: 'who', fieldPath: 'data.ROLE' },
      targets: [{ select: { kind: 'ClusterRoleBinding' }, fieldPaths: ['roleRef.name'] }],
    }
    const policy = await opened({
      'kustomization.yaml': {
        resources: ['a.yaml'],
        configMapGenerator: [{ name: 'who', envs: ['.env'] }],
        replacements: [replacement],
      },
      '.env': 'ROLE=edit\n',
      'a.yaml': VIEWER,
    })
    expect(gapsOf(policy)).toEqual(tools.length > 0 ? [] : ['kustomization:.'])
    expect(bindingsOf(policy)[0]).toContain(tools.length > 0 ? 'ClusterRole edit' : 'ClusterRole view')
  })

  test('no input of a generator is stored', async (context) => {
    withTools(context, ...tools)
    const generator = [{ name: 'a', literals: ['one=hunter2a'], envs: ['a.env'], files: ['a.yaml'] }]
    const files = overlay(
      { namePrefix: 'a-', secretGenerator: generator, configMapGenerator: generator },
      { 'live/a.env': 'two=hunter2b', 'live/a.yaml': 'apiVersion: v1\nkind: Config\nthree: hunter2c' },
    )
    const stored = textOf(await storableFiles(await gathered(files)))
    expect(stored).toContain('name: a-a')
    expect(stored).not.toContain('hunter2')
  })
})

const BINDING = yamlOf([binding('b', 'ROLE', ['NAMESPACE/app'])])
  .replace('ROLE', '{{ .Values.role }}')
  .replace('NAMESPACE', '{{ .Release.Namespace }}')
const chart = (folder, more = {}, fields = {}) =>
  Object.fromEntries(
    Object.entries({
      'Chart.yaml': { apiVersion: 'v2', name: basename(folder), version: '1.0.0', ...fields },
      'values.yaml': { role: 'view', password: 'hunter2' },
      'templates/_helpers.tpl': '{{ define "name" }}app{{ end }}',
      'templates/rbac.yaml': BINDING.replace('name: app', 'name: {{ include "name" . }}'),
      ...more,
    }).map(([path, content]) => [`${folder}/${path}`, content]),
  )

test('without helm, a chart is a gap unless it plainly grants and runs nothing', async (context) => {
  withTools(context)
  const service = 'apiVersion: v1\nkind: Service\nmetadata:\n  labels:\n{{ toYaml .Values.labels | indent 4 }}\n'
  const policy = await opened({
    ...chart('busy', { 'templates/plain.yaml': VIEWER }),
    ...chart('idle', { 'templates/rbac.yaml': service }),
    ...chart('sly', { 'templates/rbac.yaml': `${service}{{ include "more" . }}` }),
    ...chart('any', { 'templates/rbac.yaml': '{{ range .Values.more }}\n---\n{{ toYaml . }}\n{{ end }}' }),
  })
  expect(gapsOf(policy)).toEqual(['chart:any', 'chart:busy', 'chart:sly'])
  expect(bindingsOf(policy)).toEqual(['ClusterRoleBinding viewer: ClusterRole view to ops/viewer'])
})

test('an account that may be in a chart that is not rendered is asked about, unless the chart is assumed harmless', async (context) => {
  withTools(context)
  const [policy, question] = [await opened(chart('wiki')), { from: 'default/app', reach: 'cluster-admin' }]
  expect(ask(policy, question)).toMatchObject({ verdict: 'unknown', gaps: [{ id: 'chart:wiki' }] })
  expect(() => ask(policy, { ...question, assume: ['all'] })).toThrow('default/app')
})

test('a chart is rendered with its defaults and each values file, and opens again without helm', async (context) => {
  withTools(context, 'helm')
  const pod = { ...workload('Deployment', 'app', 'app'), env: [{ name: 'DB_PASSWORD', value: 'VALUE' }] }
  const holders = [
    object('v1', 'Secret', 's', { stringData: { a: 'VALUE' } }),
    object('v1', 'ConfigMap', 'c', { data: { a: 'VALUE' } }),
    pod,
  ]
  const files = chart('wiki', {
    'values-prod.yaml': { role: 'cluster-admin' },
    'templates/more.yaml': yamlOf(holders).replaceAll('VALUE', '{{ .Values.password }}'),
    'templates/off.yaml': `{{ if .Values.debug }}\n${yamlOf(ADMIN)}{{ end }}`,
  })
  const stored = await storableFiles(namedForProject(await gathered(files)))
  expect(textOf(stored)).not.toContain('hunter2')
  withTools(context)
  const [policy, question] = [await openPolicy(stored), { from: 'shop/app', reach: 'cluster-admin', namespace: 'shop' }]
  expect(ask(policy, question).summary).toMatch(/^In wiki\/values-prod.yaml, shop\/app already holds/)
  const { verdict, assumptions } = ask(policy, { ...question, alternatives: ['wiki'] })
  expect(verdict).toBe('safe')
  expect(assumptions.join()).toMatch(/default values.*wiki\..*write nothing.*wiki\/templates\/off.yaml/)
})

test('subcharts are rendered if they are in the folder, packed or not, and are a gap if they are not', async (context) => {
  const packed = testPath('packed.tgz')
  const sub = (name) => ({ 'templates/rbac.yaml': [binding(name, 'view', ['a/b'])] })
  execFileSync('tar', ['czf', packed, '-C', folderWith(chart('packed', sub('packed'))), 'packed'])
  withTools(context, 'helm')
  expect(gapsOf(await opened({ 'a.yaml': VIEWER, 'a-1.0.0.tgz': readFileSync(packed) }))).toEqual(['chart:a-1.0.0.tgz'])
  const dependencies = [
    ...['packed', 'absent'].map((name) => ({ name, version: '1.0.0', repository: 'https://charts.example.test' })),
    { name: 'beside', version: '1.0.0', repository: 'file://../beside' },
    { name: 'unused', version: '1.0.0', condition: 'unused.enabled' },
  ]
  const more = {
    'charts/packed-1.0.0.tgz': readFileSync(packed),
    'values.yaml': { role: 'view', unused: { enabled: false } },
  }
  const policy = await opened({ ...chart('wiki', more, { dependencies }), ...chart('beside', sub('beside')) })
  expect(bindingsOf(policy).map((each) => /\w+(?=:)/.exec(each)[0])).toEqual(['b', 'beside', 'packed'])
  expect(policy.info().gaps).toMatchObject([
    { id: 'chart:wiki', what: expect.stringContaining('depends on absent, which') },
  ])
})

test('a HelmRelease gives its values, and a chart that fails is a gap that quotes none', async (context) => {
  withTools(context, 'helm')
  const spec = {
    chart: { spec: { chart: './wiki', sourceRef: { kind: 'GitRepository', name: 'flux-system' } } },
    values: { role: 'edit' },
  }
  const policy = await opened({
    ...chart('wiki'),
    ...chart('bad', { 'templates/fail.yaml': '{{ fail .Values.password }}' }),
    'release.yaml': [object('helm.toolkit.fluxcd.io/v2', 'HelmRelease', 'docs/wiki', { spec })],
  })
  expect(bindingsOf(policy)).toEqual(['ClusterRoleBinding b: ClusterRole edit to docs/app'])
  expect(policy.info().gaps.map(({ what }) => what)).toEqual([
    'The chart bad is not rendered: helm fails on it at templates/fail.yaml:1.',
  ])
})

describe('what a program is given', () => {
  /** The mock only writes down its arguments, its environment and the files that it can see. */
  async function givenTo(name, folder) {
    const record = testPath('record.json')
    withMock(
      name,
      `const fs = require('node:fs')
      const names = fs.readdirSync('.', { recursive: true }).filter((each) => fs.lstatSync(each).isFile())
      const files = Object.fromEntries(names.map((each) => [each, fs.readFileSync(each, 'utf8')]))
      fs.writeFileSync(${JSON.stringify(record)}, JSON.stringify({ args: process.argv.slice(2), env: process.env, cwd: process.cwd(), files }))
      process.exit(1)`,
    )
    vi.stubEnv('KUBECONFIG', 'mine')
    vi.stubEnv('TOKEN', 'hunter2')
    const policy = await opened(folder)
    const given = JSON.parse(readFileSync(record, 'utf8'))
    expect(existsSync(given.cwd)).toBe(false)
    expect(JSON.stringify(given.env)).not.toMatch(/hunter2|mine/)
    return { ...given, gaps: gapsOf(policy) }
  }

  test('kustomize gets no address, plugin, chart, secret, name or outside file', async () => {
    const outside = folderWith({ 'admin.yaml': '# outside' })
    const url = 'https://ann:hunter2@example.test/x.yaml'
    const plugin = (fields) => JSON.stringify({ apiVersion: 'builtin', kind: 'PatchTransformer', ...fields })
    const folder = folderWith({
      '--flag/kustomization.yaml': {
        ...{ namePrefix: 'a-', Resources: [url], helmCharts: [{ repo: url }], openapi: { path: url }, crds: [url] },
        resources: [
          '--help.yaml',
          url,
          'link.yaml',
          `../../${basename(outside)}/admin.yaml`,
          join(outside, 'admin.yaml'),
        ],
        ...{
          components: [url],
          configurations: [url],
          patchesStrategicMerge: [url],
          patches: [{ path: url }, { Path: url }],
        },
        ...{ replacements: [{ path: url }, { Path: url }], validators: [url], generators: ['exec.yaml'] },
        transformers: [plugin({ path: url }), plugin({ Path: url }), 'exec.yaml'],
        configMapGenerator: [{ name: 'c', files: [url], Envs: [url] }],
        secretGenerator: [{ name: 's', literals: ['a=hunter2'] }],
      },
      '--flag/--help.yaml': VIEWER,
      '--flag/exec.yaml': {
        apiVersion: 'example.test/v1',
        kind: 'Run',
        metadata: { annotations: { 'config.kubernetes.io/function': 'exec' } },
      },
    })
    symlinkSync(join(outside, 'admin.yaml'), join(folder, '--flag/link.yaml'))
    const { args, files, gaps } = await givenTo('kustomize', folder)
    expect(args).toEqual(['build', './k0'])
    expect(JSON.stringify(files)).toContain('name: viewer')
    expect(JSON.stringify(files)).not.toMatch(/example\.test|hunter2|outside|exec|--help|--flag|helmCharts/)
    expect(gaps).toEqual(
      expect.arrayContaining(['kustomization:--flag', 'link:--flag/link.yaml', expect.stringMatching(/^base:/)]),
    )
  })

  test('helm gets no schema, dependency to fetch, flag from a name or outside file', async () => {
    const outside = folderWith({ 'admin.yaml': '# outside', 'Chart.yaml': { name: 'outside' } })
    const dependencies = [
      { name: 'a', repository: 'https://example.test' },
      { name: 'outside', repository: `file://../../${basename(outside)}` },
    ]
    const schema = '{"$ref": "https://example.test/schema.json"}'
    const more = {
      'values.schema.json': schema,
      'charts/in/Chart.yaml': { name: 'in' },
      'charts/in/values.schema.json': schema,
    }
    const folder = folderWith(chart('--post-renderer=x', more, { dependencies }))
    symlinkSync(join(outside, 'admin.yaml'), join(folder, '--post-renderer=x/templates/link.yaml'))
    const { args, files, gaps } = await givenTo('helm', folder)
    expect(args.slice(0, 3)).toEqual(['template', 'release', './chart'])
    expect(args).toContain('--enable-dns=false')
    expect(Object.keys(files)).toContain('chart/charts/in/Chart.yaml')
    expect(JSON.stringify(files)).not.toMatch(/example\.test|outside/)
    expect(gaps).toEqual(['chart:--post-renderer=x', 'link:--post-renderer=x/templates/link.yaml'])
  })

  test('endless output is cut off, and is a gap', async () => {
    withMock('helm', `for (;;) try { require('node:fs').writeSync(1, '#'.repeat(65536)) } catch {}`)
    expect((await opened(chart('wiki'))).info().gaps[0].what).toContain('helm wrote over 64 MB')
  })

  test('kustomizations that include each other end', async (context) => {
    withTools(context)
    const policy = await opened({
      'a/kustomization.yaml': { resources: ['../b', 'x.yaml'] },
      'a/x.yaml': ADMIN,
      'b/kustomization.yaml': { resources: ['../a'] },
    })
    expect(gapsOf(policy)).toEqual(['kustomization:a'])
    expect(bindingsOf(policy)).toHaveLength(1)
  })
})
