import { execFileSync } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readArguments } from '../../../../src/main/hosts/electron/arguments'
import { ROOT } from '../../../support/needs'
import { testPath } from '../../../support/test-folder'
import { samplePath } from '../../../support/workbench'

function launch(scenario: 'first' | 'second', db: string, ...files: string[]) {
  const args = [join(ROOT, 'test/fixtures/electron-stand-in.cjs'), scenario, ROOT, `--db=${db}`, ...files]
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', timeout: 100_000 }))
}

test('the built entry and preload carry a question from the page to a worker, behind their guards', () => {
  expect(launch('first', testPath(), samplePath('selx.acm'))).toEqual({
    errors: [],
    schemesBeforeReady: [{ scheme: 'leakpath', privileges: { standard: true, secure: true } }],
    webPreferences: expect.objectContaining({ contextIsolation: true, sandbox: true, nodeIntegration: false }),
    url: 'leakpath://app/#/projects/1',
    page: { policy: expect.stringContaining("script-src 'self';"), html: expect.stringContaining('id="root"') },
    exposed: ['call', 'subscribe'],
    guards: {
      foreignCalls: ['rejected', 'rejected', 'rejected', 'rejected'],
      navigationPrevented: [true, false],
      webviewPrevented: true,
      windowOpen: { action: 'deny' },
      camera: false,
      network: { cancel: true },
      outsideAssets: [404, 404],
    },
    afterMenu: [{ type: 'navigate', route: '/projects/2' }],
    afterSecondInstance: [{ type: 'navigate', route: '/projects/1' }],
    verdict: 'unsafe',
    windows: 1,
  })
})

test('a file that cannot be opened gets a message, and the window opens all the same', () => {
  const { errors, url } = launch('first', testPath(), testPath('missing.acm'))
  expect({ errors, url }).toEqual({ errors: [expect.stringContaining('missing.acm')], url: 'leakpath://app/#/' })
})

test('a second instance quits without touching the database', () => {
  const db = testPath()
  expect(launch('second', db)).toEqual({ errors: [], quit: true })
  expect(existsSync(db)).toBe(false)
})

test('a damaged database gets a message', () => {
  const db = testPath()
  writeFileSync(db, 'not a database'.repeat(20))
  expect(launch('first', db)).toMatchObject({ exitCode: 2, errors: [expect.stringContaining('left as it is')] })
})

test('arguments are read among Chromium’s switches', () => {
  const expected = { files: [join(ROOT, 'a.acm')], db: join(ROOT, 'x.db') }
  expect(readArguments(['electron', '--inspect=0', '.', '--db', 'x.db', 'a.acm'], false)).toEqual(expected)
  expect(readArguments(['leakpath', '--no-sandbox', 'a.acm', '--db=x.db'], true)).toEqual(expected)
})
