import { expect, test } from 'vitest'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { withoutSecrets } from '../../../../src/main/operations/open/secrets'
import { account, ask, binding, grant, object, open, openText, RBAC, role, yamlOf } from './support'

const QUESTION = { from: 'a/me', access: 'list:secrets:a' }
const OBJECTS = grant('a/reader', 'a/me', 'list secrets')
const PLAIN = yamlOf(OBJECTS)
const BINDING = yamlOf([OBJECTS[1]])
const roleWith = (rules) =>
  `apiVersion: ${RBAC}/v1\nkind: Role\nmetadata: {name: reader, namespace: a}\n${rules}\n---\n${BINDING}`
const json = (value, indent) => JSON.stringify(value, null, indent)
const utf16 = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')
const warningsOf = (...objects) =>
  open(...objects)
    .info()
    .warnings?.join('\n') ?? ''

test.for([
  ['comments and empty documents', `# all\n---\n---\n# none\n---\n${PLAIN}...\n---\nnull\n`],
  ['CRLF and a byte-order mark', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
  ['UTF-16', utf16(PLAIN)],
  ['UTF-16, big-endian', utf16(PLAIN).swap16()],
  ['an old API version', PLAIN.replaceAll('/v1', '/v1beta1')],
  [
    'anchors and a merge',
    roleWith('rules:\n- &r {apiGroups: [""], resources: [secrets], verbs: [watch]}\n- <<: *r\n  verbs: [list]'),
  ],
  ['null lists', roleWith('rules:\n-\n- apiGroups: [""]\n  resources: [secrets]\n  resourceNames:\n  verbs: [list]')],
  [
    'a bracket that is not indented',
    roleWith('rules:\n- apiGroups: [""]\n  resources: [secrets]\n  verbs: [\n  "list"\n  ]'),
  ],
  [
    'a << in quotes',
    roleWith('rules:\n- {apiGroups: [""], resources: [secrets], verbs: [list], "<<": {resourceNames: [x]}}'),
  ],
  ['a List in JSON', json({ apiVersion: 'v1', kind: 'List', items: OBJECTS }, '\t')],
  ['a JSON array', json(OBJECTS)],
  ['one JSON object after another', OBJECTS.map((each) => json(each, 2)).join('\n')],
  ['JSON lines', OBJECTS.map((each) => json(each)).join('\n')],
  ['items under another kind', yamlOf([object('v1', 'ConfigMap', 'a/c', { items: OBJECTS })])],
  [
    'a RoleList as the API sends it',
    `${json({ apiVersion: `${RBAC}/v1`, kind: 'RoleList', items: [{ ...OBJECTS[0], kind: undefined, apiVersion: undefined }] })}\n---\n${BINDING}`,
  ],
])('reads %s', async ([, content]) => {
  const policy = await openPolicy([{ name: 'test.yaml', bytes: Buffer.from(content) }])
  expect(ask(policy, QUESTION).witness).toEqual([])
})

test.for([
  ['an open bracket', roleWith('rules:\n- verbs: [list\n'), /^test.yaml:\d:\d+: this is not valid YAML/],
  ['a tab', `${PLAIN}---\nkind: Role\nrules:\n\t- verbs: []\n`, /^test.yaml:\d\d:\d+: this is not valid YAML/],
  ['text for a list', roleWith('rules:\n- verbs: list'), 'test.yaml:5:10: verbs must be a list'],
  ['a bare star', roleWith('rules:\n- verbs: [*]'), /^test.yaml:5:/],
  ['a missing ---', PLAIN.replace('---\n', ''), 'Is a --- missing'],
  [
    'OpenShift’s older form',
    PLAIN.replaceAll(RBAC, 'authorization.openshift.io'),
    'test.yaml:1:1: this Role is in OpenShift',
  ],
  ['a misspelt kind', PLAIN.replace('RoleBinding', 'Rolebinding'), 'Did you mean RoleBinding?'],
  ['a template', PLAIN.replace('name: reader', 'name: {{ .Release.Name }}'), 'helm template CHART | leakpath audit -'],
  [
    'a merge that tools read differently',
    roleWith('rules:\n- verbs: [get]\n  <<: {verbs: [list]}'),
    'test.yaml:5:10: a later << sets verbs again',
  ],
  ['deep nesting', roleWith(`rules: ${'['.repeat(50_000)}`), /^test.yaml:4:/],
])('refuses %s, and says where', ([, text, message]) => {
  expect(() => openText(text)).toThrow(message)
})

test('an alias bomb is refused', () => {
  const levels = Array.from({ length: 30 }, (_, at) => `x${at + 1}: &x${at + 1} [${Array(9).fill(`*x${at}`)}]`)
  expect(() => openText(`apiVersion: v1\nkind: ConfigMap\nx0: &x0 [a]\n${levels.join('\n')}`)).toThrow(
    /^test.yaml:\d+:\d+: the aliases up to here/,
  )
})

test('other kinds are counted, and a custom Role is not taken for one of RBAC', () => {
  const policy = open(
    object('iam.example.org/v1', 'Role', 'a/reader'),
    object('v1', 'Service', 'a/s'),
    account('a/me'),
    OBJECTS[1],
  )
  expect(policy.info().counts).toMatchObject({ roles: 0, passedOver: 2 })
  expect(ask(policy, QUESTION)).toMatchObject({ verdict: 'unknown', gaps: [{ id: 'role:a/reader' }] })
})

test('two different objects of one name are reported and both count', () => {
  expect(warningsOf(OBJECTS, OBJECTS)).toBe('')
  const objects = [OBJECTS, role('a/reader', ['get pods'])]
  expect(warningsOf(...objects)).toMatch(/Role a\/reader is written differently at test.yaml:1 and test.yaml:\d+/)
  expect(ask(open(...objects), QUESTION).verdict).toBe('unsafe')
})

test.for([
  ['an account in the wrong namespace', [account('me'), binding('b', 'view', ['tools/me'])], 'default-namespace'],
  ['a placeholder', [binding('b', 'view', ['$NAMESPACE/me'])], 'placeholders'],
])('%s is a gap', ([, objects, id]) => {
  expect(open(...objects).info().gaps).toMatchObject([{ id }])
})

test('a name that a Secret repeats by an alias is stored, and its other values are not', async () => {
  const secret = '{apiVersion: v1, kind: Secret, metadata: {name: s}, stringData: {user: *me, password: hunter}}'
  const files = await withoutSecrets([
    { name: 'test.yaml', bytes: Buffer.from(`${PLAIN.replace('name: me', 'name: &me me')}---\n${secret}`) },
  ])
  expect(Buffer.from(files[0].bytes).toString()).not.toContain('hunter')
  expect(ask(await openPolicy(files), QUESTION).verdict).toBe('unsafe')
})
