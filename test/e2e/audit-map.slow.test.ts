import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { scratchFile } from '../support/cli'
import { needDebianPolicy } from '../support/needs'
import { samplePath } from '../support/workbench'
import { awaitVerdict, choose, chooseFiles, exportAs, fill, goTo, press, tabTo } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const PATIENT = { timeout: 200_000 }
const audited = (page: Page) => page.getByRole('button', { name: 'Export' }).waitFor()
const titles = (page: Page) =>
  page.getByRole('list', { name: 'Findings', exact: true }).locator('.finding-title').allInnerTexts()

const STRAY = `
apiVersion: v1
kind: ServiceAccount
metadata: {name: operator}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata: {name: operator}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: cluster-admin}
subjects: [{kind: ServiceAccount, name: operator, namespace: ops}]
`

test('a box of the map filters the findings, by mouse and by keyboard', PATIENT, async (context) => {
  const { page } = await openApp(context, [samplePath('kubernetes/shop.yaml')])
  await audited(page)
  const all = await titles(page)
  expect(all.length).toBeGreaterThan(1)
  await page.getByRole('option', { name: /^source ci\/runner/ }).click()
  expect(await titles(page)).toEqual([expect.stringContaining('ci/runner')])
  await inspect(page, 'map-selected')
  await press(page, 'Show all')
  expect(await titles(page)).toEqual(all)

  await tabTo(page, page.getByRole('listbox', { name: 'Map' }).locator('[tabindex="0"]'))
  for (const key of ['Home', 'ArrowDown', 'Enter']) await page.keyboard.press(key)
  await page.getByText(`1 of ${all.length} findings, from`).waitFor()
  await page.keyboard.press('Escape')
  expect(await titles(page)).toEqual(all)
})

test('a step of the plan greys out what it closes, and the report has the same map', PATIENT, async (context) => {
  const policy = `Roles Boss Chief Staff Temp Root Vault; Users ann bob cat dan; UA <ann,Boss> <dan,Chief> <bob,Staff> <cat,Temp>; CR;
    CA <Boss,Staff,Root> <Chief,Temp,Vault>; Goal Root; Goal Vault;`
  const { page } = await openApp(context, [scratchFile('office.arbac', policy)])
  const report = readFileSync(await (await exportAs(page, 'Export', 'Report (HTML)')).path(), 'utf8')
  const boxes = (state: string) => page.locator(`.audit-map g[data-state="${state}"] > title`).allTextContents()
  const all = await boxes('open')
  expect(all).toHaveLength(6)
  for (const box of all) expect(report).toContain(`<title>${box}</title>`)

  await page.getByRole('list', { name: 'Plan' }).getByRole('button', { name: 'Show on the map' }).first().click()
  await page.getByText('The selected change closes 1 open finding').waitFor()
  expect(await boxes('grey')).toEqual([
    expect.stringMatching(/^bob/),
    expect.stringContaining('with Staff'),
    expect.stringContaining('Root'),
  ])
  await inspect(page, 'map-plan')
  await press(page, 'Show without it')
  expect(await boxes('open')).toEqual(all)
})

test('expected findings are folded, and give their reason', PATIENT, async (context) => {
  const { page } = await openApp(context, [needDebianPolicy(context)])
  await page.getByRole('button', { name: 'Export' }).waitFor({ timeout: 120_000 })
  const reason = page
    .locator('.expected-findings')
    .getByText(/^Expected: /)
    .first()
  expect(await reason.isVisible()).toBe(false)
  await page.getByText(/^\d+ expected findings$/).click()
  await reason.scrollIntoViewIfNeeded()
  await inspect(page, 'expected')
})

test('the map of 255 findings has few boxes at first, and all of its causes in the end', PATIENT, async (context) => {
  const numbers = Array.from({ length: 255 }, (_, at) => at)
  const each = (part: (at: number) => string) => numbers.map(part).join(' ')
  const job = (at: number) => `Regional_Accounts_Payable_Clerk_${at}`
  const policy = `Roles Boss Root ${each(job)}; Users ann ${each((at) => `employee_${at}`)};
    UA <ann,Boss> ${each((at) => `<employee_${at},${job(at)}>`)}; CA ${each((at) => `<Boss,${job(at)},Root>`)}; Goal Root;`
  const { page } = await openApp(context, [scratchFile('large.arbac', policy)])
  await page.getByRole('status', { name: 'Audit' }).getByText('255 findings').waitFor()
  expect(await page.getByRole('option').count()).toBeLessThanOrEqual(25)
  await inspect(page, 'map-255')
  await page.getByRole('option', { name: /^cause 248 other causes/ }).click()
  await page.getByText('248 of 255 findings').waitFor()
  const more = page.getByRole('button', { name: 'More detail' })
  while (await more.isVisible()) await more.click()
  expect(await page.getByRole('option', { name: /^cause / }).count()).toBe(255)
})

