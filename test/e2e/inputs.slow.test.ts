import { expect, test } from 'vitest'
import { ROLES } from '../main/input/tables/support'
import { scratchFile } from '../support/cli'
import { needProgram } from '../support/needs'
import { BASE, domain, starts, tree } from '../support/small-selinux'
import { workbook } from '../support/workbook'
import { awaitVerdict, chooseFiles, dropFile, dropFolder, goTo, press } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

test('a firmware dump is dropped, and a rule and a module are tried on it', async (context) => {
  needProgram(context, 'secilc')
  const { page } = await openApp(context)
  await page.getByRole('button', { name: 'Open a folder…' }).waitFor()
  await inspect(page, 'inputs-home')
  await dropFolder(
    page,
    tree({
      'system/etc/selinux/plat_sepolicy.cil': BASE,
      'system/etc/selinux/mapping/33.0.cil': '(typeattributeset web_33_0 (web))',
      'system/bin/sh': '\x7fELF',
      'vendor/etc/selinux/plat_pub_versioned.cil': '(typeattribute web_33_0)',
      'vendor/etc/selinux/vendor_sepolicy.cil': domain('hal') + starts('web_33_0', 'hal'),
    }),
  )
  await goTo(page, 'Model')
  const summary = page.getByRole('region', { name: 'Summary' })
  await summary.getByText('with the mapping of version 33.0').waitFor()
  expect(await summary.innerText()).toContain('system/bin/sh')
  await inspect(page, 'inputs-folder')

  await goTo(page, 'Questions')
  await page.getByRole('combobox').first().fill('hal')
  await page.keyboard.press('Escape')
  await page.getByRole('combobox', { name: 'Target type' }).fill('boss')
  await page.keyboard.press('Escape')
  await press(page, 'Add a rule…')
  await page.getByRole('textbox', { name: 'Rule' }).fill('permissive hal;')
  await inspect(page, 'inputs-add-rule')
  await page.keyboard.press('Enter')
  await page.getByText('with permissive hal;').waitFor()
  await page.getByRole('button', { name: /^Run$/ }).click()
  expect(await awaitVerdict(page, 'Would be unsafe')).toContain('permissive hal;')

  await goTo(page, 'Model')
  await page.getByRole('button', { name: 'Add a module…' }).waitFor()
  await dropFile(page, 'local.cil', starts('hal', 'boss'))
  await page
    .getByText(/^Revision 2/)
    .first()
    .waitFor()
  await goTo(page, 'Compare')
  await page.getByText('1 new transition, into boss').waitFor()
  await inspect(page, 'inputs-module')
})

test("a workbook's other sheet is left out and its bad row skipped, which the answer says", async (context) => {
  const { page } = await openApp(context)
  const sheets = {
    Staff: [
      ['user', 'role'],
      ['ann', 'Boss'],
      ['bob', 'Clerk'],
      ['bob', 'Audtor'],
    ],
    Legend: [
      ['Exported by', 'HR'],
      ['on', 'Monday'],
    ],
  }
  await chooseFiles(page, 'Open files…', scratchFile('office.acm', ROLES), scratchFile('staff.xlsx', workbook(sheets)))
  const dialog = page.getByRole('dialog')
  await dialog.getByRole('tab', { name: /Legend/ }).click()
  await press(page, 'Leave this table out')
  await dialog.getByText('Skip the 1 row').click()
  await dialog.getByText('Skipped 1 bad row').waitFor()
  await inspect(page, 'inputs-workbook')
  await dialog.getByRole('button', { name: 'Import', exact: true }).click()
  await goTo(page, 'Questions')
  await page.getByRole('button', { name: /^Run$/ }).click()
  await awaitVerdict(page, 'Unknown')
  await page
    .getByText(/Skipped 1 bad row.*row 4/)
    .first()
    .waitFor()
})
