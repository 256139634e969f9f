// Seeded ways of writing a Secret. Every value in it, and every trace of one, has VALUE in it.

import { dump } from 'js-yaml'
import { type Random, times } from '../../../support/generators/random'
import { damaged } from './odd-yaml'

export const VALUE = 'swordfish'

const indented = (text: string, by: number) => text.replace(/^(?=.)/gm, ' '.repeat(by))
const asItem = (text: string) => `- ${indented(text, 2).trimStart()}`

const BLOCK_VALUES = [
  ` ${VALUE}`,
  ` "${VALUE}"`,
  ` 'a #${VALUE}'`,
  ` x # ${VALUE}`,
  ` !${VALUE}`,
  ` &${VALUE}`,
  ` !!str ${VALUE}`,
  ` !!binary ${VALUE}AAA`,
  ` |\n    ${VALUE}\n\n    # ${VALUE}`,
  ` >- # ${VALUE}\n    ${VALUE}`,
  ` |+\n    ${VALUE}: x\n`,
  ` # ${VALUE}`,
  `\n    ${VALUE}\n    ${VALUE}`,
  ` "a\\\n${VALUE}"`,
  ` {${VALUE}}`,
  ` [${VALUE}]`,
  `\n    ${VALUE}: x`,
  `\n  - ${VALUE}\n  -`,
  ` x\n  ${VALUE}:`,
  ` x\n  # ${VALUE}`,
  ` x\n# ${VALUE}`,
  ` ${VALUE}\n  <<: {key0: ${VALUE}}`,
  ` *${VALUE}`,
  ` ${VALUE}: ${VALUE}: x`,
  ` "${VALUE}`,
  ` {{ .Values.x | default "${VALUE}" }}`,
  ` @${VALUE}`,
  ` "\\q${VALUE}"`,
  ` !e!${VALUE} x`,
  ` !<${VALUE}`,
  ` |${VALUE}`,
  ` &${VALUE}%x y`,
]

function secretObject({ pick }: Random) {
  const content = {
    [pick(['data', 'stringData'])]: { key: VALUE, 'token-secret': VALUE, 'usage-bootstrap-authentication': 'true' },
  }
  const annotations = {
    'kubernetes.io/service-account.name': 'app',
    [pick(['kubectl.kubernetes.io/last-applied-configuration', 'note'])]: JSON.stringify(content),
  }
  const type = pick(['Opaque', 'kubernetes.io/service-account-token', 'bootstrap.kubernetes.io/token'])
  return {
    apiVersion: 'v1',
    kind: 'Secret',
    metadata: { name: 'bootstrap-token-abcdef', namespace: 'kube-system', labels: { was: VALUE }, annotations },
    type,
    ...content,
  }
}

function secret(random: Random): string {
  const { pick, below, shuffled } = random
  const object = secretObject(random)
  if (below(3) === 0)
    return `${pick([() => JSON.stringify(object), () => JSON.stringify(object, null, 2), () => dump(object, { flowLevel: below(2) }).trimEnd()])()}${pick(['', ` # ${VALUE}`])}\n`
  const lines = shuffled([
    'apiVersion: v1',
    pick([
      'kind: Secret',
      'kind: "Secret"',
      `kind: Secret # ${VALUE}`,
      'kind: "S\\x65cret"',
      'kind: !!binary U2VjcmV0',
      '<<: {kind: Secret}',
      '? kind\n: Secret',
    ]),
    pick(['metadata: {name: db}', `metadata:\n  name: &name db\n  annotations:\n    old: ${VALUE}`]),
    ...times(
      1 + below(2),
      () =>
        `${pick(['data', 'stringData', 'Data'])}:\n${times(1 + below(2), (at) => `  key${at}:${pick(BLOCK_VALUES)}`).join('\n')}`,
    ),
  ])
  return `${pick(['', '', `# ${VALUE}\n\n`])}${lines.join('\n')}\n`
}