test('a hint leads to the audit settings, which refuse a bad value and are kept', PATIENT, async (context) => {
  const { page, restart } = await openApp(context, [scratchFile('operator.yaml', STRAY)])
  await audited(page)
  await goTo(page, 'Model')
  await chooseFiles(page, 'Import a revision…', scratchFile('operator.yaml', `# Later${STRAY}`))
  await page.getByText('revision 2').first().waitFor()
  await goTo(page, 'Findings')
  await page.getByText('unless the audit setting “Default namespace” is ops').first().waitFor()
  await press(page, 'Set it…')
  expect(await page.getByLabel('Default namespace').inputValue()).toBe('ops')
  await fill(page, 'Kubernetes version', 'latest')
  await press(page, 'Save')
  await page.getByRole('alert').getByText('Kubernetes version takes a version from').waitFor()
  await inspect(page, 'settings-cluster')
  await fill(page, 'Kubernetes version', '1.33')
  await press(page, 'Save')
  await page.getByText('Revision 1 was audited with other settings').waitFor()
  await inspect(page, 'settings-changed')
  await press(page, 'Audit revision 1 again')
  await page.getByText('Set against revision 1 · read into ops · on 1.33').waitFor()
  await restart()
  await page.locator('.project-name').click()
  await page.getByText('read into ops · on 1.33').waitFor()
  expect(await page.getByRole('button', { name: 'Set it…' }).count()).toBe(0)
})

test('an audit under the system’s own booleans is no what-if', PATIENT, async (context) => {
  const { page } = await openApp(context, [samplePath('selinux/webshop.33')])
  await audited(page)
  await press(page, 'Audit settings…')
  await page.getByRole('radiogroup', { name: 'webshop_can_migrate' }).getByText('on', { exact: true }).click()
  await inspect(page, 'settings-booleans')
  await press(page, 'Save')
  const banner = page.getByRole('status', { name: 'Audit' }).filter({ hasText: 'webshop_can_migrate on' })
  expect(await banner.innerText()).not.toContain(' if ')
})

test(
  'Home shows open findings, and a safe answer is green only for a project that has none',
  PATIENT,
  async (context) => {
    const office = (rule: string) =>
      scratchFile(
        'office.arbac',
        `Roles Boss Staff Root; Users ann bob; UA <ann,Boss> <bob,Staff>; CA ${rule}; Goal Root;`,
      )
    const { page } = await openApp(context, [office('<Boss,Staff,Root>')])
    await audited(page)
    await goTo(page, 'Questions')
    await choose(page, 'A user and a role')
    await fill(page, 'User', 'bob')
    await fill(page, 'Role', 'Boss')
    await press(page, 'Run')
    await awaitVerdict(page, 'Safe')
    const isGreenWith = async (findings: string | RegExp) => {
      await goTo(page, 'Projects')
      await page.locator('.project-findings').getByText(findings).waitFor()
      const colours = await page
        .locator('.projects .badge')
        .evaluateAll((all) => all.map((each) => getComputedStyle(each).color))
      expect(colours).toHaveLength(2)
      return colours.map((colour) => colour === 'rgb(21, 112, 63)')
    }
    expect(await isGreenWith(/^1 (critical|high)$/)).toEqual([false, false])
    await inspect(page, 'home-findings')

    await page.locator('.project-name').click()
    await goTo(page, 'Model')
    await chooseFiles(page, 'Import a revision…', office('<Boss,Staff&Boss,Root>'))
    await page.getByText('revision 2').first().waitFor()
    expect(await isGreenWith('Not audited')).toEqual([false, false])
    await page.locator('.project-findings').click()
    await audited(page)
    expect(await isGreenWith('No findings')).toEqual([true, true])
  },
)
