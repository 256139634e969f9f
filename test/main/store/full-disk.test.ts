import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { serve } from '../../e2e/support/serve'
import { LEAKPATH } from '../../support/cli'
import { counter } from '../../support/generators/counter'
import { apiAt } from '../../support/http-api'
import { testPath } from '../../support/test-folder'
import { samplePath, startWorkbench, upload } from '../../support/workbench'
import { contentsOf, copyOf, filledDatabase, read, runNode } from './support/databases'
import { faultyDisk } from './support/faulty-disk'
import { atRandomOperations, TIMEOUT } from './support/rounds'

test('the command line prints its verdict, says why it is not recorded, and changes nothing', {
  timeout: TIMEOUT,
}, async (context) => {
  const disk = faultyDisk(context)
  const original = filledDatabase()
  const faults = await atRandomOperations(5, async (operation) => {
    const db = copyOf(original)
    const args = [LEAKPATH, 'check', samplePath('selx.acm'), '--json', '--project', 'New', '--db', db]
    const { ending, stdout, stderr } = await runNode(args, disk.env('full', db, operation))
    const at = `at operation ${operation}`
    expect(JSON.parse(stdout).verdict, at).toBe('unsafe')
    if (stderr.includes('Recorded')) {
      expect(read(db, "SELECT count(*) FROM projects WHERE name = 'New'"), at).toBe(1)
      return false
    }
    expect([ending, stderr], at).toEqual([
      2,
      expect.stringMatching(/^.*leakpath\.db cannot be written.*disk is full.*\n$/),
    ])
    expect(readFileSync(db).equals(readFileSync(original)), at).toBe(true)
    expect(contentsOf(db), at).toEqual(contentsOf(original))
    return true
  })
  expect(faults).toBeGreaterThan(2)
})

test('the workbench refuses to save, goes on showing what it has, and recovers when there is room', async (context) => {
  const disk = faultyDisk(context)
  const db = testPath()
  disk.makeRoom()
  const { url, stop } = await serve(['serve', '--db', db], disk.env('full', db, 1))
  const { call } = apiAt(url)
  const { revision } = await call('projects.import', {
    files: [upload('a.acm', counter({ encoding: 'dual', bits: 40 }))],
  })
  const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 600 }
  const run = await call('runs.start', { revisionId: revision?.id as number, question: {}, options })

  disk.fill()
  const bytes = readFileSync(db)
  const payroll = { files: [upload('payroll.acm')] }
  await expect(call('projects.import', payroll)).rejects.toThrow(/^input: .*the disk is full/)
  // The run ends, and neither its result nor its failure can be written.
  await call('runs.cancel', { runId: run.id })
  expect(await call('projects.list', {})).toMatchObject([{ name: 'a.acm' }])
  expect(readFileSync(db).equals(bytes)).toBe(true)

  disk.makeRoom()
  expect(await call('projects.import', payroll)).toMatchObject({ name: 'payroll.acm' })
  expect(await stop()).toEqual({ code: 0, errors: expect.stringMatching(/^(.*disk is full.*\n)+$/) })
  const restarted = startWorkbench({ db })
  expect(await restarted.call('runs.get', { runId: run.id })).toMatchObject({ status: 'interrupted', verdict: null })
  contentsOf(db)
})

test.skipIf(process.platform === 'win32')('a limit on file size is explained too', async () => {
  const limited = ['/bin/sh', '-c', 'ulimit -f 1024 && exec "$0" "$@"', process.execPath, LEAKPATH]
  const { call } = apiAt((await serve(['serve', '--db', testPath()], {}, limited)).url)
  const large = upload('large.acm', `${readFileSync(samplePath('selx.acm'))}${'// padding\n'.repeat(200_000)}`)
  await expect(call('projects.import', { files: [large] })).rejects.toThrow(/^input: .*quota is used up/)
  expect(await call('projects.list', {})).toEqual([])
})
