import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import type { Browser, Download, Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { leakpath, scratchFile } from '../support/cli'
import { debianWithAddedRule } from '../support/debian-with-rule'
import { DEBIAN_POLICY } from '../support/needs'
import { PATIENTLY, samplePath } from '../support/workbench'
import { awaitVerdict, choose, exportAs, goTo, press, tabTo } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const HOSTILE = '<img src=x onerror=alert(1)>'

async function contentOf(download: Download) {
  return readFileSync(await download.path())
}

/** Records a run, and opens its project. */
async function record(page: Page, db: string, files: readonly string[], ...flags: string[]) {
  for (const file of files)
    expect(leakpath('check', file, ...flags, '--project', 'Audit', '--db', db).stderr).toContain('Recorded')
  await goTo(page, /^Audit/)
}

async function inspectReport(page: Page, html: Buffer, name: string) {
  const report = await (page.context().browser() as Browser).newPage({ viewport: { width: 1000, height: 1400 } })
  const requests: string[] = []
  report.on('request', (request) => requests.push(request.url()))
  await report.goto(pathToFileURL(scratchFile('report.html', html)).href)
  await inspect(report, name)
  const folder = process.env.LEAKPATH_SCREENSHOTS
  if (folder) await report.pdf({ path: `${folder}/${name}.pdf`, format: 'A4' })
  const [text, images] = [await report.locator('body').innerText(), await report.locator('img').count()]
  await report.close()
  expect(requests).toHaveLength(1)
  expect(images).toBe(0)
  return text
}

const headline = (page: Page) => page.getByRole('status', { name: 'Comparison' })
const explanation = (page: Page) => page.getByRole('list', { name: 'Changes that explain it' }).locator('code')

test('a model: what if from the graph, a fix by keyboard, a comparison, and their files', {
  timeout: 300_000,
}, async (context) => {
  const { page, db } = await openApp(context)
  const flawed = readFileSync(samplePath('payroll.acm'), 'utf8').replaceAll('nightlyScript', `"${HOSTILE}"`)
  const mended = flawed.replace(/(acm\(developer, .*) = \{ own, write \}/, '$1 = { write }')
  const files = [mended, flawed].map((text) => scratchFile('payroll.acm', text))
  await record(page, db, files, '--leak', 'internReadsSalaries')
  await goTo(page, /Unsafe · run 2/)

  await choose(page, 'Dependencies')
  await page.locator('.vertex', { hasText: 'forward' }).and(page.locator('[data-on-witness]')).click()
  await page.locator('.vertex-card').getByText('Remove command').click()
  await page.getByRole('tab', { name: 'What if' }).click()
  await inspect(page, 'what-if')
  await press(page, 'Run what-if')
  await awaitVerdict(page, 'Would be safe')
  await press(page, 'Compare with run 2')
  expect(await headline(page).innerText()).toMatch(/^Would be safe if forward were not there\..*differ by a what-if/s)

  await goTo(page, /Unsafe · run 2/)
  await tabTo(page, page.getByRole('button', { name: 'How do I close this?' }))
  await page.keyboard.press('Enter')
  const fix = page.getByRole('region', { name: 'Fix 1' })
  expect(await fix.innerText()).toContain(`own in acm(developer, "${HOSTILE}")`)
  await inspect(page, 'repair')
  const text = await inspectReport(page, await contentOf(await exportAs(page, 'Export', 'Report (HTML)')), 'run-report')
  expect(text).toContain(HOSTILE)
  expect(text).toContain('Fix 1')
  expect(String(await contentOf(await exportAs(page, 'Export', 'Cuts (CSV)')))).toContain(
    'Choke point,Remove command,forward',
  )
  const png = await contentOf(await exportAs(page, 'Save the graph', 'Graph (PNG)'))
  expect(png.subarray(1, 4).toString()).toBe('PNG')
  expect(String(await contentOf(await exportAs(page, 'Save the graph', 'Graph (SVG)')))).toContain('>editScript')
  await tabTo(page, fix.getByRole('button', { name: 'Run with this fix' }))
  await page.keyboard.press('Enter')
  await awaitVerdict(page, 'Would be safe')

  await goTo(page, 'Compare')
  expect(await headline(page).innerText()).toMatch(/^Opened\. Now unsafe: internReadsSalaries/)
  expect(await explanation(page).allInnerTexts()).toEqual(
    ['write', 'own, write'].map((rights) => `acm(developer, "${HOSTILE}") = { ${rights} }`),
  )
  await inspect(page, 'compare-model')
  await press(page, 'Swap the two')
  await expect.poll(() => headline(page).innerText(), PATIENTLY).toMatch(/^Closed\./)
})

test('Debian’s policy with one added rule', { timeout: 300_000 }, async (context) => {
  const { path, rule, question } = debianWithAddedRule(context)
  const { page, db } = await openApp(context)
  await record(page, db, [DEBIAN_POLICY, path], '--from', question.from, '--reach', question.reach)
  await goTo(page, 'Compare')
  expect(await headline(page).innerText()).toContain('1 added, 0 removed')
  await inspect(page, 'compare-revisions')

  await choose(page, 'Runs')
  await expect.poll(() => headline(page).innerText(), PATIENTLY).toContain('Now unsafe')
  expect(await explanation(page).allInnerTexts()).toEqual([rule])
  expect(await page.locator('.vertex[data-change="gained"]').allInnerTexts()).toContainEqual(
    expect.stringContaining(question.reach),
  )
  await inspect(page, 'compare-runs')
  const html = await contentOf(await exportAs(page, 'Export', 'Report (HTML)'))
  expect(await inspectReport(page, html, 'comparison-report')).toContain(rule)

  await goTo(page, /Unsafe · run 2/)
  await press(page, 'How do I close this?')
  expect(await page.getByRole('region', { name: 'Fix 1' }).locator('code').innerText()).toBe(rule)
  await inspect(page, 'repair-selinux')
})
