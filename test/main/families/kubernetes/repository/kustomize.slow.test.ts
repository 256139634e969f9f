// What is applied without kustomize, against what kustomize makes of the same folder.

import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readManifests } from '../../../../../src/main/families/kubernetes/manifests/read'
import { object, RBAC } from '../support'
import { folderWith, gathered, withTools } from './folders'

const pick = fc.constantFrom
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 })
const NAME = pick('a', 'b', 'default')
const NAMESPACE = pick(undefined, undefined, 'default', 'one', 'two')
const RULE = fc.record({
  apiGroups: pick(['']),
  resources: pick(['secrets'], ['pods']),
  verbs: pick(['get'], ['list']),
  resourceNames: maybe(fc.tuple(NAME)),
})
const SUBJECTS = fc.array(
  fc.oneof(
    fc.record({ kind: pick('ServiceAccount'), name: NAME, namespace: NAMESPACE }),
    fc.record({ kind: pick('User'), name: NAME }),
  ),
  { minLength: 1, maxLength: 2 },
)
const CONTAINER = fc.record({ name: pick('c', 'd'), securityContext: maybe(fc.record({ privileged: fc.boolean() })) })
const POD = fc.record({
  serviceAccountName: maybe(NAME),
  containers: fc.tuple(CONTAINER),
  volumes: maybe(fc.tuple(fc.record({ name: pick('v', 'w'), secret: fc.record({ secretName: NAME }) }))),
})
const roleRef = (...kinds) => fc.record({ apiGroup: pick(RBAC), kind: pick(...kinds), name: NAME })
const of = (apiVersion, kind, fields = {}, namespace = NAMESPACE) =>
  fc
    .tuple(NAME, namespace, fc.record(fields))
    .map(([name, own, rest]) => object(apiVersion, kind, own ? `${own}/${name}` : name, rest))
const OBJECT = fc.oneof(
  { arbitrary: of('v1', 'ServiceAccount'), weight: 2 },
  of('v1', 'Secret'),
  of(`${RBAC}/v1`, 'Role', { rules: fc.tuple(RULE) }),
  of(`${RBAC}/v1`, 'ClusterRole', { rules: fc.tuple(RULE) }, pick(undefined)),
  of(`${RBAC}/v1`, 'RoleBinding', { roleRef: roleRef('Role', 'ClusterRole'), subjects: SUBJECTS }),
  of(`${RBAC}/v1`, 'ClusterRoleBinding', { roleRef: roleRef('ClusterRole'), subjects: SUBJECTS }, pick(undefined)),
  of('apps/v1', 'Deployment', { spec: fc.record({ template: fc.record({ spec: POD }) }) }),
)
const OBJECTS = fc.uniqueArray(OBJECT, {
  minLength: 3,
  maxLength: 9,
  selector: ({ kind, metadata }) => kind + metadata.name,
})
const patch = (kind, content) =>
  fc.record({
    target: fc.record({ kind: pick(kind), name: maybe(pick('a', 'b', '.*a')) }),
    patch: content.map((each) => JSON.stringify(each)),
  })
const merging = (fields) => fc.record(fields).map((rest) => object('v1', 'Any', 'any', rest))
const PATCH = fc.oneof(
  patch(
    '(Cluster)?Role',
    RULE.map((value) => [{ op: 'add', path: '/rules/-', value }]),
  ),
  patch(
    '.*Binding',
    SUBJECTS.map((value) => [{ op: 'replace', path: '/subjects', value }]),
  ),
  patch('.*Binding', merging({ subjects: SUBJECTS })),
  patch('Deployment', merging({ spec: fc.record({ template: fc.record({ spec: POD }) }) })),
  patch('Role|ServiceAccount', merging({ $patch: pick('delete') })),
  patch('ServiceAccount', pick([{ op: 'replace', path: '/metadata/name', value: 'z' }])),
)
const LAYER = fc.record({
  namespace: maybe(pick('one', 'three')),
  namePrefix: maybe(pick('p-')),
  nameSuffix: maybe(pick('-s')),
  labels: maybe(pick([{ pairs: { tier: 'x' } }])),
  patches: fc.array(PATCH, { maxLength: 2 }),
})
const plain = (value) => JSON.parse(JSON.stringify(value))

function summaryOf(sources) {
  const { roles, bindings, accounts, pods, secrets } = readManifests(sources)
  const shown = (key, value) =>
    key === 'span' ? undefined : value instanceof Map || key === 'secrets' ? [...value].sort() : value
  return [
    ...new Set([...roles, ...bindings, ...accounts, ...pods, ...secrets].map((each) => JSON.stringify(each, shown))),
  ].sort()
}

test('seeded overlays come out as kustomize builds them, or are a gap', { timeout: 300_000 }, async (context) => {
  withTools(context, 'kustomize')
  withTools(context)
  const samples = fc.sample(fc.tuple(OBJECTS, fc.nat(3), LAYER, LAYER, LAYER), {
    seed: Number(process.env.SEED ?? 21),
    numRuns: 200,
  })
  let compared = 0
  for (const [objects, own, base, component, top] of samples.map(plain)) {
    const files = {
      'base/kustomization.yaml': { ...base, resources: ['a.yaml'] },
      'base/a.yaml': objects.slice(own % 3),
      'part/kustomization.yaml': {
        apiVersion: 'kustomize.config.k8s.io/v1alpha1',
        kind: 'Component',
        patches: component.patches,
        labels: component.labels ?? [],
      },
      'top/kustomization.yaml': { ...top, resources: ['../base', 'b.yaml'], components: ['../part'] },
      'top/b.yaml': objects.slice(0, own % 3),
    }
    const folder = folderWith(files)
    const built = spawnSync(join(process.env.LEAKPATH_KUBERNETES_TOOLS, 'kustomize'), ['build', 'top'], {
      cwd: folder,
      encoding: 'utf8',
    })
    if (built.status !== 0 || !built.stdout) continue
    const sources = (await gathered(folder))
      .map(({ name, bytes }) => ({ name, text: `${bytes}` }))
      .filter(({ name }) => !name.endsWith('.txt'))
    if (readManifests(sources).gaps.length > 0) continue
    expect(summaryOf(sources), JSON.stringify(files)).toEqual(summaryOf([{ name: 'built', text: built.stdout }]))
    compared++
  }
  expect(compared).toBeGreaterThan(100)
})
