import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { _electron } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { findElectron, hasDisplay } from '../../src/main/hosts/electron-process'
import { LEAKPATH } from '../support/cli'
import { ROOT } from '../support/needs'
import { testPath } from '../support/test-folder'
import { samplePath } from '../support/workbench'
import { awaitVerdict, press, readWitness } from './support/actions'
import { serve } from './support/serve'

const isLinux = process.platform === 'linux'

test('serve prints an address that shows the file, and stops cleanly', async () => {
  const { url, stop } = await serve(['serve', '--db', testPath(), samplePath('selx.acm')])
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}#\/projects\/1$/)
  expect((await fetch(url)).status).toBe(200)
  expect(await stop('SIGINT')).toEqual({ code: 0, errors: '' })
})

test.runIf(isLinux)('without a display, open says so in a line and serves the user’s own database', async () => {
  const data = testPath('data')
  const { stop } = await serve(['open'], { DISPLAY: '', WAYLAND_DISPLAY: '', XDG_DATA_HOME: data })
  expect((await stop()).errors).toMatch(/^There is no display, .*browser\.\n$/)
  expect(existsSync(join(data, 'leakpath/leakpath.db'))).toBe(true)
})

test.runIf(isLinux)('open hands its arguments to Electron, and serves where that is missing or fails', async () => {
  const binary = testPath('electron')
  const db = testPath()
  const env = { DISPLAY: ':unused', ELECTRON_OVERRIDE_DIST_PATH: dirname(binary) }
  const open = async () => (await (await serve(['open', '--db', db, samplePath('selx.acm')], env)).stop()).errors
  expect(await open()).toContain('npx install-electron')
  writeFileSync(binary, '#!/bin/sh\nprintf "%s\\n" "$@" > "$0.args"\nexit 127\n', { mode: 0o755 })
  expect(await open()).toContain('Electron could not start (exit code 127)')
  expect(readFileSync(`${binary}.args`, 'utf8')).toBe(`${ROOT}\n--db=${db}\n${samplePath('selx.acm')}\n`)
})

test.runIf(isLinux)('where the desktop app has refused its database, open does not go on to serve it', () => {
  const binary = testPath('electron')
  writeFileSync(binary, '#!/bin/sh\nexit 2\n', { mode: 0o755 })
  const env = { DISPLAY: ':unused', ELECTRON_OVERRIDE_DIST_PATH: dirname(binary) }
  const { status, stdout } = spawnSync(process.execPath, [LEAKPATH, 'open', '--db', testPath()], {
    env,
    timeout: 60_000,
  })
  expect([status, String(stdout)]).toEqual([2, ''])
})

test('the desktop app shows a sample’s leak', async (context) => {
  const executablePath = findElectron() ?? context.skip('Electron’s binary is missing')
  if (!hasDisplay()) context.skip('a display is missing')
  const args = [ROOT, `--db=${testPath()}`, `--user-data-dir=${testPath('profile')}`]
  const app = await _electron.launch({ executablePath, args })
  onTestFinished(() => app.close())
  const page = await app.firstWindow()
  await press(page, /^Payroll office/)
  await awaitVerdict(page, 'Unsafe')
  expect(await readWitness(page)).toHaveLength(4)
  expect(await page.evaluate('[location.protocol, typeof require]')).toEqual(['leakpath:', 'undefined'])
})
