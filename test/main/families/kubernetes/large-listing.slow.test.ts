// A listing that is large enough to be slimmed, on the command line and in the workbench.

import { execFileSync, spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { readPaths } from '../../../../src/main/operations/open/read-paths'
import { hashesAsGiven } from '../../../../src/main/operations/open/secrets'
import { Store } from '../../../../src/main/store/store'
import { LARGE_FILE_MB, MAX_LISTING_MB } from '../../../../src/shared/api/limits'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { LEAKPATH, scratchFile } from '../../../support/cli'
import { DANGEROUS, generateListing } from '../../../support/generators/listing'
import { needCase } from '../../../support/needs'
import { startWorkbench, upload } from '../../../support/workbench'

const MB = 2 ** 20
const QUESTION = { from: 'tenant-0000/keeper', reach: 'cluster-admin' }
const ASK = ['--from', QUESTION.from, '--reach', QUESTION.reach]
const FIXED = { ...QUESTION, cutRules: ['ClusterRoleBinding keeper: subject tenant-0000/keeper'] }
const listingIn = (format) => Buffer.from([...generateListing(LARGE_FILE_MB + 0.5, format)].join(''))
const adminsIn = ({ findings }) =>
  findings.flatMap((each) => (each.target === 'cluster-admin' ? each.sources : [])).sort()

async function sent(call, name: string, bytes: Buffer) {
  const id = await call('files.begin', { name, size: bytes.length })
  for (let at = 0; at < bytes.length; at += MB)
    await call('files.send', { id, base64: bytes.toString('base64', at, at + MB) })
  return { name, base64: '', sent: id }
}

/** The project file, with its contents decoded. */
function unpacked(base64: string) {
  const lines = gunzipSync(Buffer.from(base64, 'base64')).toString()
  return lines.replace(/(?<="base64":")[^"]*/g, (content) => Buffer.from(content, 'base64').toString())
}

test.for(['yaml', 'json'])('in %s, places and patches fit the file as it was given', (format) => {
  const bytes = listingIn(format)
  const cwd = dirname(scratchFile('listing', bytes))
  const run = (args, input?) => spawnSync(process.execPath, [LEAKPATH, ...args], { cwd, input, encoding: 'utf8' })
  const [, line] = /ClusterRoleBinding keeper .*standard input:(\d+)/.exec(
    run(['check', '-', '--from', DANGEROUS[0], '--access', 'get:nodes'], bytes).stdout,
  )
  expect(
    bytes
      .toString()
      .split('\n')
      .slice(line - 1)
      .join('\n'),
  ).toMatch(/^\W*kind\W+ServiceAccount\W+name\W+keeper/)
  expect(run(['repair', 'listing', ...ASK, '--save', 'fixes']).status).toBe(0)
  execFileSync('git', ['apply', 'fixes/fix-1.patch'], { cwd })
  expect(run(['check', 'listing', ...ASK]).status).toBe(0)
})

test('the workbench takes it in pieces, stores it slimmed, and has it again after a restart or an export', async () => {
  const bytes = listingIn('yaml')
  const first = startWorkbench()
  const revision = await first.open(await sent(first.call, 'listing', bytes))
  expect(revision.files[0].size).toBeLessThan(bytes.length / 2)
  first.workbench.close()

  const store = new Store(first.db)
  const hash = createHash('sha256').update(bytes).digest('hex')
  expect(hashesAsGiven(store.revisions.files(revision.id))).toEqual([{ name: 'listing', hash }])
  store.close()

  const { call, ask } = startWorkbench({ db: first.db })
  const { files } = await call('repair.forms', {
    jobId: 'forms',
    runId: (await ask(revision.id, QUESTION)).id,
    question: FIXED,
  })
  execFileSync('git', ['apply'], { cwd: dirname(scratchFile('listing', bytes)), input: files[0].text })

  const base64 = await call('projects.export', { projectId: revision.projectId })
  const copy = await call('projects.import', { files: [{ name: 'listing.leakpath', base64 }] })
  const audit = await call('audits.make', { jobId: 'audit', revisionId: copy.revision.id, options: DEFAULT_OPTIONS })
  expect(adminsIn(audit)).toEqual(DANGEROUS)
})

test('past the limit, a file is refused by its size, with advice', async () => {
  const refusal = /larger than the limit of 512 MB for a listing.*To make a smaller one/
  const path = scratchFile('listing', 'apiVersion: v1\nitems:\n')
  truncateSync(path, MAX_LISTING_MB * MB + 1)
  expect(() => readPaths([path])).toThrow(refusal)
  const { call } = startWorkbench()
  await expect(call('files.begin', { name: 'listing', size: MAX_LISTING_MB * MB + 1 })).rejects.toThrow(refusal)
})

test('a file that was not sent whole is not imported', async () => {
  const { call, open } = startWorkbench()
  const id = await call('files.begin', { name: 'listing', size: 100 })
  await call('files.send', { id, base64: btoa('apiVersion: v1\nkind: List\n') })
  await expect(open({ name: 'listing', base64: '', sent: id })).rejects.toThrow('Only part of listing was sent.')
  await expect(call('files.send', { id, base64: btoa('x'.repeat(100)) })).rejects.toThrow('grew')
  await expect(open({ name: 'listing', base64: '', sent: id })).rejects.toThrow('no longer there')
})

test('no value of the collected Secrets reaches a database, archive or patch', async (context) => {
  const folder = needCase(context, 'secrets')
  const { call, open, ask, db } = startWorkbench()
  const question = { from: 'ns/a', reach: 'cluster-admin' }
  for (const name of readdirSync(folder)) {
    const given = readFileSync(join(folder, name))
    const { id, projectId } = await open(upload(name, given))
    const cut = { ...question, cutRules: ['ClusterRoleBinding x: subject ns/a'] }
    const forms = await call('repair.forms', { jobId: 'forms', runId: (await ask(id, question)).id, question: cut })
    const written = [
      forms.files[0].text,
      unpacked(await call('projects.export', { projectId })),
      ...[db, `${db}-wal`].filter(existsSync).map((path) => readFileSync(path, 'latin1')),
    ]
    expect([given.includes('hunter2'), written.join().includes('hunter2')], name).toEqual([true, false])
  }
})