const WRAPPER = 'apiVersion: example.test/v1\nkind: Wrapper\nmetadata:\n  name: w\n'
const KUSTOMIZATION = 'apiVersion: kustomize.config.k8s.io/v1beta1\nkind: Kustomization\n'

const PLACES: ((random: Random) => string)[] = [
  secret,
  secret,
  secret,
  (random) => `apiVersion: v1\nkind: List\nitems:\n${asItem(secret(random))}${asItem(secret(random))}`,
  (random) =>
    `apiVersion: v1\nkind: SecretList\nitems:\n${asItem(dump({ ...secretObject(random), kind: undefined, apiVersion: undefined }))}`,
  (random) => `${WRAPPER}spec:\n  manifest:\n${indented(secret(random), 4)}  after: x\n`,
  (random) => `${WRAPPER}spec:\n  text: ${random.pick(['|', '|-', `| # ${VALUE}`])}\n${indented(secret(random), 4)}`,
  (random) => `${WRAPPER}spec: ${JSON.stringify({ text: `kubectl apply -f - <<EOF\n${secret(random)}EOF` })}\n`,
  (random) =>
    `${WRAPPER}  annotations:\n    applied: '${JSON.stringify({ kind: 'Wrapper', spec: secretObject(random) })}'\n`,
  (random) => `${KUSTOMIZATION}patches:\n- patch: |\n${indented(secret(random), 4)}`,
  (random) => dump(secretObject(random)).replace(/^(?=.)/gm, '# '),
  () =>
    `${KUSTOMIZATION}patches:\n- target: {kind: Secret}\n  patch: |\n    - {op: add, path: /data/key, value: ${VALUE}}\n`,
  () => `${KUSTOMIZATION}secretGenerator:\n- name: db\n  literals:\n  - key=${VALUE}\n`,
  () => `apiVersion: v1\nkind: Config\nusers:\n- name: me\n  user: {token: ${VALUE}}\n`,
  ({ pick }) => {
    const [anchored, used] = pick([
      [`&a ${VALUE}`, 'stringData: {key: *a}'],
      [`&a {key: ${VALUE}}`, 'data: *a'],
      [`&a {stringData: {key: ${VALUE}}}`, '<<: *a'],
      [`&a |\n    ${VALUE}`, 'data:\n    key: *a'],
    ])
    return `apiVersion: v1\nkind: List\nitems:\n${asItem(`${WRAPPER}`)}  spec: ${anchored}\n- apiVersion: v1\n  kind: Secret\n  metadata: {name: db}\n  ${used}\n`
  },
  () =>
    `apiVersion: v1\nkind: List\nitems:\n- apiVersion: v1\n  kind: Secret\n  metadata: {name: db, namespace: &n team}\n  data: &d\n    key: &v ${VALUE}\n- {apiVersion: v1, kind: ServiceAccount, metadata: {name: b, namespace: *n}, x: [*d, *v]}\n`,
  () =>
    `apiVersion: template.openshift.io/v1\nkind: Template\nmetadata: {name: t}\nparameters:\n- {name: KEY, value: ${VALUE}}\n- {name: NAME, value: db}\nobjects:\n- apiVersion: v1\n  kind: Secret\n  metadata:\n    name: \${NAME}\n  stringData:\n    key: \${KEY}\n    user: \${NAME}\n`,
  (random) => secret(random) + WRAPPER,
  (random) =>
    `apiVersion: v1\nkind: Secret\nmetadata: {name: db}\ndata:\n  a: [${damaged(random, `x\n  key:${random.pick(BLOCK_VALUES)}`, 2).replaceAll('\n---', '')}\n`,
  () =>
    `apiVersion: v1\nkind: Secret\nmetadata: {name: db}\nstringData:\n  key: |\n-----BEGIN KEY-----\n${VALUE}\n-----END KEY-----\n`,
  () =>
    `{"apiVersion": "v1", "kind": "PodList", "items": []}\n==== START logs for container c of pod a/p ====\n${VALUE}\n{${VALUE}==== END logs for container c of pod a/p ====\n`,
]

export function writtenSecret(random: Random) {
  return random.pick(PLACES)(random)
}
