import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { leakpath, scratchFile } from '../support/cli'
import { counter } from '../support/generators/counter'
import { recordLongHistory } from '../support/long-history'
import { samplePath } from '../support/workbench'
import { awaitVerdict, chooseFiles, dropFile, exportAs, fill, goTo, press, tabTo } from './support/actions'
import { openApp } from './support/app'
import { kept, pickFromMenu, savedRow } from './support/history'
import { inspect } from './support/inspect'

test('a project from the command line is named, annotated, copied, exported, deleted and brought back', {
  timeout: 300_000,
}, async (context) => {
  const { page, db } = await openApp(context)
  await page.getByText('No projects yet').waitFor()
  const policy = samplePath('payroll.acm')
  const suite = scratchFile(
    'a.suite',
    'safe: =Reads\n leak internReadsSalaries\nsafe: Writes\n leak internWritesSalaries',
  )
  leakpath('check', policy, '--suite', suite, '--project', 'CI', '--db', db)
  await page.getByText('1 not as expected').waitFor()

  await tabTo(page, page.getByRole('button', { name: 'Actions for CI' }))
  await page.keyboard.press('Enter')
  await page.getByRole('menuitem').first().waitFor()
  await page.keyboard.press('Enter')
  await page.getByRole('dialog', { name: 'Name and notes' }).waitFor()
  await page.keyboard.type('Payroll')
  await fill(page, 'Notes', 'For the <b>spring</b> audit')
  await inspect(page, 'project-details')
  await press(page, 'Save')
  await pickFromMenu(page, 'Actions for Payroll', 'Duplicate')
  const file = await kept(await exportAs(page, 'Actions for Payroll', 'Export with history'))
  await pickFromMenu(page, 'Actions for Payroll', 'Delete')
  await page.getByText('Recently deleted (1)').click()
  await inspect(page, 'home-deleted')
  await press(page, 'Undo')
  await page.getByRole('link', { name: 'Payroll', exact: true }).waitFor()
  await page.getByRole('searchbox').fill('SPRING copy')
  await expect.poll(() => page.locator('.project-name').allInnerTexts()).toEqual(['Payroll (copy)'])

  await chooseFiles(page, 'Open files…', file)
  await goTo(page, 'Questions')
  await savedRow(page, '=Reads').getByText('Not as expected').waitFor()
  const exported = await kept(await exportAs(page, 'Export', 'Suite for CI'))
  expect(leakpath('check', policy, '--suite', exported).stdout).toContain('1 passed, 1 failed')
  const table = await kept(await exportAs(page, 'Export', 'Table (CSV)'))
  expect(readFileSync(table, 'utf8')).toContain("'=Reads,internReadsSalaries,safe,1,unsafe")
  await goTo(page, 'History')
  const matrix = page.getByRole('table', { name: 'Verdicts by revision' })
  await matrix.getByRole('row').filter({ hasText: '=Reads' }).getByRole('img', { name: 'Imported' }).waitFor()
  await inspect(page, 'history-imported')
  await goTo(page, 'Questions')
  await savedRow(page, '=Reads').getByRole('link').click()
  await page.getByText('This result came in a project file').waitFor()
  await press(page, 'Run again')
  await page.getByText('and came out the same').waitFor()
  await press(page, 'Edit notes')
  await fill(page, 'Notes', 'Reported to payroll')
  await press(page, 'Save')
  await page.getByRole('note').getByText('Reported to payroll').waitFor()
  await inspect(page, 'run-notes')
  await press(page, 'Save question…')
  await page
    .getByRole('dialog', { name: 'This question is saved already' })
    .getByText('Unsafe', { exact: true })
    .click()
  await inspect(page, 'save-question')
  await press(page, 'Save')
  await goTo(page, 'Questions')
  await page.getByText('2 as expected').waitFor()
})

test('an imported suite is queued where all can see it, and cancelled', async (context) => {
  const { page } = await openApp(context)
  const endless = counter({ encoding: 'negation', bits: 40 })
  const formula = /leak \w+ (\{.*)/s.exec(endless)?.[1]
  const names = ['first', 'second', 'third']
  await dropFile(page, 'counter.acm', [endless, ...names.map((name) => `leak ${name} ${formula}`)].join('\n'))
  await goTo(page, 'Questions')
  await chooseFiles(page, 'Import a suite…', scratchFile('a.suite', 'safe: One\n  laek first'))
  await page.getByRole('alert').getByText('did you mean `leak`?').waitFor()
  await chooseFiles(
    page,
    'Import a suite…',
    scratchFile('a.suite', names.map((name) => `safe\nleak ${name}`).join('\n')),
  )
  await press(page, 'Run all')
  const queue = page.getByRole('region', { name: 'Queue' })
  await queue.getByText('3 runs to go').waitFor()
  await inspect(page, 'queue')
  await press(page, 'Cancel run 3')
  await queue.getByText('2 runs to go').waitFor()
  await press(page, 'Cancel all')
  await page.getByText('3 undecided').waitFor()
  await queue.waitFor({ state: 'detached' })
})

test('10,000 runs are paged, charted and filtered', { timeout: 400_000 }, async (context) => {
  const { page, db } = await openApp(context)
  recordLongHistory(db, 50, 200)
  await goTo(page, 'Long history')
  await goTo(page, 'History')
  await page.getByRole('columnheader', { name: /^Revision 200/ }).waitFor()
  await press(page, 'Older')
  await page.getByRole('columnheader', { name: /^Revision 194/ }).waitFor()
  await inspect(page, 'long-matrix')
  const chart = page.getByRole('figure', { name: /^Reachable/ })
  await page.getByRole('button', { name: /Question to chart/ }).focus()
  await page.getByRole('button', { name: /Question to chart/ }).focus()
  await tabTo(page, chart.getByRole('application'))
  await page.keyboard.press('ArrowRight')
  await chart.getByRole('status').getByText('Revision 2', { exact: true }).waitFor()
  await inspect(page, 'long-charts')

  await page.getByRole('tab', { name: 'Revisions' }).click()
  await page.getByText('1–25 of 200').waitFor()
  await inspect(page, 'long-revisions')
  await page.getByRole('tab', { name: 'Runs' }).click()
  await press(page, 'Last page')
  await page.getByText('9,951–10,000 of 10,000').waitFor()
  await page.getByRole('searchbox').fill('domain0_t')
  await page.getByRole('button', { name: /Verdict$/ }).click()
  await page.getByRole('option', { name: 'Unsafe' }).click()
  await page.getByRole('heading', { name: '100 runs' }).waitFor()
  for (const index of [0, 1]) await page.locator('.run-pick .checkbox').nth(index).click()
  await page.getByRole('button', { name: 'Compare runs 9851 and 9901' }).waitFor()
  await inspect(page, 'long-runs')
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Export CSV')])
  const table = await kept(download)
  expect(readFileSync(table, 'utf8').trim().split('\r\n')).toHaveLength(101)
  await page.getByRole('table', { name: 'Runs' }).getByRole('link').first().click()
  await awaitVerdict(page, 'Unsafe')
  await page.goBack()
  await page.getByRole('heading', { name: '100 runs' }).waitFor()
})
