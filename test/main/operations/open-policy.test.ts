import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { openPolicy, policyKind } from '../../../src/main/operations/open/open-policy'
import { fixtureText } from '../../support/models'

const HRU = fixtureText('hru')
const ARBAC = 'Roles A B; Users u; UA <u,A>; CR; CA <A,TRUE,B>; Goal B;'
const files = (...contents) => contents.map((content, at) => ({ name: `f${at}`, bytes: Buffer.from(content) }))

test.each([
  [HRU, 'acm'],
  [HRU.replace(/\/\/.*/g, '').replaceAll('\n', ' '), 'acm'],
  [HRU.replace('model', 'modle'), 'acm'],
  ['set S set O leak l { true }', 'acm'],
  ['// a\nstate { S = { a } }', 'acm'],
  [ARBAC, 'arbac'],
  [ARBAC.replace('Roles', 'Rols'), 'arbac'],
  ['# mine\ngoal B; users u; roles B;', 'arbac'],
  ['; mine\n(type a)', 'selinux'],
  ['# mine\nclass file\nsid kernel\n', 'selinux'],
])('finds the kind from the content (%#)', (text, kind) => {
  expect(policyKind(files(text))).toBe(kind)
})

test('several files are one model, and one may hold only comments', async () => {
  const policy = await openPolicy(files(HRU, '// later', 'leak other { false }'))
  expect(policy.info().counts.leaks).toBe(2)
})

test('an empty file is allowed in a CIL set alone', () => {
  expect(policyKind(files('(type a)', ''))).toBe('selinux')
  expect(() => policyKind(files(HRU, ''))).toThrow('f1 is empty')
})

test.each([
  [[''], 'f0 is empty'],
  [['\ufeff \r\n'], 'f0 is empty'],
  [['// nothing yet'], 'only comments'],
  [['Users of this program are few.\n'], 'not a policy or a model'],
  [['{ "verdict": "safe" }'], 'not a policy or a model'],
  [[gzipSync(HRU)], 'gzip archive'],
  [[[1, 2, 0, 200]], 'not a text file'],
  [[[0x8f, 0xff, 0x7c, 0xf9, 1, 0, 0, 0]], 'one SELinux module'],
  [['module mine 1.0;\n'], 'one SELinux module'],
  [['allow app_t key_t file read\n'], 'one SELinux module'],
  [['type=AVC msg=audit(1.0:7): avc:  denied  { read } for pid=1 scontext=u:r:a:s0\n'], 'an audit log'],
  [['p, alice, data1, read\np, bob, data2, write\ng, alice, admin\n'], 'a Casbin policy'],
  [['[request_definition]\nr = sub, obj, act\n'], 'a Casbin policy'],
  [[[0x8c, 0xff, 0x7c, 0xf9, 8, 0]], 'f0'],
  [[ARBAC.slice(0, 25)], 'cut short'],
  [[HRU, ARBAC], 'f1 is an ARBAC policy but f0 is an .acm model. To add steps'],
  [[ARBAC, ARBAC], 'each a whole policy'],
])('gives a one-line reason (%#)', async (contents, reason) => {
  const error = await openPolicy(files(...contents)).catch((thrown) => thrown)
  expect(error.name).toBe('InputError')
  expect(error.message).toContain(reason)
  expect(error.message).not.toContain('\n')
})
