import { gunzipSync, gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { connect } from '../../../../src/main/store/sqlite'
import { readProjectFile } from '../../../../src/main/workbench/archive/read'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { recordLongHistory } from '../../../support/long-history'
import { testPath } from '../../../support/test-folder'
import { startWorkbench, upload } from '../../../support/workbench'

type Bench = ReturnType<typeof startWorkbench>

function count(db: string, table: string) {
  const database = connect(db)
  const rows = database.prepare(`SELECT count(*) FROM ${table}`).pluck().get()
  database.close()
  return rows
}

/** All that a user can see of a project, without what is one database's own. */
async function contentsOf({ call }: Bench, projectId: number) {
  const { runs } = await call('runs.list', { projectId, limit: 99 })
  const { revisions } = await call('history.revisions', { projectId, offset: 0, limit: 99 })
  const all = {
    notes: (await call('projects.get', { projectId })).notes,
    revisions,
    sources: await Promise.all(revisions.map(({ id }) => call('revisions.sources', { revisionId: id }))),
    suite: await call('questions.exportSuite', { projectId }),
    runs: runs.map((run) => ({ ...run, repeats: runs.findIndex(({ id }) => id === run.repeats) })),
    results: await Promise.all(runs.map(({ id, verdict }) => verdict && call('runs.result', { runId: id }))),
  }
  const local = ['id', 'projectId', 'revisionId', 'isImported']
  return JSON.stringify(all, (key, value) => (local.includes(key) ? undefined : value), 1)
}

async function auditedProject() {
  const bench = startWorkbench()
  const { call, open, ask, ended } = bench
  const { id, projectId } = await open(upload('payroll.acm'))
  const question = { leak: 'internReadsSalaries' }
  await call('projects.update', { projectId, name: '"; drop table', notes: 'Two\nlines' })
  await call('questions.save', { projectId, name: 'Q', question, options: DEFAULT_OPTIONS, expected: 'safe' })
  const { id: runId } = await ask(id, question)
  await ask(id, { leak: 'internWritesSalaries' })
  await call('runs.annotate', { runId, notes: 'Reported' })
  await call('repair.find', { runId, jobId: 'repair' })
  await ended((await call('runs.repeat', { runId })).id)
  const second = await call('revisions.add', { projectId, files: [upload('payroll.acm', 'model Empty')] })
  await call('revisions.annotate', { revisionId: second.id, notes: 'Emptied' })
  await ended((await call('questions.run', { projectId }))[0])
  await call('revisions.restore', { revisionId: id })
  return { bench, projectId }
}

test('a duplicate, and an export imported elsewhere, have the whole history', async () => {
  const { bench, projectId } = await auditedProject()
  const expected = await contentsOf(bench, projectId)
  const copy = await bench.call('projects.duplicate', { projectId })
  expect(copy).toMatchObject({ name: '"; drop table (copy)', revision: { number: 3 } })
  expect(await contentsOf(bench, copy.id)).toBe(expected)
  expect([count(bench.db, 'contents'), count(bench.db, 'repairs')]).toEqual([2, 2])

  const files = [{ name: 'any name', base64: await bench.call('projects.export', { projectId }) }]
  const elsewhere = startWorkbench()
  await elsewhere.call('projects.import', { files })
  const imported = await elsewhere.call('projects.import', { files })
  expect(imported.name).toBe('"; drop table (2)')
  expect(await contentsOf(elsewhere, imported.id)).toBe(expected)
  expect(count(elsewhere.db, 'repairs')).toBe(2)
  const [foreign] = (
    await elsewhere.call('runs.list', { projectId: imported.id, limit: 1, filter: { text: 'Reported' } })
  ).runs
  const repeat = await elsewhere.ended((await elsewhere.call('runs.repeat', { runId: foreign.id })).id)
  expect([foreign.isImported, repeat.isImported]).toEqual([true, false])
  expect(await elsewhere.call('runs.agreement', { runId: repeat.id })).toBe('same')
})

test('a damaged, doctored, newer or oversized project file is refused whole', async () => {
  const db = testPath()
  const projectId = recordLongHistory(db, 1, 5)
  const { call } = startWorkbench({ db })
  const packed = Buffer.from(await call('projects.export', { projectId }), 'base64')
  const edited = (from: string | RegExp, to: string) => gzipSync(gunzipSync(packed).toString().replace(from, to))
  const cases: [Uint8Array, string][] = [
    [packed.subarray(0, -20), 'p.leakpath is cut short or damaged'],
    [edited('{"type":"end"}\n', ''), 'it is cut short'],
    [edited('"format":3', '"format":4'), 'written by a newer Leakpath'],
    [edited('"base64":"bW', '"base64":"bX'), 'entry 2: a file does not match its checksum'],
    [edited(/.*"type":"content".*\n/, ''), 'the content of policy.acm is missing'],
    [edited('"number":2', '"number":1'), 'revision 1 is out of order'],
    [edited('"number":2,"revisionNumber"', '"number":1,"revisionNumber"'), 'run 1 is out of order'],
    [edited('"revisionNumber":1', '"revisionNumber":9'), 'revision 9 is missing'],
    [edited('"verdict":"unsafe"', '"verdict":"safe"'), 'the verdict does not match its evidence'],
    [edited(/("type":"run".*?)admin_t/, '$1other_t'), 'the result answers another question'],
    [edited('"witness":[', '"witness":[7,'), 'result.witness.0'],
    [edited('{"type":"end"}', '{"type":'), 'it is not JSON'],
  ]
  for (const [bytes, message] of cases) {
    await expect(call('projects.import', { files: [upload('p.leakpath', bytes)] }), message).rejects.toThrow(message)
  }
  await expect(readProjectFile({ name: 'p', bytes: packed }, 1024)).rejects.toThrow('larger than a project file may be')
  await expect(call('revisions.add', { projectId, files: [upload('p', packed)] })).rejects.toThrow('a whole project')
  expect(count(db, 'projects')).toBe(1)
})

test('a deleted project can be restored, until it is erased or its time is up', async () => {
  const db = testPath()
  const projectId = recordLongHistory(db, 2, 2)
  const { call } = startWorkbench({ db })
  const copy = await call('projects.duplicate', { projectId })
  await expect(call('projects.erase', { projectId })).rejects.toThrow('no deleted project')
  await call('projects.delete', { projectId })
  expect((await call('projects.list', {})).map(({ id }) => id)).toEqual([copy.id])
  await expect(call('runs.repeat', { runId: 1 })).rejects.toThrow('There is no project')
  await call('projects.restore', { projectId })
  expect((await call('projects.get', { projectId })).runCount).toBe(4)

  await call('projects.delete', { projectId })
  await call('projects.erase', { projectId })
  expect([count(db, 'runs'), count(db, 'contents')]).toEqual([4, 2])
  await call('projects.delete', { projectId: copy.id })
  expect(await startWorkbench({ db }).call('projects.listDeleted', {})).toHaveLength(1)
  connect(db)
    .exec(`UPDATE projects SET deleted_at = deleted_at - ${31 * 86_400_000}`)
    .close()
  expect(await startWorkbench({ db }).call('projects.listDeleted', {})).toEqual([])
  expect(['runs', 'results', 'questions', 'contents'].map((table) => count(db, table))).toEqual([0, 0, 0, 0])
})
