// Where kubectl and other readers of YAML part. kubectl.slow.test.ts asks kubectl itself.

import { expect, test } from 'vitest'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { ask, RBAC } from './support'

const HEAD = `apiVersion: ${RBAC}/v1\nkind: ClusterRoleBinding\nmetadata: {name: b}\nroleRef: {kind: ClusterRole, name: cluster-admin}\n`
const ACCOUNT = 'apiVersion: v1\nkind: ServiceAccount\nmetadata: {name: me, namespace: a}\n'
const ME = '{kind: ServiceAccount, name: me, namespace: a}'
const BOUND = `${HEAD}subjects: [${ME}]\n`
const LIST = '{"apiVersion": "v1", "kind": "PodList", "items": []}\n'
const BOUND_AS_JSON = `{"apiVersion": "${RBAC}/v1", "kind": "ClusterRoleBinding", "metadata": {"name": "b"}, "roleRef": {"kind": "ClusterRole", "name": "cluster-admin"}, "subjects": [{"kind": "ServiceAccount", "name": "me", "namespace": "a"}]}\n`
const mark = (word, pod = 'p') => `==== ${word} logs for container c of pod a/${pod} ====\n`
const opened = (text) => openPolicy([{ name: 'f', bytes: Buffer.from(text) }])

test.for([
  ['a merge with a tag', `${HEAD}subjects:\n- !!merge "<<": {namespace: a}\n  kind: ServiceAccount\n  name: me\n`],
  ['a merge with the bare tag', `${HEAD}! "<<": {subjects: [${ME}]}\n`],
  ['a key that a no-break space makes another', `${BOUND}subjects\u00a0: []\n`],
  ['a key in another case', `${BOUND}Subjects: []\n`],
  ['an escaped line end that is not indented', BOUND.replace('name: me', 'name: "m\\\ne"')],
  ['an anchor within one of its name', `x: &s [&s [${ME}]]\n${HEAD}subjects: *s\n`],
  [
    'items that take their kind from what holds them',
    `${HEAD}items:\n- {metadata: {name: b}, roleRef: {kind: ClusterRole, name: cluster-admin}, subjects: [${ME}]}\n`,
  ],
  ['a dump, after a log with no last line end', `${LIST}${LIST}${mark('START')}---\n{"a${mark('END')}${BOUND_AS_JSON}`],
  ['a dump in YAML', `${ACCOUNT}${mark('START')}a: [\n${mark('END')}---\n${BOUND}`],
])('the subject in %s is seen', async ([, text]) => {
  expect(ask(await opened(text), { from: 'a/me', reach: 'cluster-admin' }).verdict).toBe('unsafe')
})

test.for([
  ...['\u0085', '\u2028', '\u2029', '\r'].map((end) => [
    `${HEAD}subjects:\n# ok${end}- ${ME}\n`,
    'f:6:5: kubectl begins a new line',
  ]),
  [`${BOUND}\ufeffsubjects: []\n`, 'f:6:1: there is a byte-order mark'],
  [`${BOUND}...\n${ACCOUNT}`, 'f:6:1: kubectl passes over'],
  [`${BOUND}---#\n${ACCOUNT}`, 'f:6:1: this line begins with ---'],
  [`${BOUND}items: []\n`, 'f:6:8: kubectl takes a ClusterRoleBinding with items for a list'],
  [`${HEAD}subjects: [{kind: User, name: x, name:, a: b}]\n`, 'f:5:34: kubectl reads a ? or :'],
  [ACCOUNT.replace('kind: ', 'kind:\u00a0'), 'f:2:6: this is a no-break space'],
  [`${LIST}${LIST}${mark('START')}cut sh`, 'f:3:1: this log has no end'],
  [
    `${LIST}${LIST}${mark('START')}${mark('END')}${BOUND_AS_JSON}${mark('START')}${mark('END')}`,
    'f:6:1: this log cannot be told',
  ],
  [`${LIST}${mark('START')}---\n${BOUND}---\n${mark('END')}`, 'f:2:1: this log cannot be told'],
])('refuses %j', async ([text, message]) => {
  await expect(opened(text)).rejects.toThrow(message)
})
