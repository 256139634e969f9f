import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/cli'
import { samplePath } from '../support/workbench'
import { awaitVerdict, choose, dropFolder, goTo, press, readWitness } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const PATIENT = { timeout: 240_000 }

/** The sample, with a file for each document. */
function manifests() {
  const folder = join(scratchFolder(), 'shop')
  mkdirSync(join(folder, 'base'), { recursive: true })
  for (const [at, text] of readFileSync(samplePath('kubernetes/shop.yaml'), 'utf8').split('---\n').entries())
    writeFileSync(join(folder, 'base', `${at}.yaml`), text)
  writeFileSync(join(folder, 'README.md'), '# The shop')
  return folder
}

async function type(page: Page, name: string, text: string) {
  await page.getByRole('combobox', { name }).fill(text)
  await page.keyboard.press('Tab')
}

test('a folder is dropped, a finding is read and fixed, and Compare shows it closed', PATIENT, async (context) => {
  const { page } = await openApp(context)
  await page.getByText('Shop cluster').waitFor()
  await inspect(page, 'kubernetes-home')
  await dropFolder(page, manifests())
  await page.getByRole('button', { name: 'Export' }).waitFor()
  const finding = page.locator('.finding').filter({ hasText: 'shop/storefront can do everything' })
  await finding.getByRole('button', { name: 'Rules' }).click()
  await page
    .getByText(/Role shop\/storefront: .*jobs\.batch/)
    .first()
    .waitFor()
  await inspect(page, 'kubernetes-findings')

  await finding.getByRole('button', { name: 'Route' }).click()
  await page.locator('.routes-sheet').filter({ hasText: 'shop/release-bot' }).waitFor()
  expect((await readWitness(page))[0]).toContain('creates a Job that runs as shop/release-bot')
  await inspect(page, 'kubernetes-result')

  await press(page, 'Go on by hand')
  await page
    .getByText(/StatefulSet ci\/runner/)
    .first()
    .waitFor()
  await inspect(page, 'kubernetes-stepping')

  await goTo(page, 'Findings')
  expect(await finding.getByRole('button', { name: 'Rules' }).getAttribute('aria-expanded')).toBe('true')
  await finding.getByRole('button', { name: 'Fix' }).click()
  const apply = page.getByRole('region', { name: 'Fix 1' }).getByRole('button', { name: 'Apply as a new revision' })
  await apply.waitFor()
  await inspect(page, 'kubernetes-fix')
  await apply.click()
  await page.getByRole('list', { name: 'Closed since revision 1' }).waitFor()
  await inspect(page, 'kubernetes-fixed')

  await goTo(page, 'Compare')
  const banner = page.getByRole('status', { name: 'Comparison' })
  await banner.filter({ hasText: /^Closed/ }).waitFor()
  expect(await banner.innerText()).toMatch(/shop\/storefront.* can no longer do everything in the cluster/)
  await inspect(page, 'kubernetes-compare')
})

test('a question is put together, and the rules are browsed', PATIENT, async (context) => {
  const { page } = await openApp(context, [samplePath('kubernetes/shop.yaml')])
  await goTo(page, 'Questions')
  await type(page, 'Start', 'group:developers')
  await inspect(page, 'kubernetes-question')
  await page.getByRole('button', { name: 'Goal' }).click()
  await page.getByRole('option', { name: 'get permission to' }).click()
  await type(page, 'Verb', 'list')
  await type(page, 'Resource', 'pods')
  await type(page, 'Namespace', 'shop')
  await inspect(page, 'kubernetes-access')
  await press(page, /^Run/)
  expect(await awaitVerdict(page, 'Unsafe')).toContain('group:developers can already list pods in shop')

  await goTo(page, 'Rules')
  const rules = page.getByRole('table', { name: 'Rules' }).locator('tbody tr')
  await expect.poll(() => rules.count()).toBe(6)
  await inspect(page, 'kubernetes-rules')
  await choose(page, 'Bindings')
  await page.getByRole('table', { name: 'Bindings' }).waitFor()
  await inspect(page, 'kubernetes-bindings')
  await press(page, 'ci/runner')
  await expect
    .poll(() => rules.allInnerTexts())
    .toEqual([expect.stringMatching(/named status-page\s+platform\s+shop.yaml:76/)])

  await goTo(page, 'Reach')
  await inspect(page, 'kubernetes-who')
  await page.getByRole('tab', { name: 'Who can get what' }).click()
  await page.getByText('shop/storefront').first().waitFor()
  await inspect(page, 'kubernetes-matrix')
})
