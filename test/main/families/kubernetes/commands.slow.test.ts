// Manifests through the built command line and the workbench's services.

import { execFileSync, spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { loadDriver } from '../../../../src/main/store/driver'
import { LEAKPATH, leakpath, scratchFile, scratchFolder } from '../../../support/cli'
import { samplePath, startWorkbench, upload } from '../../../support/workbench'
import { RBAC } from './support'

const SHOP = readFileSync(samplePath('kubernetes/shop.yaml'), 'utf8')
const ASK = ['--from', 'shop/storefront', '--reach', 'cluster-admin']

function inFolder(files) {
  const cwd = scratchFolder()
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text)
  const run = (args, input) => spawnSync(process.execPath, [LEAKPATH, ...args], { cwd, input, encoding: 'utf8' })
  return { cwd, run, read: (name) => readFileSync(join(cwd, name), 'utf8') }
}

test('a witness is verified, and a suite is answered', () => {
  const suite =
    'unsafe: The shop\n  from shop/storefront\n  reach cluster-admin\nsafe: Developers\n  from group:developers\n  access list:secrets:shop\nonly: Secrets\n  only ci/runner\n  access list:secrets:shop\n'
  const { cwd, run } = inFolder({ 'shop.yaml': SHOP, 'shop.suite': suite })
  writeFileSync(join(cwd, 'found.json'), run(['check', 'shop.yaml', ...ASK, '--json']).stdout)
  expect(run(['verify', 'shop.yaml', '--result', 'found.json']).status).toBe(0)
  const { stdout } = run(['check', 'shop.yaml', '--suite', 'shop.suite'])
  expect(stdout.match(/^(ok|FAILED)\b/gm)).toEqual(['ok', 'ok', 'FAILED'])
})

test('standard input is audited, and SARIF points at a rule’s line', () => {
  const { run, read } = inFolder({ 'shop.yaml': SHOP })
  expect(JSON.parse(run(['audit', '-', '--json'], SHOP).stdout).findings[0].sources).toEqual(['shop/storefront'])
  expect(run(['audit', 'shop.yaml', '--sarif', 'out.sarif']).status).toBe(1)
  const lines = JSON.parse(read('out.sarif')).runs[0].results.map(
    ({ locations }) => locations[0].physicalLocation.region.startLine,
  )
  expect(lines.map((line) => SHOP.split('\n')[line].trim())).toEqual([
    'resources: [jobs]',
    'resources: [deployments]',
    'resources: [pods, pods/log, pods/exec]',
  ])
})

const VALUES = ['hunter-one', 'hunter-two', 'hunter-three', 'hunter-four', 'hunter-five', 'hunter-six']
const WITH_SECRETS = `apiVersion: v1
kind: Secret
metadata:
  name: db
  annotations:
    kubectl.kubernetes.io/last-applied-configuration: |
      {"stringData":{"password":"${VALUES[0]}"}}
stringData:
  # password: ${VALUES[5]}
  key: |
    ${VALUES[1]}
  password: ${VALUES[2]}
---
{ apiVersion: ${RBAC}/v1, kind: ClusterRole, metadata: { name: r }, rules: [{ apiGroups: [""], resources: [pods], verbs: [get, create] }] }
---
{ apiVersion: v1, kind: Secret, metadata: { name: other }, data: { password: ${VALUES[3]} } }
---
{ apiVersion: v1, kind: Config, users: [{ name: me, user: { token: ${VALUES[4]} } }] }
---
apiVersion: ${RBAC}/v1
kind: ClusterRoleBinding
metadata: { name: r }
roleRef: { kind: ClusterRole, name: r }
subjects: [{ kind: User, name: ann }]
`

