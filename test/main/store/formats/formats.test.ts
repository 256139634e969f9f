import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { openDatabase } from '../../../../src/main/store/database'
import { MIGRATIONS } from '../../../../src/main/store/migrations'
import { connect, type Database, using } from '../../../../src/main/store/sqlite'
import { testPath } from '../../../support/test-folder'
import { startWorkbench, upload } from '../../../support/workbench'
import { contentsOf, copyOf, fixturePath, read } from '../support/databases'

function schemaOf(database: Database) {
  return using(database, () => database.prepare('SELECT name, sql FROM sqlite_schema ORDER BY name').all())
}

/** On the day that the fixture was made, since what was deleted is erased in time. */
function openFixture(format: number) {
  const db = copyOf(fixturePath(format))
  vi.setSystemTime(read(db, 'SELECT max(created_at) FROM runs') as number)
  onTestFinished(() => void vi.useRealTimers())
  return startWorkbench({ db })
}

describe.for(MIGRATIONS.map((_, index) => index + 1))('the fixture of format %i', (format) => {
  test('has the schema that its migrations make today', () => {
    const made = openDatabase(testPath(), MIGRATIONS.slice(0, format))
    expect(schemaOf(made), 'A released migration must not change').toEqual(
      schemaOf(connect(copyOf(fixturePath(format)))),
    )
  })

  test('has a value in every column, and runs of every ending', () => {
    const db = copyOf(fixturePath(format))
    const columns = `SELECT json_group_array(json_array(t.name, c.name))
      FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'`
    const isUnused = ([table, column]) => read(db, `SELECT count(*) FROM ${table} WHERE "${column}" <> ''`) === 0
    expect(JSON.parse(read(db, columns) as string).filter(isUnused)).toEqual([])
    const endings = JSON.parse(
      read(db, "SELECT json_group_array(iif(status = 'done', verdict, status)) FROM runs") as string,
    )
    expect(endings).toEqual(expect.arrayContaining(['safe', 'unsafe', 'unknown', 'cancelled', 'failed', 'running']))
  })

  test('opens whole: the services answer as they did when it was made', async () => {
    const { call, db } = openFixture(format)
    const lines = readFileSync(fixturePath(format).replace(/db$/, 'answers.jsonl'), 'utf8').trimEnd().split('\n')
    expect(lines.length).toBeGreaterThan(40)
    for (const { channel, input, value } of lines.map((line) => JSON.parse(line))) {
      expect(await call(channel, input), `${channel} ${JSON.stringify(input)}`).toMatchObject(value)
    }
    expect(contentsOf(db).format).toBe(MIGRATIONS.length)
    expect(existsSync(`${db}.format-${format}.bak`)).toBe(format < MIGRATIONS.length)
  })

  test('can be worked on: its deleted project comes back, and each verdict is reached again', async () => {
    const { call, ended } = openFixture(format)
    const [deleted] = await call('projects.listDeleted', {})
    expect(await call('projects.restore', { projectId: deleted.id })).toMatchObject({ name: deleted.name })
    for (const { id: projectId } of await call('projects.list', {})) {
      const { runs } = await call('runs.list', { projectId, limit: 100 })
      for (const { id, verdict, questionKey } of runs.filter((run) => run.verdict && run.verdict !== 'unknown')) {
        const again = await ended((await call('runs.repeat', { runId: id })).id)
        expect(again, `run ${id}`).toMatchObject({ verdict, questionKey })
      }
    }
  })
})

test('the runs of a database of format 1 are numbered from 1 within each project', async () => {
  const { call } = openFixture(1)
  const projects = await call('projects.list', {})
  expect(projects.filter(({ runCount }) => runCount > 1).length).toBeGreaterThan(1)
  for (const { id: projectId, runCount } of projects) {
    const { runs } = await call('runs.list', { projectId, limit: 100 })
    expect(runs.map(({ number }) => number)).toEqual(runs.map((_, at) => runCount - at))
  }
})

test('a project file of format 1 opens with the runs of the database that it was exported from', async () => {
  const { call } = openFixture(1)
  const files = [upload('old.leakpath', readFileSync(fixturePath(1).replace(/db$/, 'leakpath')))]
  const resultsOf = async (projectId: number) => {
    const { runs } = await call('runs.list', { projectId, limit: 100 })
    return Promise.all(runs.map(async ({ id, number }) => [number, await call('runs.result', { runId: id })]))
  }
  const imported = await resultsOf((await call('projects.import', { files })).id)
  expect(imported).toHaveLength(7)
  expect(imported).toEqual(await resultsOf(2))
})
