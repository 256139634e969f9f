// The fixtures of format 1 were written by release 0.1.0. Its runs lack everything that results have gained since.
import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { routes } from '../../src/shared/api/routes'
import { copyOf, fixturePath } from '../main/store/support/databases'
import { apiAt } from '../support/http-api'
import { PATIENTLY } from '../support/workbench'
import { press } from './support/actions'
import { openApp } from './support/app'

const MISSING_VALUE = /.{0,40}(\bundefined\b|\bNaN\b|\[object |Invalid Date).{0,40}/g
/** It is shown beside the editor, and speaks of terms that are undefined. */
const REFERENCE = 'Language reference'
/** One project was left with an unfinished model, and a run of it that failed. */
const UNFINISHED = /draft\.acm/

const ENDLESS_PROJECT = '/projects/9'

function visitor(page: Page) {
  const pending = new Set()
  // One model is too large for any search, so its audit goes on until its time is up.
  const isEndless = (request) => request.url().endsWith('/audits.make') && page.url().includes(ENDLESS_PROJECT)
  page.on('request', (request) => request.method() === 'POST' && !isEndless(request) && pending.add(request))
  page.on('requestfinished', (request) => pending.delete(request))
  page.on('requestfailed', (request) => pending.delete(request))

  async function look(place: string) {
    const isBusy = async () => {
      await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))')
      return (await page.locator('.loading').count()) + pending.size
    }
    await expect.poll(isBusy, { ...PATIENTLY, message: place }).toBe(0)
    const text = await page.locator('main').innerText()
    const alerts = (await page.getByRole('alert').allInnerTexts()).filter((each) => each && !UNFINISHED.test(each))
    const isReference = (await page.getByRole('region', { name: REFERENCE }).count()) > 0
    expect.soft([text === '', alerts, isReference ? null : text.match(MISSING_VALUE)], place).toEqual([false, [], null])
  }

  /** Looks at a screen and each of its tabs. */
  return async (route: string) => {
    await page.evaluate(`location.hash = ${JSON.stringify(route)}`)
    await look(route)
    const tabs = page.getByRole('tab')
    for (let at = 1; at < (await tabs.count()); at++) {
      await tabs.nth(at).click()
      await look(`${route}, tab ${at}`)
    }
  }
}

async function saveEveryExport(page: Page) {
  const entries = page.getByRole('menuitem')
  for (let at = 0, count = 1; at < count; at++) {
    await press(page, 'Export')
    await entries.first().waitFor()
    count = await entries.count()
    const [download] = await Promise.all([page.waitForEvent('download'), entries.nth(at).click()])
    const content = readFileSync(await download.path(), 'latin1')
    expect.soft(content.length, download.suggestedFilename()).toBeGreaterThan(0)
    expect.soft(content.replace(/base64,[\w+/=]+/g, '').match(MISSING_VALUE), download.suggestedFilename()).toBeNull()
    await entries.first().waitFor({ state: 'detached' })
  }
}

async function visitEverything({ page, url }: Awaited<ReturnType<typeof openApp>>) {
  const { call } = apiAt(url)
  const visit = visitor(page)
  const exported = new Set<string>()
  let runCount = 0
  for (const { id: projectId } of await call('projects.list', {})) {
    const { runs } = await call('runs.list', { projectId, limit: 100 })
    await visit(routes.project(projectId))
    const links = await page.locator(`nav a[href^="#${routes.project(projectId)}/"]`).all()
    const screens = await Promise.all(links.map(async (link) => String(await link.getAttribute('href')).slice(1)))
    expect(screens.length).toBeGreaterThan(2)
    for (const route of screens.filter((each) => !each.includes('/runs/'))) await visit(route)
    for (const { id, kind, verdict } of runs) {
      await visit(routes.run(projectId, id))
      if (verdict && !exported.has(kind + verdict)) await saveEveryExport(page)
      exported.add(kind + verdict)
    }
    const [newer, older] = runs.filter(({ verdict }) => verdict && verdict !== 'unknown')
    if (older) await visit(routes.compareRuns(projectId, older.id, newer.id))
    if (older && older.revisionId !== newer.revisionId)
      await visit(routes.compareRevisions(projectId, older.revisionId, newer.revisionId))
    runCount += runs.length
  }
  return runCount
}

test('every screen and export works on a database of the first release', { timeout: 900_000 }, async (context) => {
  expect(await visitEverything(await openApp(context, [], copyOf(fixturePath(1))))).toBe(20)
})

test('and on a project file of it', { timeout: 900_000 }, async (context) => {
  expect(await visitEverything(await openApp(context, [fixturePath(1).replace(/db$/, 'leakpath')]))).toBe(7)
})