/** Every cell of a database, unpacked. */
function storedIn(path) {
  const db = new (loadDriver())(path, { readonly: true })
  const tables = db.prepare("select name from sqlite_master where type = 'table'").pluck().all()
  const cells = tables.flatMap((name) => db.prepare(`select * from "${name}"`).raw().all().flat())
  db.close()
  const text = cells.map((cell) => (cell?.[0] === 0x1f ? gunzipSync(cell) : cell)).join()
  expect(text).toMatch(/"kind": "Secret", "metadata": \{"name":"db"\},\s*"\(dropped\)"/)
  return text
}

const ANN = ['--from', 'user:ann', '--reach', 'cluster-admin']
const shown = (text) => VALUES.filter((value) => text.includes(value))

test.for([
  ['block YAML', SHOP, ASK],
  ['CRLF', SHOP.replaceAll('\n', '\r\n'), ASK],
  ['lines beside a Secret', WITH_SECRETS, ANN],
])('each fix is a patch that makes %s safe', ([, text, ask]) => {
  const { cwd, run, read } = inFolder({ 'in.yaml': text })
  expect(run(['repair', 'in.yaml', ...ask, '--save', 'fixes']).status).toBe(0)
  const patches = readdirSync(join(cwd, 'fixes')).filter((name) => name.endsWith('.patch'))
  expect(patches.length).toBeGreaterThan(1)
  for (const name of patches) {
    writeFileSync(join(cwd, 'in.yaml'), text)
    execFileSync('git', ['apply', `fixes/${name}`], { cwd, stdio: 'pipe' })
    expect(run(['check', 'in.yaml', ...ask, '--subject', ask[1]]).status).toBe(0)
    expect([shown(read(`fixes/${name}`)), shown(read('in.yaml'))]).toEqual([[], shown(text)])
  }
})

test('no command prints or stores the value of a Secret', () => {
  const { cwd, run } = inFolder({})
  const path = scratchFile('in.yaml', WITH_SECRETS)
  const stored = ['--project', 'p', '--db', 'leakpath.db']
  const runs = [
    run(['check', path, ...ANN, ...stored, '--report', 'check.html']),
    run(
      ['audit', '-', ...stored, '--report', 'audit.html', '--sarif', 'audit.sarif', '--junit', 'audit.xml'],
      WITH_SECRETS,
    ),
    run(['repair', path, ...ANN, '--report', 'repair.html']),
    run(['diff', samplePath('kubernetes/shop.yaml'), path, '--report', 'diff.html']),
    run(['info', path, '--json']),
    leakpath(
      'audit',
      scratchFile('broken.yaml', WITH_SECRETS.replace(`password: ${VALUES[2]}`, `password: ${VALUES[2]}: [`)),
    ),
  ]
  expect(runs.map(({ status }) => status)).toEqual([1, 1, 0, 1, 0, 2])
  expect(shown(runs.map(({ stdout, stderr }) => stdout + stderr).join())).toEqual([])
  const written = readdirSync(cwd).map((name) => readFileSync(join(cwd, name), 'latin1'))
  expect(written.length).toBeGreaterThan(6)
  expect(shown(written.join())).toEqual([])
  expect(shown(storedIn(join(cwd, 'leakpath.db')))).toEqual([])
})

test('nor does the workbench, in its database or an archive', async () => {
  const { open, call, ask, db } = startWorkbench()
  const { id, projectId } = await open(upload('in.yaml', WITH_SECRETS))
  expect((await ask(id, { from: 'user:ann', reach: 'cluster-admin' })).verdict).toBe('unsafe')
  await expect(open(upload('broken.yaml', `${WITH_SECRETS}- [`))).rejects.toThrow(/broken.yaml:\d+/)
  expect(shown(storedIn(db))).toEqual([])
  const archive = gunzipSync(Buffer.from(await call('projects.export', { projectId }), 'base64')).toString()
  const unpacked = archive.replace(/[\w+/]{200,}=*/g, (text) => Buffer.from(text, 'base64').toString())
  expect([unpacked.includes('(dropped)'), shown(unpacked)]).toEqual([true, []])
})
