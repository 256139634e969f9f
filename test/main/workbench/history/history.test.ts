import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { Store } from '../../../../src/main/store/store'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import { clinic } from '../../../support/clinic'
import { counter } from '../../../support/generators/counter'
import { recordLongHistory } from '../../../support/long-history'
import { testPath } from '../../../support/test-folder'
import { samplePath, startWorkbench, upload } from '../../../support/workbench'

const WINDOW = { rows: 'all', rowLimit: 100, revisionOffset: 0, revisionLimit: 10 } as const
const ENDLESS = counter({ encoding: 'negation', bits: 40 })

async function openProject(name: string, text?: string, concurrency?: number) {
  const bench = startWorkbench({ concurrency })
  const { call, ended } = bench
  const { id, projectId } = await bench.open(upload(name, text))
  return {
    ...bench,
    projectId,
    revisionId: id,
    save: (question: Question, title = 'Question') =>
      call('questions.save', { projectId, name: title, question, options: DEFAULT_OPTIONS, expected: 'safe' }),
    revise: (revised: string) => call('revisions.add', { projectId, files: [upload(name, revised)] }),
    runAll: async (revisionId?: number) =>
      Promise.all((await call('questions.run', { projectId, revisionId })).map(ended)),
    standing: async () => (await call('projects.get', { projectId })).standing,
    matrix: () => call('history.matrix', { projectId, ...WINDOW }),
  }
}

test('a flip is marked against the last verdict, and moves when a gap is filled', async () => {
  const { call, save, revise, runAll, standing, matrix, projectId } = await openProject('c.arbac', clinic('closed'))
  const { info } = await call('revisions.describe', { revisionId: 1 })
  await save({ leak: info?.leaks?.[0].name })
  const [first] = await runAll()
  expect(await standing()).toMatchObject({ met: 1, broken: 0 })
  const skipped = await revise(clinic('open'))
  await revise(`${clinic('open')}\n`)
  expect(await standing()).toMatchObject({ met: 0, unasked: 1 })
  expect((await call('questions.list', { projectId }))[0].run).toBeNull()

  await runAll()
  const flippedFrom = { runId: first.id, revisionNumber: 1 }
  expect(await standing()).toMatchObject({ broken: 1 })
  expect(await call('questions.list', { projectId })).toMatchObject([{ run: { verdict: 'unsafe' }, flippedFrom }])
  expect((await matrix()).revisions.map(({ number }) => number)).toEqual([1, 3])

  await runAll(skipped.id)
  expect((await matrix()).rows[0].cells.map((cell) => [cell?.verdict, cell?.flippedFrom])).toEqual([
    ['safe', undefined],
    ['unsafe', flippedFrom],
    ['unsafe', undefined],
  ])
})

test('a saved question takes up earlier runs that asked the same, and no others', async () => {
  const { call, ask, save, matrix, projectId, revisionId } = await openProject('payroll.acm')
  const leak = 'internReadsSalaries'
  const plain = await ask(revisionId, { leak, exclude: [] })
  expect((await ask(revisionId, { leak, exclude: ['forward'] })).verdict).toBe('safe')
  const saved = await save({ leak })
  expect((await save({ leak }, 'Renamed')).id).toBe(saved.id)
  expect(await call('questions.list', { projectId })).toMatchObject([{ run: { id: plain.id, savedAs: 'Renamed' } }])
  expect((await matrix()).rows.map(({ saved, cells }) => [saved?.name, cells[0]?.verdict])).toEqual([
    ['Renamed', 'unsafe'],
    [undefined, 'safe'],
  ])
  await expect(save({ leak: 'internReadsSalary' })).rejects.toThrow('Did you mean internReadsSalaries?')
})

test('a question that no longer fits fails with the reason, and is not as expected', async () => {
  const { save, revise, runAll, standing } = await openProject('payroll.acm')
  await save({ leak: 'internWritesSalaries' })
  await runAll()
  await revise(readFileSync(samplePath('payroll.acm'), 'utf8').replaceAll('internWritesSalaries', 'other'))
  expect(await runAll()).toMatchObject([{ status: 'failed', error: expect.stringContaining('no leak named') }])
  expect(await standing()).toMatchObject({ met: 0, undecided: 1 })
})

test('Run all queues each question once, and Cancel all empties the queue', async () => {
  const { call, save, standing, projectId } = await openProject('c.acm', `${ENDLESS}\nleak other { false }`, 1)
  const { info } = await call('revisions.describe', { revisionId: 1 })
  for (const { name } of info?.leaks ?? []) await save({ leak: name })
  expect(await call('questions.run', { projectId })).toHaveLength(2)
  expect(await call('questions.run', { projectId })).toEqual([])
  expect((await call('runs.queue', { projectId, limit: 9 })).map(({ status }) => status)).toEqual(['running', 'queued'])
  await call('runs.cancelAll', { projectId })
  expect(await standing()).toMatchObject({ active: 0, undecided: 2 })
})

