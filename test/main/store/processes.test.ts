import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { Store } from '../../../src/main/store/store'
import { ROOT } from '../../support/needs'
import { testPath } from '../../support/test-folder'
import { samplePath } from '../../support/workbench'

test('several processes create one database and record into it at once', async () => {
  const db = testPath()
  const args = [join(ROOT, 'bin/leakpath.js'), 'check', samplePath('selx.acm'), '--project', 'CI', '--db', db]
  const check = () => promisify(execFile)(process.execPath, args).catch((unsafe) => unsafe)
  const checks = await Promise.all(Array.from({ length: 5 }, check))
  expect(checks.map(({ code }) => code)).toEqual([1, 1, 1, 1, 1])

  const store = new Store(db)
  const projects = store.projects.list().map(({ id, revision }) => [revision?.number, store.runs.count(id)])
  store.close()
  expect(projects).toEqual([[1, 5]])
})
