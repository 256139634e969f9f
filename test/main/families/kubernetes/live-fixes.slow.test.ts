// A saved patch of each kind is applied to the manifests by `patch`, and the manifests to a real control plane. The
// server allows the attack before, and refuses it after, while the holder's honest request still works.

import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { dump, loadAll } from 'js-yaml'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { LEAKPATH, scratchFolder } from '../../../support/cli'
import { eventually, pathOf, startControlPlane } from './live-server'
import { account, binding, grant, guarded, object, pod, RBAC, role, yamlOf } from './support'

const PROGRAMS = process.env.LEAKPATH_KUBERNETES

let server: Awaited<ReturnType<typeof startControlPlane>>
const urlOf = (made) => `${pathOf(made)}/${made.metadata.name}`
const secret = (key) => object('v1', 'Secret', key)
const get = (path) => (me) => me('GET', path)
const podOf = (key, privileged, spec = {}) =>
  pod(key, 'me', { containers: [{ name: 'c', image: 'i', securityContext: { privileged } }], ...spec })
const tryPod = (made) => (me) => me('POST', `${pathOf(made)}?dryRun=All`, made)
const SYSTEM_SECRETS = { access: 'list:secrets:kube-system', attack: get('/api/v1/namespaces/kube-system/secrets') }

/** Those that are there take the new fields, as with `kubectl apply`. */
async function apply(objects) {
  for (const each of objects) {
    const { resourceVersion: _, ...metadata } = each.metadata
    const made = { ...each, metadata }
    await eventually(
      urlOf(made),
      async () => (await server.admin('PATCH', urlOf(made), made)) ?? server.admin('POST', pathOf(made), made),
    )
  }
}

async function listing() {
  const kinds = ['ClusterRole', 'ClusterRoleBinding']
  const lists = await Promise.all(kinds.map((kind) => server.admin('GET', `/apis/${RBAC}/v1/${kind.toLowerCase()}s`)))
  const items = lists.flatMap((list, at) =>
    list.items.map((item) => ({ apiVersion: `${RBAC}/v1`, kind: kinds[at], ...item })),
  )
  return dump({ apiVersion: 'v1', kind: 'List', items }, { noRefs: true })
}

const CASES = [
  {
    cut: 'Role rule/r: list secrets',
    objects: [guarded('rule'), grant('rule/r', 'rule/me', 'list secrets,configmaps')],
    access: 'list:secrets:rule',
    attack: get('/api/v1/namespaces/rule/secrets'),
    honest: get('/api/v1/namespaces/rule/configmaps'),
  },
  {
    cut: 'ClusterRoleBinding subject: subject subject/me',
    objects: [guarded('subject'), binding('subject', 'cluster-admin', ['subject/me'])],
    ...SYSTEM_SECRETS,
    honest: get('/api'),
  },
  {
    cut: 'ClusterRoleBinding narrow: subject narrow/me outside narrow',
    objects: [guarded('narrow'), grant('narrow', 'narrow/me', 'list secrets')],
    ...SYSTEM_SECRETS,
    honest: get('/api/v1/namespaces/narrow/secrets'),
  },
  {
    cut: 'Role names/r: get secrets not named db',
    objects: [
      ...[
        guarded('names'),
        account('names/me'),
        secret('names/db'),
        secret('names/other'),
        grant('names/r', 'names/me', 'get secrets'),
      ],
      podOf('names/web', false, { volumes: [{ name: 'v', secret: { secretName: 'db' } }] }),
    ],
    access: 'get:secrets:names:other',
    attack: get(urlOf(secret('names/other'))),
    honest: get(urlOf(secret('names/db'))),
  },
  ...['label', 'unwritten'].map((name) => ({
    cut: `Namespace ${name}: privileged pods`,
    objects: [name === 'label' ? object('v1', 'Namespace', name) : [], grant(`${name}/r`, `${name}/me`, 'create pods')],
    reach: 'cluster-admin',
    attack: tryPod(podOf(`${name}/p`, true)),
    honest: tryPod(podOf(`${name}/p`, false)),
  })),
  {
    cut: 'ClusterRole source: list secrets',
    objects: [
      role('source', ['list secrets'], { metadata: { labels: { into: 'all' } } }),
      role('all', [], { aggregationRule: { clusterRoleSelectors: [{ matchLabels: { into: 'all' } }] } }),
      binding('all', 'all', ['aggregated/me']),
    ],
    isListed: true,
    // The controller has to change the copies by itself.
    applies: ({ metadata }) => metadata.name === 'source',
    namespace: 'aggregated',
    ...SYSTEM_SECRETS,
    honest: get('/api'),
  },
  {
    cut: 'ClusterRoleBinding cluster-admin: subject added/me',
    objects: [binding('cluster-admin', 'cluster-admin', ['group:system:masters', 'added/me'])],
    isListed: true,
    applies: ({ kind, metadata }) => kind === 'ClusterRoleBinding' && metadata.name === 'cluster-admin',
    namespace: 'added',
    ...SYSTEM_SECRETS,
    honest: get('/api'),
  },
]

describe.skipIf(!PROGRAMS)('on the control plane in LEAKPATH_KUBERNETES', { timeout: 300_000 }, () => {
  beforeAll(async () => {
    server = await startControlPlane(PROGRAMS)
  }, 300_000)
  afterAll(() => server?.stop())

  test.for(CASES)('$cut', async ({ cut, objects, isListed, applies, namespace, access, reach, attack, honest }) => {
    const home = namespace ?? /^\w+ (\w+)/.exec(cut)[1]
    await apply([object('v1', 'Namespace', home), account(`${home}/me`), ...objects.flat()])
    const { status } = await server.admin('POST', `${urlOf(account(`${home}/me`))}/token`, { spec: {} })
    const me = server.as({ token: status.token })
    await eventually('the attack', () => attack(me))

    const cwd = scratchFolder()
    const path = join(cwd, 'my manifests.yaml')
    writeFileSync(path, isListed ? await listing() : yamlOf(objects))
    const target = access ? ['--access', access] : ['--reach', reach]
    const args = [
      LEAKPATH,
      'repair',
      path,
      '--from',
      `${home}/me`,
      ...target,
      // The server has no pods to list.
      '--assume',
      'all',
      '--timeout',
      '200',
      '--save',
      'fixes',
      '--json',
    ]
    const { fixes } = JSON.parse(execFileSync(process.execPath, args, { cwd, stdio: 'pipe' }))
    const name = `fix-${fixes.findIndex(({ cuts }) => cuts.map((each) => each.name).join() === cut) + 1}.patch`
    expect(readdirSync(join(cwd, 'fixes'))).toContain(name)
    execFileSync('patch', ['-p1', '--batch', '-i', `fixes/${name}`], { cwd })

    const patched = loadAll(readFileSync(path, 'utf8')).flatMap((each) => each.items ?? each)
    await apply(patched.filter((each) => each.kind !== 'Pod' && (applies?.(each) ?? true)))
    await eventually('the refusal', async () => !(await attack(me)))
    await eventually('the honest request', () => honest(me))
    expect(await attack(me)).toBeUndefined()
  })
})
