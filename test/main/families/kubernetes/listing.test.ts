// A long List is parsed in batches. It must mean what the same objects mean one by one.

import { dump } from 'js-yaml'
import { expect, test } from 'vitest'
import { READERS } from '../../../../src/main/families/kubernetes/manifests/built-in-kinds'
import { readManifests } from '../../../../src/main/families/kubernetes/manifests/read'
import { findSecrets } from '../../../../src/main/families/kubernetes/manifests/secrets'
import { documentsOf } from '../../../../src/main/families/kubernetes/manifests/yaml'
import { times } from '../../../support/generators/random'
import { LISTING_SCRIPT } from './listing-command'
import { grant, object, yamlOf } from './support'

const ITEMS = times(600, (at) => grant(`a/r${at}`, `a/x${at}`, 'get,list pods')).flat()
const listOf = (items) => ({ apiVersion: 'v1', items, kind: 'List', metadata: { resourceVersion: '' } })
const asYaml = (items) => dump(listOf(items), { noRefs: true, seqNoIndent: true })
const read = (text) => readManifests([{ name: 'test.yaml', text }])
const meaningOf = (text) => JSON.stringify(read(text), (key, value) => (key === 'span' ? undefined : value))

test.for([
  ['YAML', asYaml],
  ['indented YAML', (items) => dump(listOf(items), { noRefs: true })],
  ['JSON', (items) => `${JSON.stringify(listOf(items), null, 4)}\n`],
])('in %s, the objects, their places and their secrets are found', ([, print]) => {
  const items = [...ITEMS, object('v1', 'Secret', 'a/s', { data: { key: 'hunter2' } })]
  const text = print(items)
  expect([...documentsOf({ name: '', text })].length).toBeGreaterThan(2)
  expect(meaningOf(text)).toBe(meaningOf(yamlOf(items)))
  const written = ({ start, end }) => text.slice(start, end)
  expect(read(text).bindings.filter(({ span, subjects }) => !written(span).includes(subjects[0].name))).toEqual([])
  expect(findSecrets({ name: '', text }).map(written)).toEqual([
    expect.stringMatching(/^\W*apiVersion\W+v1\W+kind\W+Secret.*hunter2\W*$/s),
  ])
})

test('what only looks like an item is none, and the items after it count once', () => {
  const quoted = `- kind: ConfigMap\n  data:\n    x: "${'long'.repeat(30_000)}\n- { kind: ServiceAccount, metadata: { name: fake } }\n    "\n`
  const text = asYaml(ITEMS).replace(/^- .*\n {2}kind: Role\n {2}metadata:\n {4}name: r400\n/m, (item) => quoted + item)
  expect(text).toContain('fake')
  expect(meaningOf(text)).toBe(meaningOf(yamlOf(ITEMS)))
})

test('a fault in a later batch has its line', () => {
  const text = asYaml(ITEMS).replace('name: x500', 'name: x500: y')
  const line = text.slice(0, text.indexOf('x500')).split('\n').length
  expect(() => read(text)).toThrow(`test.yaml:${line}:`)
})

test('the manual lists every built-in kind that is read', () => {
  const listed = LISTING_SCRIPT.split(/[ ,]/)
  const resources = [...READERS.keys(), 'ConfigMap', 'CustomResourceDefinition'].map((kind) =>
    `${kind.toLowerCase()}s`.replace(/ys$/, 'ies'),
  )
  // These are not served by default before 1.36, and the manual says to add them.
  expect(resources.filter((each) => !listed.includes(each))).toEqual([
    'mutatingadmissionpolicies',
    'mutatingadmissionpolicybindings',
  ])
})
