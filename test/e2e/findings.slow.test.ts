import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import type { Download, Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { scratchFile } from '../support/cli'
import { needCase, needDebianPolicy } from '../support/needs'
import { samplePath } from '../support/workbench'
import { awaitVerdict, choose, chooseFiles, dropFile, exportAs, fill, goTo, press } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const PATIENT = { timeout: 700_000 }

const textOf = async (download: Download) => readFileSync(await download.path(), 'utf8')
const finding = (page: Page, text: string | RegExp) => page.locator('.finding').filter({ hasText: text }).first()
const audited = (page: Page) => page.getByRole('button', { name: 'Export' }).waitFor({ timeout: 120_000 })

/** From the Findings screen, typing nothing: a finding's routes, its fix as a file, and the report. */
async function follow(page: Page, path: string, title: RegExp, stop: string, form: RegExp) {
  await audited(page)
  await finding(page, title).getByRole('button', { name: 'Route' }).click()
  await page.locator('.routes-sheet text').getByText(stop, { exact: true }).first().waitFor()
  await goTo(page, 'Findings')
  await finding(page, title).getByRole('button', { name: 'Fix' }).click()
  await page.getByRole('region', { name: 'Fix 1' }).getByRole('button', { name: 'Save as' }).click({ timeout: 240_000 })
  const [fix] = await Promise.all([page.waitForEvent('download'), page.getByRole('menuitem', { name: form }).click()])
  await goTo(page, 'Findings')
  const report = await textOf(await exportAs(page, 'Export', 'Report (HTML)'))
  expect(report).toMatch(title)
  expect(report).toContain(createHash('sha256').update(readFileSync(path)).digest('hex'))
  return textOf(fix)
}

test('Debian’s policy opens on what user_t can do through xserver_t', PATIENT, async (context) => {
  const path = needDebianPolicy(context)
  const { page } = await openApp(context)
  await chooseFiles(page, 'Open files…', path)
  const title = /user_t and \d+ other domains can switch SELinux off through xserver_t/
  await audited(page)
  expect(await page.locator('.finding:visible').count()).toBe(10)
  await finding(page, title).getByRole('button', { name: 'Rules' }).click()
  await page.getByText('allow user_t xserver_t:process { siginh signal transition };').first().waitFor()
  await inspect(page, 'findings-debian')
  expect(await follow(page, path, title, 'xserver_t', /Script/)).toMatch(/xserver_t/)
})

test('Hospital4 opens on who can get its goal', PATIENT, async (context) => {
  const path = needCase(context, 'arbac/Hospital4.arbac')
  const { page } = await openApp(context)
  await dropFile(page, 'Hospital4.arbac', readFileSync(path, 'utf8'))
  expect(await follow(page, path, /other users can get the role target/, 'PatientWithTPC', /Patch/)).toMatch(
    /^--- a\/Hospital4/m,
  )
})

test('an ARBAC policy is asked, edited and followed over time as it is', PATIENT, async (context) => {
  const text =
    'Roles Boss Staff Pay Root; Users ann bob; UA <ann,Boss> <bob,Staff>; CA <Boss,Staff,Root> <Boss,TRUE,Pay>; Goal Root;'
  const { page } = await openApp(context, [scratchFile('office.arbac', text)])
  await audited(page)
  await press(page, 'Mark more targets')
  await fill(page, 'Target', 'Pay')
  await press(page, 'List them')
  await page.getByText('2 users can get Pay').waitFor()
  await press(page, 'Mark as high-value')
  await press(page, 'Save “only these”')
  await inspect(page, 'who')
  const [csv] = await Promise.all([page.waitForEvent('download'), press(page, 'Export CSV')])
  expect(await textOf(csv)).toMatch(/^bob,1,/m)
  await page.getByRole('tab', { name: 'Who can get what' }).click()
  await page.getByRole('button', { name: 'bob, Root: 1 step' }).waitFor()
  await inspect(page, 'who-matrix')

  await goTo(page, 'Findings')
  await finding(page, 'can get Pay').getByRole('button', { name: 'Accept…' }).click()
  await fill(page, 'Reason', 'All are <b>paid</b>')
  await press(page, 'Accept')
  await page.getByText('Accepted: All are <b>paid</b>').waitFor()

  await goTo(page, 'Rules')
  await press(page, 'Edit CA <Boss,Staff,Root>')
  await page.getByRole('combobox', { name: 'To a user who holds' }).fill('Bos')
  await page.getByRole('option', { name: 'Boss' }).click()
  await inspect(page, 'arbac-rule')
  await press(page, 'Save as a revision')
  await page.getByRole('button', { name: 'Edit CA <Boss,Staff&Boss,Root>' }).waitFor()

  await goTo(page, 'Compare')
  await choose(page, 'Findings')
  await page.getByText('Findings: 0 new or grown, 1 closed').waitFor()
  await inspect(page, 'compare-findings')
  await goTo(page, 'History')
  await page.getByRole('tab', { name: 'Findings' }).click()
  await page
    .getByRole('row')
    .filter({ hasText: /Closed\s*bob can get the role Root/ })
    .waitFor()
  await inspect(page, 'history-findings')

  await goTo(page, 'Questions')
  await page.getByText('Nobody new can get Pay').first().waitFor()
  await choose(page, 'A user and a role')
  await fill(page, 'User', 'bob')
  await fill(page, 'Role', 'Root')
  await press(page, 'Run')
  expect(await awaitVerdict(page, 'Safe')).toContain('bob can never hold Root')
})

test('(r)-safety is run on a SELinux policy', PATIENT, async (context) => {
  const { page } = await openApp(context, [samplePath('selinux/webshop.33')])
  await audited(page)
  await page.evaluate("location.hash = location.hash.replace('findings', 'tailor/safety')")
  await page.getByRole('button', { name: /^\(r\)-safety(?! of con.range)/ }).click()
  for (const [name, value] of [
    ['Target role', 'sysadm_r'],
    ['Type that the process starts in', 'webshop_t'],
  ]) {
    await page.getByRole('combobox', { name }).fill(value)
    await page.getByRole('option', { name: value, exact: true }).click()
  }
  await press(page, 'Use this leak')
  await press(page, 'Run')
  expect(await awaitVerdict(page, 'Unsafe')).toContain('the role sysadm_r')
})
