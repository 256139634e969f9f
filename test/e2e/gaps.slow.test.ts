import { expect, test } from 'vitest'
import { leakpath, scratchFile } from '../support/cli'
import { CHART, cluster, notesWith } from '../support/gaps'
import { testPath } from '../support/test-folder'
import { awaitVerdict, goTo, press } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const FILE = {
  id: 'file:apps/legacy/roles.yaml',
  what: 'apps/legacy/roles.yaml does not parse, and names a RoleBinding.',
  remedy: 'Mend the file, or take it out.',
}

test('gaps are shown, assumed for the project and withdrawn', { timeout: 360_000 }, async (context) => {
  const db = testPath()
  const record = (admins: string[], from: string, ...gaps: (typeof CHART)[]) => {
    const files = [scratchFile('c.yaml', cluster(...admins)), scratchFile('leakpath-notes.txt', notesWith(...gaps))]
    leakpath('check', ...files, '--from', from, '--reach', 'cluster-admin', '--project', 'Wiki', '--db', db)
    leakpath('audit', ...files, '--project', 'Wiki', '--db', db)
  }
  record(['web'], 'team/web', CHART)
  record([], 'team/app', CHART, FILE)
  const { page } = await openApp(context, [], db)
  const headline = (name: string, hasText: string | RegExp) =>
    page.getByRole('status', { name }).filter({ hasText }).waitFor()
  const visit = (path: string) => page.evaluate((hash) => (location.hash = hash), `#/projects/1/${path}`)

  await page.getByText('2 gaps').waitFor()
  await inspect(page, 'gaps-home')
  await goTo(page, 'Wiki')
  await headline('Audit', /^Incomplete/)
  expect(await page.getByRole('region', { name: 'Open gaps' }).innerText()).toContain(CHART.remedy)
  await page.getByText('Perhaps hidden since revision 1').waitFor()
  await inspect(page, 'gaps-findings')

  await goTo(page, 'Compare')
  await headline('Comparison', /^Unknown/)
  await inspect(page, 'gaps-compare')

  await visit('runs/1/repair')
  await page.getByText('Not known to be enough').first().waitFor()
  await inspect(page, 'gaps-repair')

  await visit('runs/2')
  expect(await awaitVerdict(page, 'Unknown')).toContain('No route was found in what was followed')
  await inspect(page, 'gaps-result')
  await press(page, `Assume harmless: ${CHART.id}`)
  await headline('Verdict', `the gap ${FILE.id} is open`)
  await press(page, `Assume harmless: ${FILE.id}`)
  expect(await awaitVerdict(page, 'Safe')).toMatch(/^Safe if the gaps .* are harmless\./)
  await inspect(page, 'gaps-safe-if')

  await goTo(page, 'Findings')
  await headline('Audit', /^No findings if the gaps/)
  await inspect(page, 'gaps-assumed')

  await goTo(page, 'Questions')
  await page.getByText('Every question and audit of this project').scrollIntoViewIfNeeded()
  await inspect(page, 'gaps-questions')
  await press(page, `Withdraw: ${FILE.id}`)
  await page.getByText('1 gap assumed harmless').waitFor()
  await goTo(page, 'Findings')
  await headline('Audit', /^Incomplete/)

  await press(page, 'Mark more targets')
  await press(page, 'do everything in the cluster')
  await headline('Who can', /^At least/)
  await inspect(page, 'gaps-who')
  await press(page, `Assume harmless: ${FILE.id}`)
  await headline('Who can', /^\d+ subjects can/)
})
