// From the first finding to its fix, and back to an audit that shows it closed.

import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { account, grant, yamlOf } from '../main/families/kubernetes/support'
import { needDebianPolicy } from '../support/needs'
import { tree } from '../support/small-selinux'
import { choose, chooseFiles, dropFolder, goTo } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const PATIENT = { timeout: 900_000 }
const LONG = { timeout: 240_000 }

async function openFirstFix(page: Page) {
  await page.getByRole('button', { name: 'Export' }).waitFor(LONG)
  const first = page.locator('.finding').first()
  const title = await first.locator('.finding-title').innerText()
  await first.getByRole('button', { name: 'Fix', exact: true }).click()
  const fix = page.getByRole('region', { name: 'Fix 1' })
  await fix.getByRole('button', { name: 'Apply as a new revision' }).waitFor(LONG)
  await page.locator('.finding-fixes .loading').waitFor({ ...LONG, state: 'detached' })
  return { title, fix }
}

async function applyAndSeeClosed(page: Page, { title, fix }, revision: number) {
  await fix.getByRole('button', { name: 'Apply as a new revision' }).click(LONG)
  await page
    .getByRole('list', { name: `Closed since revision ${revision}` })
    .getByText(title)
    .waitFor(LONG)
  expect(await page.getByRole('status', { name: 'Audit' }).innerText()).toContain('0 new or grown')
  expect(
    await page
      .locator('.finding-marks')
      .getByText(/^(new|grown)$/)
      .count(),
  ).toBe(0)
}

test('on Debian’s policy, the first fix closes the first finding and nothing is new', PATIENT, async (context) => {
  const path = needDebianPolicy(context)
  const { page } = await openApp(context)
  await chooseFiles(page, 'Open files…', path)
  const first = await openFirstFix(page)
  await first.fix.scrollIntoViewIfNeeded()
  await inspect(page, 'fix-debian')
  await applyAndSeeClosed(page, first, 1)
  await inspect(page, 'fix-debian-applied')
})

test('so it does for a folder of manifests, twice, and the patch keeps the subfolders', PATIENT, async (context) => {
  const operator = (name: string, ...rules: string[]) =>
    yamlOf([account(`ops/${name}`), grant(name, `ops/${name}`, ...rules)])
  const folder = tree({
    'certs/the issuer.yaml': operator('issuer', 'get,list,create secrets', 'get pods'),
    'jobs/deep/runner.yaml': operator('runner', 'create,list pods'),
    'apps/viewer.yaml': operator('viewer', 'get configmaps'),
  })
  const { page } = await openApp(context)
  await page.getByRole('button', { name: 'Open a folder…' }).waitFor()
  await dropFolder(page, folder)
  const first = await openFirstFix(page)
  await first.fix.getByRole('button', { name: 'Save as' }).click()
  const [patch] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: 'Patch' }).click(),
  ])
  expect(readFileSync(await patch.path(), 'utf8')).toMatch(/^--- a\/(certs\/the issuer|jobs\/deep\/runner)\.yaml/m)
  await first.fix.getByRole('button', { name: 'Show on the map' }).click()
  await page.getByText(/The selected change closes 1 open finding/).waitFor()
  await page.getByRole('list', { name: 'Plan' }).waitFor(LONG)
  await inspect(page, 'fix-manifests')
  await applyAndSeeClosed(page, first, 1)
  await applyAndSeeClosed(page, await openFirstFix(page), 2)
  await inspect(page, 'fix-manifests-applied')

  await goTo(page, 'Compare')
  await page.getByRole('list', { name: 'Changed findings' }).waitFor(LONG)
  await page.getByRole('tab', { name: 'Exposures' }).click()
  await inspect(page, 'fix-compare-revisions')
  await choose(page, 'Findings')
  await page
    .getByRole('status', { name: 'Changes in the findings' })
    .filter({ hasText: /^Better/ })
    .waitFor()
  await inspect(page, 'fix-compare-findings')

  await goTo(page, 'Findings')
  const plan = page.getByRole('list', { name: 'Plan' })
  await plan.getByRole('button', { name: /^Make/ }).last().click(LONG)
  await plan.getByRole('button', { name: 'Apply as a new revision' }).click(LONG)
  await page
    .getByRole('status', { name: 'Audit' })
    .filter({ hasText: /^No findings/ })
    .waitFor(LONG)
})
