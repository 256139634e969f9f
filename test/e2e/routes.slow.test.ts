import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { leakpath } from '../support/cli'
import { needDebianPolicy } from '../support/needs'
import { PATIENTLY } from '../support/workbench'
import { awaitVerdict, choose, exportAs, goTo, press } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const note = (page: Page) => page.getByRole('status', { name: 'About the routes' })
const drawn = (page: Page) => page.locator('.routes-sheet svg text').allTextContents()

test('Debian: all routes, one switched off, the report, and a safe answer with its way round', {
  timeout: 300_000,
}, async (context) => {
  const policy = needDebianPolicy(context)
  const { page, db } = await openApp(context)
  for (const from of ['staff_t', 'user_t'])
    leakpath('check', policy, '--from', from, '--reach', 'sysadm_t', '--project', 'Debian', '--db', db)
  await goTo(page, /^Debian/)
  await goTo(page, /Unsafe · run 1/)
  await note(page).getByText('These are all 4 routes').waitFor()
  expect(await drawn(page)).toEqual(expect.arrayContaining(['newrole_t', 'staff_sudo_t', 'staff_userhelper_t']))
  const report = readFileSync(await (await exportAs(page, 'Export', 'Report (HTML)')).path(), 'utf8')
  expect(report).toMatch(/<h2>Routes<\/h2>.*>newrole_t<\/text>/s)

  await press(page, /^Step 2: /)
  expect(await page.getByRole('option', { selected: true }).innerText()).toContain('sysadm_t')
  await press(page, 'staff_t → newrole_t')
  await inspect(page, 'routes')
  await press(page, 'Switch off')
  await note(page).getByText('These are all 3 routes').waitFor()
  expect(await note(page).innerText()).toMatch(/^Would be unsafe if “allow staff_t newrole_t:process transition;”/)
  expect(await drawn(page)).not.toContain('newrole_t')
  await press(page, 'Reset')
  await expect.poll(() => drawn(page), PATIENTLY).toContain('newrole_t')

  // In the smallest window, too, nothing lies over the choice of pictures.
  await page.setViewportSize({ width: 1024, height: 700 })
  await choose(page, 'State')
  await page.getByText('The state after step 2.').waitFor()

  await goTo(page, /Can be got round · run 2/)
  await awaitVerdict(page, 'Safe')
  expect(await page.getByRole('status', { name: 'Verdict' }).getAttribute('data-tone')).toBe('unknown')
  await press(page, /^Refused: newrole_t → sysadm_t/)
  expect(await page.getByRole('region', { name: 'Chosen step' }).innerText()).toContain('may not take role sysadm_r')
  await inspect(page, 'routes-safe')
  await press(page, 'Show the way round')
  await awaitVerdict(page, 'Unsafe')
  await expect.poll(() => drawn(page), PATIENTLY).toContain('takes an exploit')
})
