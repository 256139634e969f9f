import { createHash } from 'node:crypto'
import { expect, test } from 'vitest'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { hashesAsGiven, secretLineFinder, withoutSecrets } from '../../../../src/main/operations/open/secrets'

const ACCOUNT = '# The account\napiVersion: v1\nkind: ServiceAccount\nmetadata: {name: app}\n'
const HEAD = 'apiVersion: v1\nkind: Secret\nmetadata: {name: db}\n'
const KUSTOMIZATION = 'apiVersion: kustomize.config.k8s.io/v1beta1\nkind: Kustomization\npatches:\n'
const INLINE = '{apiVersion: v1, kind: Secret, metadata: {name: db}, data: {key: swordfish}}'

const PLACES = {
  'a comment above': `# was swordfish\n\n${HEAD}data: {key: eA==}\n`,
  'a comment below': `${HEAD}data:\n  key: eA== # swordfish\n\n#  old: swordfish\n`,
  'a comment below a block': `${HEAD}stringData:\n  key: |\n    swordfish\n# swordfish\n`,
  'a comment between two in a list': `apiVersion: v1\nkind: List\nitems:\n- ${INLINE}\n# swordfish\n- ${INLINE} # swordfish\n`,
  'a comment after a value with a # in it': `${HEAD}stringData:\n  key: "a #b" # swordfish\n`,
  'a tag': `${HEAD}stringData:\n  one: !swordfish\n  two: !swordfish\n`,
  'an anchor': `${HEAD}stringData:\n  key: &swordfish\n`,
  'an inline patch': `${KUSTOMIZATION}- patch: |\n    kind: Secret\n    stringData:\n      key: swordfish\n`,
  'a JSON patch': `${KUSTOMIZATION}- target: {kind: Secret}\n  patch: '[{"op": "add", "path": "/data/key", "value": "swordfish"}]'\n`,
  'an annotation of a wrapper': `apiVersion: x.io/v1\nkind: Object\nmetadata:\n  name: o\n  annotations:\n    applied: '{"kind":"Secret","data":{"key":"swordfish"}}'\n`,
}

test.for(Object.entries(PLACES))('a value in %s is dropped, and the file keeps its lines', async ([, secret]) => {
  const text = `${ACCOUNT}---\n${secret}---\n${ACCOUNT}`
  const file = { name: 'all.yaml', bytes: Buffer.from(text) }
  const [stored] = await withoutSecrets([file])
  const kept = stored.bytes.toString()
  expect(kept).not.toContain('swordfish')
  expect([kept.split('\n').length, kept.startsWith(ACCOUNT), kept.endsWith(ACCOUNT)]).toEqual([
    text.split('\n').length,
    true,
    true,
  ])
  expect((await openPolicy([stored])).info().counts).toEqual((await openPolicy([file])).info().counts)
  expect((await secretLineFinder(stored))()).toEqual((await secretLineFinder(file))())
  expect(await withoutSecrets([stored])).toEqual([stored])
})

test('files are named by the hash that they were given with, and the notes are not among them', async () => {
  const bytes = Buffer.from(`${HEAD}data: {key: swordfish}\n`)
  const given = [
    { name: 'chart/db.yaml', bytes },
    { name: 'chart/leakpath-notes.txt', bytes: Buffer.from('// leakpath note: Read from the folder.\n') },
  ]
  const expected = [{ name: 'chart/db.yaml', hash: createHash('sha256').update(bytes).digest('hex') }]
  const stored = await withoutSecrets(given)
  expect([hashesAsGiven(given), hashesAsGiven(stored)]).toEqual([expected, expected])
  expect(hashesAsGiven([{ name: 'db.yaml', bytes: stored[0].bytes }])).toMatchObject([{ isBlanked: true }])
})
