import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { leakpath, scratchFile, scratchFolder } from '../../../support/cli'
import { ROOT } from '../../../support/needs'
import { testPath } from '../../../support/test-folder'
import { startWorkbench } from '../../../support/workbench'
import { ARBAC, open, ROLES, rowsOf } from '../../input/tables/support'

test('a table is one more file, and the exported model gives the same verdict', () => {
  const files = [scratchFile('shop.arbac', ARBAC), scratchFile('Équipe 1.txt', 'User;Roles\nZoë Li;clerk, Auditor\n')]
  const checked = leakpath('check', ...files, '--json')
  expect(checked.json()).toMatchObject({ verdict: 'unsafe', witness: [{ args: { user: 'Zoë Li' } }] })
  expect(checked.json().warnings.join()).toMatch(/New in User: "Zoë Li".*clerk as Clerk/)
  const out = scratchFolder()
  expect(leakpath('export', ...files, '--format', 'acm', '--out', out).stdout).toContain('gives ua(User, Role) 2 rows')
  expect(leakpath('check', join(out, 'shop.acm')).status).toBe(1)
})

test('flags settle what is unclear, for one table of several, and a project keeps the outcome', async () => {
  const tables = [scratchFile('a.csv', 'Wer,Was\nann,Clerk\nann,Auditor'), scratchFile('b.csv', 'ann,bob')]
  const files = [scratchFile('m.acm', ROLES), ...tables]
  expect(leakpath('check', ...files)).toMatchObject({ status: 2, stderr: expect.stringContaining('--header') })
  expect(leakpath('check', files[0], '--into', 'ua').stderr).toContain('--into is for tables')
  const db = testPath()
  expect(leakpath('check', ...files, '--header', 'a.csv=1', '--project', 'P', '--db', db).status).toBe(1)
  const { call, ask } = startWorkbench({ db })
  const [{ revision }] = await call('projects.list', {})
  expect(revision.files.map(({ name }) => name)).toEqual(['m.acm', 'a.csv.acm', 'b.csv.acm'])
  expect(await ask(revision.id, {})).toMatchObject({ verdict: 'unsafe' })
})

test('the layouts in the manual give the same rows', async () => {
  const examples = [...readFileSync(join(ROOT, 'docs/input.md'), 'utf8').matchAll(/```csv\n(.*?)```/gs)]
  expect(examples).toHaveLength(3)
  for (const [, table] of examples) {
    expect(rowsOf(await open(ROLES, table), 'ua')).toEqual(['ann>Boss', 'bob>Auditor', 'bob>Clerk'])
  }
})
