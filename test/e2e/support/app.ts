import { chromium, type Page } from 'playwright-core'
import { expect, onTestFinished, type TestContext } from 'vitest'
import { findProgram, needProgram } from '../../support/needs'
import { testPath } from '../../support/test-folder'
import { serve } from './serve'

/** Console errors, uncaught exceptions and requests that leave the workbench's own address. */
function collectFaults(page: Page) {
  const faults: string[] = []
  page.on('pageerror', (error) => faults.push(String(error.stack)))
  page.on('console', (message) => {
    // A test that stops the server breaks the event stream on purpose.
    if (message.type() === 'error' && !message.text().includes('net::ERR_')) faults.push(message.text())
  })
  page.on('request', (request) => {
    if (!/^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url())) faults.push(`Request to ${request.url()}`)
  })
  return faults
}

/** The built workbench on a fresh database or the given one, in Chromium at 1280 × 800. Any fault in the page fails the test. */
export async function openApp(context: TestContext, files: string[] = [], db = testPath()) {
  const executablePath = findProgram('chromium-browser') ?? needProgram(context, 'chromium')
  let server = await serve(['serve', '--db', db, ...files])
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, locale: 'en-GB' })
  page.setDefaultTimeout(45_000)
  const faults = collectFaults(page)
  onTestFinished(async () => {
    await browser.close()
    expect(faults).toEqual([])
  })
  await page.goto(server.url)

  /** Stops Leakpath, starts it again on the same database, and goes to its Home screen. */
  async function restart(signal?: NodeJS.Signals) {
    await server.stop(signal)
    await page.getByText('Leakpath has stopped').waitFor()
    server = await serve(['serve', '--db', db])
    await page.goto(server.url)
  }
  return { page, db, url: server.url, restart }
}
