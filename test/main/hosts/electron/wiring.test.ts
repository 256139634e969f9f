import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test, vi } from 'vitest'
import { readArguments } from '../../../../src/main/hosts/electron/arguments'
import { ROOT } from '../../../support/needs'
import { testPath } from '../../../support/test-folder'
import { PATIENTLY, samplePath } from '../../../support/workbench'
import { launch } from './launch'
import { isPrevented } from './stand-in'

test('the built entry and preload carry a question from the page to a worker', async () => {
  const desktop = launch({ files: [samplePath('selx.acm')] })
  const { bridge, shows, verdictOf } = await desktop.page()
  await shows('/projects/1')
  expect(Object.keys(bridge)).toEqual(['call', 'subscribe'])
  const listener = vi.fn()
  bridge.subscribe(listener)
  expect(await verdictOf('selx')).toBe('unsafe')
  // The IPC event would hand the page `ipcRenderer`.
  expect(listener).toHaveBeenCalledWith({ type: 'changed' })
})

test('the protocol serves the page and all that it names, and nothing else', async () => {
  const { page, request, protocol } = launch()
  await page()
  expect(protocol.registerSchemesAsPrivileged.mock.calls).toEqual([
    [[{ scheme: 'leakpath', privileges: { standard: true, secure: true } }]],
  ])
  const index = await request('leakpath://app/#/projects/1')
  expect(index.headers.get('content-security-policy')).toContain("default-src 'none'; script-src 'self';")
  const named = [...(await index.text()).matchAll(/(?:src|href)="\.\/([^"]+)"/g)].map(([, path]) => path)
  expect(named.length).toBeGreaterThan(1)
  for (const path of named) expect((await request(`leakpath://app/${path}`)).status).toBe(200)
  for (const url of ['leakpath://app/..%2fmain/cli.js', 'leakpath://app/../../package.json', 'leakpath://other/']) {
    expect((await request(url)).status).toBe(404)
  }
})

test('the page is sandboxed, stays where it is, and is the only one that may call', async () => {
  const { page, runPreload } = launch()
  const { window } = await page()
  const { webContents, options } = window
  expect(options.webPreferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false })
  expect(isPrevented(webContents, 'will-navigate', { url: 'file:///model.acm' })).toBe(true)
  expect(isPrevented(webContents, 'will-navigate', { url: 'leakpath://app/#/' })).toBe(false)
  expect(isPrevented(webContents, 'will-attach-webview')).toBe(true)
  expect(webContents.setWindowOpenHandler.mock.lastCall[0]({ url: 'leakpath://app/' })).toEqual({ action: 'deny' })
  for (const frame of [null, { url: 'leakpath://app.other/' }, { url: 'leakpath://app/', parent: {} }]) {
    await expect(runPreload(window, frame).call('projects.list', {})).rejects.toThrow('own page')
  }
})

test('the session has no network, no dictionaries and no permission but to copy', async () => {
  const { page, app, session } = launch()
  await page()
  const { webRequest, setSpellCheckerLanguages, setPermissionRequestHandler, setPermissionCheckHandler } =
    session.defaultSession
  expect(app.commandLine.appendSwitch.mock.calls).toEqual([
    ['no-proxy-server'],
    ['host-resolver-rules', 'MAP * ~NOTFOUND'],
  ])
  const [filter, onRequest] = webRequest.onBeforeRequest.mock.lastCall
  expect(filter.urls).toEqual(['http', 'https', 'ws', 'wss'].map((scheme) => `${scheme}://*/*`))
  expect(await new Promise((decide) => onRequest({}, decide))).toEqual({ cancel: true })
  expect(setSpellCheckerLanguages).toHaveBeenCalledWith([])
  for (const [permission, isAllowed] of Object.entries({ media: false, 'clipboard-sanitized-write': true })) {
    const granted = await new Promise((decide) => setPermissionRequestHandler.mock.lastCall[0]({}, permission, decide))
    expect([granted, setPermissionCheckHandler.mock.lastCall[0]({}, permission)]).toEqual([isAllowed, isAllowed])
  }
})

test('a file that cannot be opened gets a message, and the window opens all the same', async () => {
  const { page, messages } = launch({ files: [testPath('missing.acm')] })
  await (await page()).shows('/')
  expect(messages()).toEqual([expect.stringContaining('missing.acm does not exist')])
})

test('a second instance hands over its files and quits without touching the database', async () => {
  const first = launch()
  const { window, shows } = await first.page()
  const second = launch({ isFirstInstance: false, files: [samplePath('selx.acm')] })
  expect([second.app.quit.mock.calls.length, existsSync(second.db)]).toEqual([1, false])

  const [handed] = second.app.requestSingleInstanceLock.mock.lastCall
  first.app.emit('second-instance', {}, [], '', handed)
  expect(first.messages()).toEqual([expect.stringContaining('another database')])
  window.minimized = true
  first.app.emit('second-instance', {}, [], '', { ...handed, db: first.db })
  await shows('/projects/1')
  expect([window.minimized, first.windows.length]).toEqual([false, 1])
})

test('macOS may name a file before the app is ready', async () => {
  const { app, page } = launch({ platform: 'darwin' })
  expect(isPrevented(app, 'open-file', {}, samplePath('selx.acm'))).toBe(true)
  await (await page()).shows('/projects/1')
})

test('a damaged database gets a message', async () => {
  const db = testPath()
  writeFileSync(db, 'not a database'.repeat(20))
  const { app, dialog, windows } = launch({ db })
  await expect.poll(() => app.exit.mock.calls, PATIENTLY).toEqual([[2]])
  expect([dialog.showErrorBox.mock.lastCall[1], windows]).toEqual([expect.stringContaining('left as it is'), []])
})

test('arguments are read among Chromium’s switches, and a file may be named by its URL', () => {
  const file = join(ROOT, 'a é.acm')
  const expected = { files: [file], db: join(ROOT, 'x.db') }
  expect(readArguments(['electron', '--inspect=0', '.', '--db', 'x.db', 'a é.acm'], false)).toEqual(expected)
  expect(readArguments(['leakpath', '--no-sandbox', pathToFileURL(file).href, '--db=x.db'], true)).toEqual(expected)
})
