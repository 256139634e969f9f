import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, type TestContext, test } from 'vitest'
import { scratchFile } from '../support/cli'
import { clinic, OPENING_ENTRY } from '../support/clinic'
import { debianWithAddedRule } from '../support/debian-with-rule'
import { DEBIAN_POLICY } from '../support/needs'
import { awaitVerdict, choose, chooseFiles, exportAs, fill, goTo, press } from './support/actions'
import { openApp } from './support/app'
import { kept, savedRow, saveQuestion } from './support/history'
import { inspect } from './support/inspect'

interface Story {
  name: string
  before: string
  after: string
  /** What `after` adds. It opens the first question alone. */
  rule: string
  /** How the matrix words its safe answers. */
  safe: string
  questions: { name: string; expected: 'Safe' | 'Unsafe'; ask(page: Page): Promise<unknown> }[]
}

async function readMatrix(page: Page) {
  await goTo(page, 'History')
  const rows = page.getByRole('table', { name: 'Verdicts by revision' }).locator('tbody tr')
  await rows.first().waitFor()
  return Promise.all((await rows.all()).map((row) => row.getByRole('cell').allInnerTexts()))
}

async function play(context: TestContext, { name, before, after, rule, safe, questions }: Story) {
  const { page, restart } = await openApp(context)
  await chooseFiles(page, 'Open files…', before)
  await goTo(page, 'Questions')
  for (const question of questions) {
    await question.ask(page)
    await saveQuestion(page, question.name, question.expected)
  }
  await press(page, 'Run all')
  await page.getByText('3 as expected').waitFor()

  await goTo(page, 'Model')
  await chooseFiles(page, 'Import a revision…', after)
  await page.getByRole('region', { name: 'New revision' }).getByText('3 saved questions').waitFor()
  await inspect(page, `${name}-offer`)
  await press(page, 'Run all')
  await page.getByText('2 as expected').waitFor()
  await savedRow(page, questions[0].name).getByText('Not as expected').waitFor()
  await inspect(page, `${name}-questions`)
  const shown = questions.map(({ expected }) => (expected === 'Safe' ? safe : expected))
  const verdicts = shown.map((word, index) => [word, index === 0 ? 'Unsafe' : word])
  expect(await readMatrix(page)).toEqual(verdicts)
  await page.getByRole('figure', { name: 'Witness length' }).getByText('on revision 2').waitFor()
  await inspect(page, `${name}-history`)

  await goTo(page, 'Flipped since revision 1: see why')
  const changes = page.getByRole('list', { name: 'Changes that explain it' })
  await changes.waitFor()
  expect(await changes.locator('code').allInnerTexts()).toEqual([rule])
  const report = await kept(await exportAs(page, 'Export', 'Report (HTML)'))
  expect(readFileSync(report, 'utf8')).toContain(rule.replace('<', '&lt;').replace('>', '&gt;'))

  await goTo(page, 'Questions')
  await savedRow(page, questions[0].name)
    .getByRole('link', { name: /^Unsafe/ })
    .click()
  await press(page, 'How do I close this?')
  const fix = page.getByRole('region', { name: 'Fix 1' })
  const cut = await fix.locator('code').innerText()
  await fix.getByRole('button', { name: 'Run with this fix' }).click()
  await awaitVerdict(page, 'Would be safe')

  await restart()
  await page.getByText('1 not as expected').waitFor()
  await page.getByRole('link', { name: `Unsafe ${questions[0].name}` }).waitFor()
  await inspect(page, `${name}-home`)
  await page.locator('.project-name').click()
  // The cut is another question: it does not turn the saved one safe.
  expect(await readMatrix(page)).toEqual([...verdicts, ['', safe === 'Safe' ? 'Would be safe' : safe]])
  await page.getByRole('rowheader').filter({ hasText: 'Not saved' }).getByText(cut).waitFor()
  await goTo(page, 'Flipped since revision 1: see why')
  await changes.getByText(rule).waitFor()
}

test('Debian’s policy: a revision opens a leak, which is seen, explained, cut and kept', {
  timeout: 400_000,
}, (context) => {
  const { path, rule, question } = debianWithAddedRule(context)
  const becoming = (from: string, type: string) => async (page: Page) => {
    await fill(page, 'Context or type', from)
    await fill(page, 'Target type', type)
    await choose(page, 'As the kernel would')
  }
  return play(context, {
    name: 'debian',
    before: DEBIAN_POLICY,
    after: path,
    rule,
    safe: 'Can be got round',
    questions: [
      { name: 'Users stay out of pppd', expected: 'Safe', ask: becoming(question.from, question.reach) },
      { name: 'Users cannot administer', expected: 'Safe', ask: becoming(question.from, 'sysadm_t') },
      { name: 'Staff can administer', expected: 'Unsafe', ask: becoming('staff_u:staff_r:staff_t:s0', 'sysadm_t') },
    ],
  })
})

test('the same with an ARBAC policy', { timeout: 400_000 }, (context) =>
  play(context, {
    name: 'arbac',
    before: scratchFile('clinic.arbac', clinic('closed')),
    after: scratchFile('clinic.arbac', clinic('open')),
    rule: `CA ${OPENING_ENTRY}`,
    safe: 'Safe',
    questions: [
      { name: 'Bob cannot dispense', expected: 'Safe', ask: (page) => choose(page, 'goal') },
      { name: 'Managers are not doctors', expected: 'Safe', ask: (page) => choose(page, 'goal2') },
      { name: 'Staff can qualify', expected: 'Unsafe', ask: (page) => choose(page, 'goal3') },
    ],
  }),
)
