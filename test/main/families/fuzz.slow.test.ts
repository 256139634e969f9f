import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { readSavedResult } from '../../../src/main/hosts/cli/saved-result'
import { decodeText } from '../../../src/main/input/text'
import { answer } from '../../../src/main/operations/answer'
import { openPolicy } from '../../../src/main/operations/open/open-policy'
import { previewTables } from '../../../src/main/operations/open/tables'
import { verify } from '../../../src/main/operations/verify'
import { readProjectFile } from '../../../src/main/workbench/archive/read'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { loadModel } from '../../../src/shared/language/compile'
import { printModel } from '../../../src/shared/language/print'
import { parseSuite } from '../../../src/shared/suite/parse'
import { fuzz } from '../../support/mutate'
import { ROOT } from '../../support/needs'
import { samplePath, startWorkbench, upload } from '../../support/workbench'
import { ARBAC, file, MATRIX, ROLES } from '../input/tables/support'

const UNSAFE = ARBAC.replace('<ann,Boss>', '<ann,Boss> <ann,Clerk> <ann,Auditor>')

/** Whatever opens can also be written out, and that text opens too. */
async function openAndPrint(...files) {
  const text = printModel((await openPolicy(files)).model())
  expect(() => loadModel([{ name: 'printed', text }])).not.toThrow()
}

test('models', () => {
  const folder = join(ROOT, 'resources/templates')
  const samples = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))
  return fuzz([...samples, ROLES, MATRIX], 600, (bytes) => openAndPrint(file('m.acm', bytes)))
})

test('ARBAC policies', () => fuzz([ARBAC, UNSAFE], 1000, (bytes) => openAndPrint(file('p.arbac', bytes))))

test.each([
  [
    'users',
    ROLES,
    ['Staff\n\nuser,role,site\nann,"Boss, Clerk",x\ndave,Auditor,y\n', ';Boss;Clerk\nann;x;\nbob;0;1\n'],
  ],
  ['users of an ARBAC policy', ARBAC, ['ann,Clerk\nbob,Clerk,Auditor\n# leakpath table {"columns":["User","Role"]}\n']],
  ['rights', MATRIX, ['S\tO\tR\nann\treport\town read\n', ',report,plan\nann,own,read/write\nbob,,read\n']],
])('tables of %s', (_, policy, samples) =>
  fuzz(samples, 150, async (bytes) => {
    const files = [file('policy', policy), file('t.csv', bytes)]
    await previewTables(files)
    return openAndPrint(...files)
  }),
)

test('snapshots', async () => {
  const policy = await openPolicy([file('p', readFileSync(samplePath('selinux/webshop.33')))])
  const listing = `LABEL PID TTY TIME CMD\nweb_u:web_r:webshop_t:s0 812 ? 00:00:03 shop
-rwxr-xr-x. 1 root root system_u:object_r:shell_exec_t:s0 1234 Jan  9 10:30 sh\n`
  await fuzz([listing], 400, (bytes) => policy.pose({ snapshot: decodeText(file('ps', bytes)), reach: 'sysadm_t' }))
})

test('saved results', async () => {
  const policy = await openPolicy([file('p', UNSAFE)])
  const saved = JSON.stringify(answer(policy, {}, DEFAULT_OPTIONS, {}), (key, value) => (key === 'stats' ? {} : value))
  await fuzz([saved], 2000, (bytes) => {
    const { question = {}, witness, leaked } = readSavedResult(file('r.json', bytes))
    verify(policy, question, witness, leaked)
  })
})

test('suites', () => {
  const suite =
    'policy "a b.33"\ntimeout 5\nsafe: web # no\n from a_t\n reach b_t\n bool x=on\nany:\n leak l\n | a:b:c 1\n'
  return fuzz([suite], 2000, (bytes) => parseSuite({ name: 's', text: decodeText(file('s', bytes)) }, () => ''))
})

test('project files', async () => {
  const { call, open, ask } = startWorkbench()
  const { id, projectId } = await open(upload('p.arbac', UNSAFE))
  await ask(id, {})
  const entries = String(gunzipSync(Buffer.from(await call('projects.export', { projectId }), 'base64')))
  await fuzz([entries], 500, (bytes) => readProjectFile(file('p', gzipSync(bytes))))
})
