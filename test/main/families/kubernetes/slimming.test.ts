// A listing that is slimmed as it is read must mean what the whole one does, at the same lines, or be refused as that is.

import { applyPatch } from 'diff'
import { dump, load } from 'js-yaml'
import { expect, test } from 'vitest'
import { readManifests } from '../../../../src/main/families/kubernetes/manifests/read'
import { documentsOf } from '../../../../src/main/families/kubernetes/manifests/yaml'
import { listingSlimmer } from '../../../../src/main/families/kubernetes/slimming/slimmer'
import { decodeVerbatim } from '../../../../src/main/input/text'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { makeFix } from '../../../../src/main/operations/repair/make-fix'
import { InputError } from '../../../../src/shared/api/input-error'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { ADMIN, listed, tenant } from '../../../support/generators/listing'
import { type Random, seeded, times } from '../../../support/generators/random'
import { meaningOf } from './meaning'
import { damaged, oddBlock } from './odd-yaml'
import { RBAC } from './support'

const LAST_APPLIED = {
  annotations: { 'kubectl.kubernetes.io/last-applied-configuration': `${'{"é": "à —"}'.repeat(9)}\n` },
}
const template = { spec: { containers: [{ name: 'c', resources: { limits: { cpu: '1' } } }] } }
const podWith = (name, container) =>
  listed('v1', 'Pod', `a/${name}`, { spec: { containers: [{ name: 'c', image: 'example.test/c', ...container }] } })
const OBJECTS = [
  podWith('plain', { env: [{ name: 'PASSWORD', value: 'private' }], ports: [{ containerPort: 80, name: 'private' }] }),
  podWith('named', { args: ['--namespace=$(WATCHED)'], env: [{ name: 'WATCHED', value: 'a' }] }),
  podWith('read', { env: [{ name: 'ARGOCD_APPLICATION_NAMESPACES', value: 'a' }] }),
  podWith('secret', { env: [{ name: 'KEY', valueFrom: { secretKeyRef: { name: 'db', key: 'k' } } }] }),
  podWith('port', { ports: [{ containerPort: 80, hostPort: 80 }] }),
  ...tenant('0000', 2),
  ...ADMIN,
  listed('batch/v1', 'Job', 'a/done', {
    spec: { template },
    status: { conditions: [{ status: 'True', type: 'Complete' }] },
  }),
  listed('v1', 'Pod', 'a/failed', { metadata: LAST_APPLIED, ...template, status: { phase: 'Failed' } }),
  listed('v1', 'ConfigMap', 'kube-system/aws-auth', {
    data: { mapUsers: '- userarn: arn:aws:iam::1:user/a\n  username: a\n  groups: [system:masters]\n' },
  }),
  {
    apiVersion: 'v1',
    kind: 'ConfigMap',
    metadata: { name: 'addon' },
    data: { all: dump({ apiVersion: `${RBAC}/v1`, kind: 'ClusterRole', rules: [] }) },
  },
  listed('v1', 'Secret', 'kube-system/bootstrap-token-abcdef', {
    stringData: { 'usage-bootstrap-authentication': 'true' },
    data: { 'auth-extra-groups': btoa('system:bootstrappers:a') },
    type: 'bootstrap.kubernetes.io/token',
  }),
  listed('v1', 'Secret', 'a/release', { data: { release: 'QUJD'.repeat(50) }, type: 'helm.sh/release.v1' }),
  listed('example.test/v1', 'Thing', 'a/t', { spec: { serviceAccountName: 'x' }, status: { notes: ['one', 'two'] } }),
]

const listOf = (items) => ({ apiVersion: 'v1', items, kind: 'List', metadata: { resourceVersion: '' } })
const asYaml = (value, options = {}) => dump(value, { noRefs: true, seqNoIndent: true, ...options })
const LOG =
  '==== START logs for container c of pod a/p ====\n{"kind": "Role"}\n---\nprivate==== END logs for container c of pod a/p ====\n'
const typedList = ({ apiVersion, kind, ...item }) =>
  `${JSON.stringify({ kind: `${kind}List`, apiVersion, metadata: {}, items: [item] }, null, 4)}\n`

const FORMS = {
  'a YAML List': (items) => asYaml(listOf(items)),
  'an indented List with folded lines': (items) => asYaml(listOf(items), { seqNoIndent: false, lineWidth: 40 }),
  'YAML documents': (items) => items.map((each) => `---\n${asYaml(each)}`).join(''),
  'a JSON List': (items) => JSON.stringify(listOf(items), null, 4),
  'JSON on one line': (items) => JSON.stringify(listOf(items)),
  'JSON lines': (items) => items.map((each) => `${JSON.stringify(each)}\n`).join(''),
  'a dump with a log': (items) => items.map((each, at) => typedList(each) + (at === 2 ? LOG : '')).join(''),
}

