import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { judgeGaps, newGaps } from '../../../../../src/shared/audit/gaps'
import { object } from '../support'
import { audited, folderWith, gathered, opened, textOf, VIEWER, withTools } from './folders'

beforeEach((context) => withTools(context))

const release = (spec) => object('helm.toolkit.fluxcd.io/v2', 'HelmRelease', 'a/web', { spec })
const RELEASE = 'release:HelmRelease/a/web'
const REMOTE = 'https://example.test/ops//base'
const pinned = (version) => ({
  resources: ['../../base'],
  patches: [{ target: { kind: 'HelmRelease' }, patch: `[{op: add, path: /spec/version, value: v${version}}]` }],
})

function linked(version) {
  const folder = folderWith({ 'rbac.yaml': VIEWER, 'kustomization.yaml': { resources: ['rbac.yaml'] } })
  symlinkSync(`../elsewhere-${version}.yaml`, join(folder, 'more.yaml'))
  return folder
}

test.for([
  ['a release’s values', (at) => ({ 'a.yaml': [release({ values: { at } })] }), RELEASE],
  [
    'the tag of a release’s source',
    (at) => ({
      'a.yaml': [release({ chartRef: { kind: 'OCIRepository', name: 'chart' } })],
      'b.yaml': [object('source.toolkit.fluxcd.io/v1', 'OCIRepository', 'a/chart', { spec: { ref: { tag: at } } })],
    }),
    RELEASE,
  ],
  [
    'values that a generator puts into a ConfigMap',
    (at) => ({
      'a/a.yaml': [release({ valuesFrom: [{ kind: 'ConfigMap', name: 'values' }] })],
      'a/values.yaml': { at },
      'a/kustomization.yaml': {
        resources: ['a.yaml'],
        configMapGenerator: [{ name: 'values', files: ['values.yaml'] }],
      },
    }),
    RELEASE,
  ],
  [
    'a variable that Flux fills in',
    (at) => ({
      'a/a.yaml': [release({ values: { tag: ['$', '{TAG}'].join('') } })],
      'settings.yaml': [object('v1', 'ConfigMap', 'a/settings', { data: { TAG: `v${at}` } })],
      'sync.yaml': [
        object('kustomize.toolkit.fluxcd.io/v1', 'Kustomization', 'a/sync', {
          spec: {
            path: 'a',
            sourceRef: { name: 'flux-system' },
            postBuild: { substituteFrom: [{ kind: 'ConfigMap', name: 'settings' }] },
          },
        }),
      ],
    }),
    RELEASE,
  ],
  [
    'whether a release is only an example',
    (at) => ({ [at === 1 ? 'examples/a.yaml' : 'deploy/a.yaml']: [release({})] }),
    RELEASE,
  ],
  [
    'an Application’s values file',
    (at) => ({
      'apps/a.yaml': [
        object('argoproj.io/v1alpha1', 'Application', 'a/web', {
          spec: { sources: [{ chart: 'web', helm: { valueFiles: ['$own/web/values.yaml'] } }, { ref: 'own' }] },
        }),
      ],
      'web/values.yaml': { at },
    }),
    'release:Application/a/web',
  ],
  [
    'a version that moves on to another overlay',
    (at) => ({
      'base/a.yaml': [release({})],
      'base/kustomization.yaml': { resources: ['a.yaml'] },
      'overlays/dev/kustomization.yaml': pinned(2),
      'overlays/staging/kustomization.yaml': pinned(at),
      'overlays/prod/kustomization.yaml': pinned(1),
    }),
    RELEASE,
  ],
  [
    'the version of a chart’s dependency',
    (at) => ({ 'c/Chart.yaml': { name: 'c', dependencies: [{ name: 'd', version: `${at}.0.0` }] } }),
    'chart:c',
  ],
  [
    'a remote base’s ref',
    (at) => ({ 'a/kustomization.yaml': { resources: [`${REMOTE}?ref=v${at}`] } }),
    `base:${REMOTE}`,
  ],
  [
    'a patch to a remote base',
    (at) => ({ 'base/kustomization.yaml': { resources: [REMOTE] }, 'overlays/prod/kustomization.yaml': pinned(at) }),
    `base:${REMOTE}`,
  ],
  [
    'the values of a kustomization’s chart',
    (at) => ({ 'a/kustomization.yaml': { helmCharts: [{ name: 'c', valuesFile: 'v.yaml' }] }, 'a/v.yaml': { at } }),
    'kustomization:a',
  ],
  [
    'what Jsonnet imports',
    (at) => ({
      'a.jsonnet': "{ kind: 'RoleBinding' } + import 'lib/who.libsonnet'",
      'lib/who.libsonnet': `{ a: ${at} }`,
    }),
    'source:a.jsonnet',
  ],
  [
    'the variables of Terraform',
    (at) => ({ 'main.tf': 'resource "kubernetes_role_binding" "a" {}', 'envs/prod.tfvars': `team = "t${at}"` }),
    'source:main.tf',
  ],
  [
    'values in a Secret',
    (at) => ({
      'a.yaml': [release({ valuesFrom: [{ kind: 'Secret', name: 'values' }] })],
      'b.yaml': [object('v1', 'Secret', 'a/values', { stringData: { v: `x${at}` } })],
    }),
    RELEASE,
  ],
  ['a file that does not parse', (at) => ({ 'a.yaml': `kind: Role\nrules: [${at}` }), 'file:a.yaml'],
  ['where a link leads', linked, expect.stringMatching(/:more.yaml$/)],
])('a change to %s is news, and no change is none', async ([, filesAt, id]) => {
  const infoAt = async (version) => {
    const files = filesAt(version)
    return (await opened(typeof files === 'string' ? files : { 'rbac.yaml': VIEWER, ...files })).info()
  }
  const before = await infoAt(1)
  expect(newGaps(judgeGaps(await infoAt(1), before))).toEqual([])
  expect(newGaps(judgeGaps(await infoAt(2), before))).toMatchObject([{ id, change: 'changed' }])
})

test('the pods of an unknown resource are news where they move on to another overlay', async () => {
  const overlay = (name, hasDatabase) => ({
    [`overlays/${name}/kustomization.yaml`]: { resources: ['../../base', ...(hasDatabase ? ['db.yaml'] : [])] },
    ...(hasDatabase && {
      [`overlays/${name}/db.yaml`]: [
        object('example.test/v1', 'Cluster', 'a/x', { spec: { serviceAccountName: 'db' } }),
      ],
    }),
  })
  const auditWith = async (isInProd) =>
    audited(
      await opened({
        'base/rbac.yaml': VIEWER,
        'base/kustomization.yaml': { resources: ['rbac.yaml'] },
        ...overlay('dev', true),
        ...overlay('prod', isInProd),
      }),
    )
  const [before, after] = [await auditWith(false), await auditWith(true)]
  expect(newGaps(judgeGaps(after, before))).toMatchObject([{ id: 'pods:Cluster/a/x', change: 'changed' }])
  expect(newGaps(judgeGaps(before, after))).toEqual([])
})

test('the variables of Terraform are not kept, since they may be secret', async () => {
  const files = { 'main.tf': 'resource "helm_release" "a" {}', 'a.tfvars': 'key = "hunter2"', 'rbac.yaml': VIEWER }
  const kept = textOf(await gathered(files))
  expect(kept).toContain('source:main.tf')
  expect(kept).not.toContain('hunter2')
})