test('questions are moved, deleted and brought back, and go through a suite unchanged', async () => {
  const { call, save, projectId } = await openProject('payroll.acm')
  const names = async () => (await call('questions.list', { projectId })).map(({ name }) => name)
  await save({ leak: 'internReadsSalaries', exclude: ['forward'] }, 'A # 1')
  const { id: questionId } = await save({ leak: 'internWritesSalaries' }, 'B')
  await call('questions.move', { questionId, by: -1 })
  await call('questions.delete', { questionId })
  expect(await names()).toEqual(['A # 1'])
  await call('questions.restore', { questionId })
  expect(await names()).toEqual(['B', 'A # 1'])

  const suite = await call('questions.exportSuite', { projectId })
  await call('questions.delete', { questionId })
  const importSuite = (text: string) => call('questions.importSuite', { projectId, files: [upload('p.suite', text)] })
  await expect(importSuite(`${suite}safe: C\n leak none`)).rejects.toThrow(/p.suite:\d+: .* no leak named none/)
  expect(await names()).toEqual(['A # 1'])
  expect(await importSuite(suite)).toEqual({ added: 1, updated: 1 })
  await expect(call('questions.restore', { questionId })).rejects.toThrow('saved again')
})

test('a run is repeated on its own revision, with its own options', async () => {
  const { call, ask, ended, revise, revisionId } = await openProject('payroll.acm')
  const run = await ask(revisionId, { leak: 'internReadsSalaries' }, { strategy: 'depsearch', seed: 7 })
  await revise('model Other')
  const repeat = await ended((await call('runs.repeat', { runId: run.id })).id)
  expect(repeat).toMatchObject({ revisionId, options: run.options, repeats: run.id, verdict: 'unsafe' })
  expect(await call('runs.agreement', { runId: repeat.id })).toBe('same')
})

test('filters, pages and tables of a long history', async () => {
  const db = testPath()
  const projectId = recordLongHistory(db, 3, 12)
  const { call } = startWorkbench({ db })
  const total = async (filter: object) => (await call('runs.list', { projectId, limit: 1, filter })).total
  const [{ key }] = await call('history.topics', { projectId })
  await call('runs.annotate', { runId: 2, notes: '=cmd() 100%' })
  // Revisions 5 to 9, 6 to 11 and 7 to 12 leak.
  expect(await total({ outcome: 'unsafe' })).toBe(5 + 6 + 6)
  expect(await total({ outcome: 'unsafe', questionKey: key })).toBe(5)
  expect(await total({ revisionNumber: 6, outcome: 'safe' })).toBe(1)
  expect(await total({ text: 'DOMAIN1_t stays' })).toBe(12)
  expect(await total({ text: '%' })).toBe(1)
  expect(await total({ origin: 'workbench' })).toBe(0)
  expect(await total({ since: Date.now() + 1000 })).toBe(0)
  expect((await call('runs.list', { projectId, limit: 2, offset: 33 })).runs.map(({ id }) => id)).toEqual([3, 2])
  expect(await call('history.runsCsv', { projectId, filter: { text: 'cmd' } })).toContain(",'=cmd() 100%\r\n")

  const older = await call('history.matrix', { projectId, ...WINDOW, revisionOffset: 6, revisionLimit: 2 })
  expect(older.revisions.map(({ number }) => number)).toEqual([5, 6])
  expect(
    older.rows.map(({ flips, cells }) => [flips, ...cells.map((cell) => cell?.flippedFrom?.revisionNumber)]),
  ).toEqual([
    [2, 4, undefined],
    [2, undefined, 5],
    [1, undefined, undefined],
  ])
  expect(await call('history.matrixCsv', { projectId, rows: 'flipped' })).toContain(
    `domain2_t → admin_t,safe,1${',safe'.repeat(6)}${',unsafe'.repeat(6)}\r\n`,
  )
})

test('a later run without a verdict does not hide one', () => {
  const db = testPath()
  const projectId = recordLongHistory(db, 1, 1)
  const store = new Store(db)
  const first = store.runs.get(1)
  const later = store.runs.create(store.revisions.get(first.revisionId), { ...first, repeats: undefined })
  expect(store.answers.of(projectId, first.questionKey)).toMatchObject([{ status: 'queued' }])
  store.runs.abandon(later.id, 'interrupted')
  expect(store.answers.of(projectId, first.questionKey)).toMatchObject([{ runId: 1, verdict: 'safe' }])
  store.close()
})
