import { expect, test } from 'vitest'
import { awaitVerdict, choose, fill, goTo, press, readWitness } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'
import { pick } from './support/tailor'

// The page's pictures are light ones that `inspect` saves: two here, and `tailor-suggestions`.
test('docs/tutorial.md leads to a leak, and then to a proof', async (context) => {
  const { page } = await openApp(context)
  await press(page, 'Templates')
  await press(page, 'SELX, flawed')
  await press(page, 'Tailor a question')
  await press(page, 'Next: what counts as a leak')
  await page.getByRole('listitem', { name: '(t)-safety' }).getByRole('button').click()
  await pick(page, 'Target: t in T', 'admin_t')
  await inspect(page, 'tutorial-safety')
  await press(page, 'Use this leak')
  await page.getByRole('region', { name: 'Dependency graph' }).scrollIntoViewIfNeeded()
  await inspect(page, 'tutorial-heuristic')
  await press(page, 'Run')
  await awaitVerdict(page, 'Unsafe')
  expect(await readWitness(page)).toEqual([
    expect.stringContaining('/usr/bin/backup'),
    expect.stringContaining('admin_t'),
  ])
  await inspect(page, 'tutorial-witness')
  await press(page, 'Go on by hand')
  await pick(page, 'Command', 'fork')
  await page.getByText(/^fork in allow.* does not hold$/).waitFor()

  await goTo(page, 'Model')
  await page.getByRole('textbox', { name: 'Model text' }).focus()
  await page.keyboard.press('Control+f')
  await page.keyboard.type('// the flaw')
  await page.keyboard.press('Enter')
  await page.keyboard.press('Escape')
  await page.keyboard.press('Control+Shift+k')
  await press(page, 'Ask a question')
  await press(page, 'Run')
  await awaitVerdict(page, 'Safe')
})

test('docs/tutorial.md then shows a leak that only an attacker has', async (context) => {
  const { page } = await openApp(context)
  await press(page, /^Web shop/)
  await awaitVerdict(page, 'Unsafe')
  await press(page, 'Change question')
  await fill(page, 'Target type', 'backup_t')
  await choose(page, 'The attacker’s code')
  await press(page, 'Run')
  expect(await awaitVerdict(page, 'Unsafe')).toContain('once cron_t runs the file')
  expect(await readWitness(page)).toHaveLength(3)
  await inspect(page, 'tutorial-control')
  await press(page, 'Change question')
  await choose(page, 'As the kernel would')
  await press(page, 'Run')
  expect(await awaitVerdict(page, 'Safe')).toContain('an attacker gets round that')
})
