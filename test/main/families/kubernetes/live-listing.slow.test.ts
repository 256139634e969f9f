// The manual's commands are run as they are written, against a real control plane.

import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { readManifests } from '../../../../src/main/families/kubernetes/manifests/read'
import { listingSlimmer } from '../../../../src/main/families/kubernetes/slimming/slimmer'
import { LEAKPATH, scratchFolder } from '../../../support/cli'
import { missing } from '../../../support/needs'
import { LISTING_SCRIPT } from './listing-command'
import { eventually, pathOf, startControlPlane } from './live-server'
import { meaningOf } from './meaning'
import { account, binding, grant, object, token } from './support'

const { LEAKPATH_KUBERNETES: PROGRAMS, LEAKPATH_KUBERNETES_TOOLS: TOOLS = '' } = process.env

/** kubectl folds, quotes and escapes these in every way that it has. */
const TEXTS = [
  'long words '.repeat(30),
  ' led\nby a space\n\n',
  'a: b # c '.repeat(30),
  'tab\t"é"\u0001 '.repeat(30),
  "it's\n\n\nso",
  '',
]
const LONG_KEY = `${'long.'.repeat(40)}test/key`
const OBJECTS = [
  account('default/boss'),
  account('default/reader'),
  binding('boss', 'cluster-admin', ['default/boss']),
  token('default/by-hand', 'boss'),
  ...grant('default/reading', 'default/reader', 'get secrets'),
  object('v1', 'ConfigMap', 'default/odd', {
    metadata: { annotations: { [LONG_KEY]: 'x', ...Object.fromEntries(TEXTS.map((text, at) => [`t${at}`, text])) } },
    data: Object.fromEntries(TEXTS.map((text, at) => [`t${at}`, text])),
  }),
]

test('the listing shows a route through a token Secret, and can be slimmed to its end', async (context) => {
  if (!PROGRAMS || !existsSync(join(TOOLS, 'kubectl'))) missing(context, 'a control plane, or kubectl')
  const server = await startControlPlane(PROGRAMS)
  onTestFinished(server.stop)
  for (const each of OBJECTS) await eventually(each.kind, () => server.admin('POST', pathOf(each), each))
  const cwd = scratchFolder()
  const env = { PATH: `${TOOLS}:${process.env.PATH}`, HOME: cwd, KUBECONFIG: join(server.folder, 'config') }
  const script = `leakpath() { "${process.execPath}" "${LEAKPATH}" "$@"; }\n${LISTING_SCRIPT}`
  const { status, stdout, stderr } = spawnSync('sh', ['-ec', script], { cwd, env, encoding: 'utf8' })
  expect([status, stdout], stderr).toEqual([1, expect.stringMatching(/default\/reader can do everything/)])
  expect(readFileSync(join(cwd, 'tokens.yaml'), 'utf8')).toContain('by-hand')

  for (const format of ['yaml', 'json']) {
    const command = `${LISTING_SCRIPT.split(' > ')[0].replace('yaml', format)} --show-managed-fields`
    const whole = execFileSync('sh', ['-c', command], { env, maxBuffer: 2 ** 26 })
    const slimmer = listingSlimmer(whole, true)
    const slim = Buffer.concat([slimmer.push(whole), slimmer.end()])
    const [before, after] = [whole, slim].map((bytes) => meaningOf(readManifests([{ name: 'f', text: String(bytes) }])))
    expect(after).toEqual(before)
    expect([whole.includes('fieldsV1'), slim.includes('fieldsV1')]).toEqual([true, false])
  }
})
