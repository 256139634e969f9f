import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { LEAKPATH } from '../support/cli'
import { apiAt } from '../support/http-api'
import { findProgram, needProgram, ROOT } from '../support/needs'
import { testPath } from '../support/test-folder'
import { watchNetwork } from '../support/watch-network'
import { samplePath } from '../support/workbench'
import { awaitVerdict } from './support/actions'
import { serve } from './support/serve'

function runWatched(network: ReturnType<typeof watchNetwork>, ...args: string[]) {
  return spawnSync(process.execPath, args, { env: { ...process.env, ...network.env } }).status
}

test('the watch notices a request, also from a worker thread', async () => {
  const { url } = await serve(['serve', '--db', testPath()])
  const network = watchNetwork()
  const request = `fetch('${new URL(url).origin}').catch(() => {})`
  runWatched(network, '-e', `${request}; new (require('worker_threads').Worker)("${request}", { eval: true })`)
  expect(network.attempts()).toEqual(['connect', 'connect'])
})

test('neither the page nor the server leaves its own address, on any screen', async (context) => {
  const executablePath = findProgram('chromium-browser') ?? needProgram(context, 'chromium')
  const network = watchNetwork()
  const { url } = await serve(['serve', '--db', testPath()], network.env)
  const { origin } = new URL(url)
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  page.setDefaultTimeout(45_000)
  const requested: string[] = []
  page.context().on('request', (request) => requested.push(request.url()))
  page.on('websocket', (socket) => requested.push(socket.url()))
  // A request that the content security policy stops was still meant to be made.
  page.on('console', (message) => /Content Security Policy/i.test(message.text()) && requested.push(message.text()))

  await page.goto(url)
  await page.getByRole('heading', { level: 1 }).waitFor()
  const visited = new Set()
  for (const sampleId of ['webshop', 'selx']) {
    const { projectId, runId } = await apiAt(url).call('samples.open', { sampleId })
    await page.evaluate(`location.hash = '/projects/${projectId}/runs/${runId}'`)
    await page.waitForURL(new RegExp(`/runs/${runId}$`))
    await awaitVerdict(page, 'Unsafe')
    const links = page.getByRole('navigation').getByRole('link')
    for (const address of await links.evaluateAll((all) => all.map((link) => link.hash))) {
      await page.evaluate((hash) => (location.hash = hash), address)
      // Time for the screen to draw, and to load whatever it would.
      await page.waitForTimeout(1000)
      visited.add(address.split('/')[3])
    }
  }

  expect([...visited]).toEqual(expect.arrayContaining(['model', 'tailor', 'questions']))
  expect(requested).toContain(`${origin}/api/runs.result`)
  const isOwn = (address: string) => ['data:', `${origin}/`, `blob:${origin}/`].some((own) => address.startsWith(own))
  expect(requested.filter((address) => !isOwn(address))).toEqual([])
  expect([network.watched(), network.attempts()]).toEqual([['process', 'worker'], []])
}, 240_000)

test('the command line makes no attempt either', () => {
  const network = watchNetwork()
  const policy = samplePath('selinux/webshop.33')
  const statuses = [
    ['check', samplePath('selx.acm'), '--project', 'Offline', '--db', testPath()],
    ['reach', policy, '--from', 'webshop_t'],
    ['info', policy],
  ].map((args) => runWatched(network, LEAKPATH, ...args))
  expect([statuses, network.watched(), network.attempts()]).toEqual([[1, 0, 0], ['process'], []])
})

test('outside the page, the build holds nothing that could make a request, but for the server’s own http', () => {
  const folder = join(ROOT, 'out/main')
  const uses = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js'))
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .flatMap(
      (code) => code.match(/require\("(node:)?(net|tls|dns|dgram|http[s2]?)\b|(?<![.\w])fetch\(|new WebSocket/g) ?? [],
    )
  expect(uses).toEqual(['require("node:http'])
})
