import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { ARBAC, ROLES } from '../main/input/tables/support'
import { scratchFile } from '../support/cli'
import { awaitVerdict, chooseFiles, dropFile, goTo, press } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

async function select(page: Page, label: string, option: string) {
  await page
    .getByRole('dialog')
    .getByRole('button', { name: new RegExp(`${label}$`) })
    .click()
  await page.getByRole('option', { name: new RegExp(`^${option}`) }).click()
}

test('a table is previewed, corrected and imported', { timeout: 300_000 }, async (context) => {
  const { page } = await openApp(context)
  const dialog = page.getByRole('dialog')
  const importButton = dialog.getByRole('button', { name: 'Import', exact: true })

  const staff = 'Staff, May;;\n\nLogin;Role;Requested\nANN;Boss;\nZoë Müller;Clerk, Auditor;Boss\nbob;clerk;Auditor\n'
  const files = [scratchFile('shop.arbac', ARBAC), scratchFile('staff.csv', Buffer.from(staff, 'latin1'))]
  await chooseFiles(page, 'Open files…', ...files)
  await dialog.getByText('could both hold the Role').waitFor()
  expect(await importButton.isDisabled()).toBe(true)
  await press(page, 'Read it as shown')
  await dialog.getByText('legacy code page').waitFor()
  await inspect(page, 'table-problem')
  await select(page, 'Code page', 'Western$')
  await dialog.getByText('New in User: "Zoë Müller", bob.').waitFor()
  await importButton.click()
  await goTo(page, 'Model')
  await page.getByText('staff.csv gives ua(User, Role) 3 rows').waitFor()
  await goTo(page, 'Questions')
  await page.getByRole('button', { name: /^Run$/ }).click()
  expect(await awaitVerdict(page, 'Unsafe')).toContain('Zoë Müller')

  await page.evaluate("location.hash = '#/'")
  await chooseFiles(page, 'Open files…', scratchFile('office.acm', ROLES.replace('Role)', 'Role) = { (ann, Boss) }')))
  await goTo(page, 'Model')
  await page.getByRole('button', { name: 'Import a table into the start state' }).waitFor()
  await dropFile(page, 'grid.csv', 'User,Site,Boss,Clerk,auditor\nann,Oslo,,x,\nbob,Rome,x,,\ndave,Rome,,,x\n')
  await dialog.getByText('ua gets 3 rows').waitFor()
  await inspect(page, 'table-grid')
  await select(page, 'Column C', 'Not read')
  await dialog.getByText('ua gets 2 rows').waitFor()
  await dialog.getByText('Drop the 1 row that it has now').click()
  await importButton.click()
  await page.getByRole('tab', { name: 'grid.csv.acm' }).waitFor()
  expect(await page.locator('.cm-content').innerText()).not.toContain('(ann, Boss)')
  await page.getByRole('tab', { name: 'grid.csv.acm' }).click()
  await page.locator('.cm-content', { hasText: 'ua = { (ann, Clerk), (dave, Auditor) }' }).waitFor()
  await inspect(page, 'table-imported')
})