function slimmed(bytes: Uint8Array, random: Random) {
  const slimmer = listingSlimmer(bytes, true)
  if (!slimmer) return bytes
  const pieces: Uint8Array[] = []
  for (let [at, length] = [0, 0]; at < bytes.length; at += length) {
    length = 1 + random.below(random.pick([5, 500, 50_000]))
    pieces.push(slimmer.push(bytes.subarray(at, at + length)))
  }
  return Buffer.concat([...pieces, slimmer.end()])
}

const sourceOf = (bytes: Uint8Array) => ({ name: 'f', text: decodeVerbatim({ name: 'f', bytes }) })

/** A gap's digest is of the text that was not read. */
const manifestsIn = (bytes: Uint8Array) => meaningOf(readManifests([sourceOf(bytes)]), ['digest'])

const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'CRLF with a mark': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
}

test.for(Object.keys(FORMS).flatMap((form) => Object.keys(ENCODINGS).map((encoding) => [form, encoding])))(
  '%s in %s gives the same manifests from less than half of its text',
  ([form, encoding]) => {
    const whole = ENCODINGS[encoding](FORMS[form](OBJECTS))
    const slim = slimmed(whole, seeded(1))
    expect(manifestsIn(slim)).toEqual(manifestsIn(whole))
    expect(slim.length).toBeLessThan(whole.length / 2)
    expect(sourceOf(slim).text).not.toMatch(/fieldsV1|private|option1|QUJD|openAPIV3Schema/)
  },
)

/** With null for all that the slimmed tree has dropped. */
function plain(node, slim = node) {
  if (slim?.value === '(dropped)') return null
  if (node.kind === 'scalar') return node.value
  if (node.kind === 'sequence') return node.items.map((item, at) => plain(item, slim?.items?.[at] ?? null))
  return [...node.entries].map(([key, value]) => [key, plain(value, slim?.entries?.get(key) ?? null)])
}

function treesOf(bytes: Uint8Array) {
  try {
    return [...documentsOf(sourceOf(bytes))]
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

test('seeded odd and damaged listings parse the same, but for what is dropped, or not at all', () => {
  const small = OBJECTS.filter((each) => JSON.stringify(each).length < 700)
  const counts = { refused: 0, slimmed: 0 }
  const total = Number(process.env.LEAKPATH_SLIMMED_FILES ?? 1000)
  for (let seed = 0; seed < total; seed++) {
    const random = seeded(seed)
    const printed = random.pick(Object.values(FORMS))(times(3, () => random.pick(small)))
    const odd = printed.replace(/^( +)managedFields:\n/gm, (line, { length }) =>
      random.below(3) ? line : `${line}${oddBlock(random, length + 2)}${' '.repeat(length)}other:\n`,
    )
    const text = damaged(random, odd, random.pick([0, 1, 3]))
    const [whole, slim] = [Buffer.from(text), slimmed(Buffer.from(text), random)]
    const [wholeTrees, slimTrees] = [treesOf(whole), treesOf(slim)]
    expect(slim.toString().split('\n').length, text).toBe(text.split('\n').length)
    expect(
      slimTrees?.map((tree) => plain(tree)),
      text,
    ).toEqual(wholeTrees?.map((tree, at) => plain(tree, slimTrees?.[at] ?? null)))
    if (!wholeTrees) counts.refused++
    else if (slim.length < whole.length) counts.slimmed++
  }
  expect(Math.min(counts.refused, counts.slimmed)).toBeGreaterThan(total / 8)
})

test('a reader that needs what was dropped says so', () => {
  const text = 'apiVersion: v1\nkind: ServiceAccount\nmetadata: {name: a}\nsecrets: "(dropped)"\n'
  expect(() => readManifests([{ name: 'f', text }])).toThrow('f:4:10: secrets was dropped')
})

test.for(['a YAML List', 'a JSON List'])('a patch beside dropped lines of %s fits the whole file', async (form) => {
  const container = { ...template.spec.containers[0], securityContext: { privileged: true } }
  const objects = [
    ...ADMIN,
    listed('v1', 'Namespace', 'a', { metadata: { labels: { team: 'a' } } }),
    listed('v1', 'Pod', 'a/p', { spec: { containers: [container] }, status: { podIPs: [{ ip: '10.0.0.1' }] } }),
  ]
  const whole = FORMS[form](objects)
  const files = [{ name: 'f', bytes: slimmed(Buffer.from(whole), seeded(1)) }]
  const cutRules = ['Namespace a: privileged pods', 'Pod a/p: privileges']
  const question = { from: 'a/default', reach: 'cluster-admin', cutRules }
  const fix = await makeFix(await openPolicy(files), { files, question, isPartial: true, options: DEFAULT_OPTIONS })
  expect(fix.files[0]?.name, fix.notes.join()).toBe('.patch')
  const { items } = load(applyPatch(whole, fix.files[0].text))
  objects[2].metadata.labels['pod-security.kubernetes.io/enforce'] = 'baseline'
  container.securityContext.privileged = false
  expect(items).toEqual(objects)
})
