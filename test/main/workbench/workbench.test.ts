import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { findInstalledPolicy } from '../../../src/main/families/selinux/samples'
import { recordRuns } from '../../../src/main/workbench/record-run'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { question } from '../../../src/shared/api/schemas'
import { testPath } from '../../support/test-folder'
import { PATIENTLY, samplePath, startWorkbench, upload } from '../../support/workbench'

describe('calls', () => {
  test.for([
    ['constructor', {}, 'There is no channel "constructor"'],
    [null, {}, 'There is no channel null'],
    ['projects.get', { projectId: '1' }, 'projectId'],
    ['projects.get', { projectId: 1 }, 'There is no project 1'],
    ['projects.create', { name: '  ' }, 'name'],
    ['projects.import', { files: [{ name: 'a', path: 'a.acm' }] }, 'base64'],
    ['runs.start', { revisionId: 1, question: { exclud: ['a'] }, options: DEFAULT_OPTIONS }, 'exclud'],
  ] as const)('%s with %j is refused', async ([channel, input, message]) => {
    expect(await startWorkbench().workbench.call(channel, input)).toEqual({
      ok: false,
      failure: { kind: 'input', message: expect.stringContaining(message) },
    })
  })

  test('a boolean may have any name', () => {
    const json = '{"bools":{"__proto__":true}}'
    expect(JSON.stringify(question.parse(JSON.parse(json)))).toBe(json)
  })
})

describe('importing', () => {
  test('a model with errors is kept, and described by them', async () => {
    const { open, call, start } = startWorkbench()
    const text = 'model M\nset S = { a }\nleak l { b in S }\n'
    const { id } = await open(upload('broken.acm', text))
    expect((await call('revisions.describe', { revisionId: id })).errors).toContain('broken.acm:3')
    expect(await call('revisions.sources', { revisionId: id })).toEqual([{ name: 'broken.acm', text }])
    await expect(start(id, {})).rejects.toThrow(/^input: .*broken\.acm:3/s)
  })

  test.for([
    ['empty.acm', ''],
    ['letter.txt', 'Dear reader, this is no policy.'],
    ['cut.33', readFileSync(samplePath('selinux/webshop.33')).subarray(0, 300)],
  ] as const)('%s is refused by name and leaves no project', async ([name, content]) => {
    const { open, call } = startWorkbench()
    await expect(open(upload(name, content))).rejects.toThrow(new RegExp(`^input: .*${name}`))
    expect(await call('projects.list', {})).toEqual([])
  })

  test('the same files find their project, by upload or by path', async () => {
    const { open, workbench } = startWorkbench()
    const revision = await open(upload('selx.acm'))
    expect(await open(upload('selx.acm'))).toEqual(revision)
    expect(await workbench.openFiles([samplePath('selx.acm')])).toBe(`/projects/${revision.projectId}`)
  })

  test('a run keeps its own revision when a newer one is imported', async () => {
    const { open, call, ask } = startWorkbench()
    const { id, projectId } = await open(upload('selx.acm'))
    expect((await call('revisions.add', { projectId, files: [upload('payroll.acm')] })).number).toBe(2)
    expect(await ask(id, { leak: 'passwd' })).toMatchObject({ verdict: 'unsafe', revisionNumber: 1 })
  })
})

test('a misspelt question is refused and leaves no run', async () => {
  const { open, call, start } = startWorkbench()
  const { id, projectId } = await open(upload('selx.acm'))
  await expect(start(id, { leak: 'paswd' })).rejects.toThrow('Did you mean passwd?')
  expect((await call('runs.list', { projectId, limit: 1 })).total).toBe(0)
})

test('each bundled sample shows a leak', async () => {
  const { call, ended } = startWorkbench()
  const found: Record<string, unknown> = {}
  for (const { id } of (await call('samples.list', {})).filter(({ installed }) => !installed)) {
    const run = await ended((await call('samples.open', { sampleId: id })).runId as number)
    found[id] = [run.verdict, run.witnessLength]
  }
  expect(found).toEqual({
    webshop: ['unsafe', 3],
    'shop-cluster': ['unsafe', 6],
    payroll: ['unsafe', 4],
    selx: ['unsafe', 1],
  })
})

test('the installed policy is the configured one, in its newest version', () => {
  const root = testPath('selinux')
  expect(findInstalledPolicy(root)).toBeUndefined()
  for (const path of ['mls/policy/policy.33', 'targeted/policy/policy.9', 'targeted/policy/policy.31']) {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    writeFileSync(join(root, path), '')
  }
  writeFileSync(join(root, 'config'), '# SELINUXTYPE=mls\nSELINUXTYPE=targeted\n')
  expect(findInstalledPolicy(root)).toBe(join(root, 'targeted/policy/policy.31'))
})

test('command-line runs join one project, and an open workbench hears of them', async () => {
  const { db, events, call, open, ask } = startWorkbench()
  const { id } = await open(upload('selx.acm'))
  const result = await call('runs.result', { runId: (await ask(id, {})).id })
  const files = [{ name: samplePath('selx.acm'), bytes: readFileSync(samplePath('selx.acm')) }]
  const finished = {
    project: 'CI "; drop table runs',
    db,
    files,
    kind: 'acm',
    runs: [{ options: DEFAULT_OPTIONS, result }],
  } as const
  events.length = 0
  const { projectId } = await recordRuns(finished)
  const [runId] = (await recordRuns(finished)).runIds
  await expect.poll(() => events, PATIENTLY).toContainEqual({ type: 'changed' })
  expect(await call('projects.get', { projectId })).toMatchObject({
    name: finished.project,
    runCount: 2,
    revision: { number: 1, files: [{ name: 'selx.acm' }] },
  })
  expect(await call('runs.result', { runId })).toEqual(result)
})
