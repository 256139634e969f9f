import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { connect } from '../../../../src/main/store/sqlite'
import { ROOT } from '../../../support/needs'
import { PATIENTLY, startWorkbench, upload } from '../../../support/workbench'

const workerScript = join(ROOT, 'test/fixtures/scripted-worker.cjs')

async function scripted(concurrency = 2, limits = {}) {
  const bench = startWorkbench({ workerScript, concurrency, ...limits })
  const { id, projectId } = await bench.open(upload('any.acm', 'model Any'))
  const threadOf = async (runId: number) => (await bench.call('runs.result', { runId })).stats.threadId
  async function spin() {
    const run = await bench.start(id, { leak: 'spin' })
    const hasReported = () => bench.events.some((event) => event.type === 'progress' && event.runId === run.id)
    await expect.poll(hasReported, PATIENTLY).toBe(true)
    return run
  }
  return { ...bench, id, projectId, threadOf, spin }
}

test.for([
  ['exit', 'The worker thread died with exit code 7.'],
  ['crash', 'The worker thread died: a fault in the engine'],
])('a worker that dies (%s) fails its run and leaves the workbench running', async ([leak, error]) => {
  const { id, ask } = await scripted()
  expect(await ask(id, { leak })).toMatchObject({ status: 'failed', verdict: null, error })
  expect(await ask(id, { leak: 'answer' })).toMatchObject({ status: 'done', verdict: 'unsafe' })
})

test.for([
  ['spin', { timeoutSeconds: 1.5 }, 'time'],
  ['hoard', { maxMemoryMb: 32 }, 'memory'],
  ['hoardBuffers', { maxMemoryMb: 100 }, 'memory'],
  ['leap', { maxMemoryMb: 32 }, 'memory'],
] as const)(
  'a worker that ignores its budget (%s) is stopped, with what it covered',
  async ([leak, budget, reason]) => {
    const { id, ask, call } = await scripted()
    const run = await ask(id, { leak }, budget)
    expect(run).toMatchObject({ status: 'done', verdict: 'unknown' })
    expect((await call('runs.result', { runId: run.id })).unknown).toMatchObject({ reason, covered: ['12 states'] })
  },
)

test('cancelling keeps what was covered', async () => {
  const { call, spin } = await scripted()
  const { id: runId } = await spin()
  expect(await call('runs.cancel', { runId })).toMatchObject({ status: 'cancelled', verdict: 'unknown' })
  expect((await call('runs.result', { runId })).unknown).toMatchObject({ reason: 'cancelled', covered: ['12 states'] })
})

test('cancelling a finished run changes nothing', async () => {
  const { id, ask, call } = await scripted()
  const run = await ask(id, { leak: 'answer' })
  expect(await call('runs.cancel', { runId: run.id })).toEqual(run)
})

test('runs wait for a free worker, and can be cancelled while they wait', async () => {
  const { id, start, call, ended, spin } = await scripted(1)
  const first = await spin()
  const second = await start(id, { leak: 'answer' })
  const third = await start(id, { leak: 'answer' })
  expect([second.status, third.status]).toEqual(['queued', 'queued'])
  await call('runs.cancel', { runId: second.id })
  await call('runs.cancel', { runId: first.id })
  expect((await ended(third.id)).status).toBe('done')
  expect((await ended(second.id)).status).toBe('cancelled')
})

test('a further question goes to the worker that has the policy open', async () => {
  const { id, ask, open, threadOf } = await scripted()
  const first = await threadOf((await ask(id, { leak: 'answer' })).id)
  const other = await open(upload('other.acm', 'model Other'))
  expect(await threadOf((await ask(other.id, { leak: 'answer' })).id)).not.toBe(first)
  expect(await threadOf((await ask(id, { leak: 'answer' })).id)).toBe(first)
})

test('queries are answered while an analysis runs, and share one worker', async () => {
  const { id, call, spin } = await scripted()
  const { id: runId } = await spin()
  const answers = await Promise.all([1, 2, 3].map(() => call('revisions.describe', { revisionId: id })))
  expect(new Set(answers.map(({ info }) => info?.counts.threadId as number).filter(Boolean)).size).toBe(1)
  expect((await call('runs.get', { runId })).status).toBe('running')
})

test('closing marks unfinished runs as interrupted', async () => {
  const { id, projectId, workbench, db, start, spin } = await scripted(1)
  await spin()
  await start(id, { leak: 'answer' })
  workbench.close()
  const { runs } = await startWorkbench({ db }).call('runs.list', { projectId, limit: 10 })
  expect(runs.map(({ status }) => status)).toEqual(['interrupted', 'interrupted'])
})

test('a second workbench leaves the live runs of the first alone', async () => {
  const { db, spin } = await scripted()
  const { id: runId } = await spin()
  const second = startWorkbench({ db })
  expect((await second.call('runs.get', { runId })).status).toBe('running')
  await expect(second.call('runs.cancel', { runId })).rejects.toThrow('belongs to another Leakpath process')
})

test('a budget gets no more than there is, and the answer says so', async () => {
  const { id, ask, call } = await scripted(2, { roomMb: 150 })
  expect(await call('runs.mostMemory', {})).toBe(150)
  const run = await ask(id, { leak: 'hoardBuffers' }, { maxMemoryMb: 1_000_000 })
  expect((await call('runs.result', { runId: run.id })).summary).toContain('the 150 MB that the workbench has here')
})

test('runs that do not fit together take turns, and both get their answer', async () => {
  const { id, start, ended, events } = await scripted(2, { roomMb: 180 })
  const [first, second] = [await start(id, { leak: 'hold' }), await start(id, { leak: 'hold' })]
  expect([(await ended(first.id)).verdict, (await ended(second.id)).verdict]).toEqual(['unsafe', 'unsafe'])
  const waited = events.flatMap((event) =>
    event.type === 'progress' && event.progress.phase.startsWith('Waiting') ? event.runId : [],
  )
  expect(waited).toEqual([second.id])
})

test('an idle worker expires', async () => {
  const { id, ask, threadOf } = await scripted(2, { idleMs: 50 })
  const first = await threadOf((await ask(id, { leak: 'answer' })).id)
  await setTimeout(200)
  expect(await threadOf((await ask(id, { leak: 'answer' })).id)).not.toBe(first)
})

test('while another program holds the write lock, reads are answered, and writes and results wait', async () => {
  const { id, projectId, db, call, start, ended } = await scripted()
  const run = await start(id, { leak: 'hold' })
  const other = connect(db).exec('BEGIN IMMEDIATE')
  const renaming = call('projects.update', { projectId, name: 'Renamed', notes: '' })
  // The lock is this thread's own, so a workbench that blocked on it could never see it go.
  await setTimeout(2000)
  expect(await call('projects.get', { projectId })).toMatchObject({ name: 'any.acm', activeCount: 1 })
  other.close()
  expect(await renaming).toMatchObject({ name: 'Renamed' })
  expect(await ended(run.id)).toMatchObject({ status: 'done', verdict: 'unsafe' })
})
