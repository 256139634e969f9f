import { expect, test } from 'vitest'
import { PATIENTLY } from '../support/workbench'
import { awaitVerdict, goTo, press } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'
import { awaitSaved, createProject, modelText, pick, select } from './support/tailor'

test('the editor completes, shows errors as they are typed, and shares its undo with the forms', async (context) => {
  const { page } = await openApp(context)
  await page.getByRole('heading', { name: 'Chinese Wall' }).waitFor()
  await inspect(page, 'gallery')
  await press(page, 'HRU, flawed')
  await page.getByText('No errors').waitFor()
  await inspect(page, 'editor')
  const original = await modelText(page)

  await page.getByRole('textbox', { name: 'Model text' }).click()
  await page.keyboard.press('Control+End')
  await page.keyboard.type('leak second { red in acm(int')
  await page.getByRole('option', { name: /^intern/ }).waitFor()
  await inspect(page, 'editor-completion')
  await page.getByRole('option', { name: /^intern/ }).click()
  await page.keyboard.type(', handbook) }')
  await page.getByRole('button', { name: /did you mean read/ }).click()
  await page.locator('.cm-lintRange-error', { hasText: 'red' }).waitFor()
  await inspect(page, 'editor-error')
  await page.keyboard.insertText('read')
  await page.getByRole('heading', { name: 'second' }).waitFor()
  await awaitSaved(page, 2)

  await goTo(page, 'Tailor')
  await select(page, 'Category of R', 'Label set')
  await page.getByRole('button', { name: 'Label set Category of R' }).waitFor()
  await goTo(page, 'Model')
  await page.getByRole('textbox', { name: 'Model text' }).focus()
  await page.keyboard.press('Control+z')
  expect(await modelText(page)).toBe(`${original}leak second { read in acm(intern, handbook) }`)
  await awaitSaved(page, 2)

  // A revision that has been run is kept, and undoing all the way gives the first text again.
  await goTo(page, 'Questions')
  await press(page, 'Run')
  await awaitVerdict(page, 'Unsafe')
  await goTo(page, 'Model')
  const undo = page.getByRole('button', { name: 'Undo' })
  while (await undo.isEnabled()) await undo.click()
  await awaitSaved(page, 3)
  expect(await modelText(page)).toBe(original)
})

test('edits outlast a save that fails, and a window that closes before they are saved', async (context) => {
  const { page } = await openApp(context)
  page.on('dialog', (dialog) => dialog.accept())
  await createProject(page, 'Draft')
  await press(page, 'Write as text')
  const type = async (text: string) => {
    await page.getByRole('textbox', { name: 'Model text' }).focus()
    await page.keyboard.press('Control+End')
    await page.keyboard.insertText(text)
  }
  await page.route('**/api/editing.save', (route) => route.abort())
  await type('set First\n')
  await page.getByText('Your latest edits are not saved').waitFor()
  await inspect(page, 'editor-unsaved')
  await page.unrouteAll()
  await awaitSaved(page, 2)

  // Not by a route, which the last save of a closing page can slip past.
  await page.evaluate('void (window.fetch = () => Promise.reject(new TypeError("Failed to fetch")))')
  await type('set Second\n')
  await page.reload()
  await awaitSaved(page, 3)
  await page.evaluate('localStorage.clear()')
  await page.reload()
  expect(await modelText(page)).toBe('model Draft\nset First\nset Second\n')
})

test('stepping by hand offers what can run, explains a refusal, and notices the leak', async (context) => {
  const { page } = await openApp(context)
  await press(page, 'HRU, flawed')
  await goTo(page, 'Step by hand')
  const take = (name: RegExp) =>
    page.getByRole('region', { name: 'Enabled commands' }).getByRole('button', { name }).click()
  const state = () => page.getByRole('region', { name: 'Current state' }).innerText()
  await page
    .getByRole('button', { name: /^createFile/ })
    .first()
    .waitFor()
  await inspect(page, 'stepping-start')
  await pick(page, 'Command', 'passRead')
  await pick(page, 'reader', 'assistant')
  await pick(page, 'friend', 'intern')
  await pick(page, 'f', 'salaries')
  await page.getByText('read in acm(assistant, salaries) does not hold').waitFor()
  await inspect(page, 'stepping-refused')

  await pick(page, 'Command', 'conferRead')
  await take(/^conferRead.*personnel.*manager.*f:.salaries/)
  await pick(page, 'Command', 'passRead')
  await take(/^passRead.*manager.*assistant.*f:.salaries/)
  await take(/^passRead.*assistant.*intern.*f:.salaries/)
  await page.getByText('This state leaks').waitFor()
  expect(await state()).toContain('acm(intern, salaries) = { read }')
  await inspect(page, 'stepping-leak')
  await press(page, 'Undo the last step')
  await expect.poll(state, PATIENTLY).not.toContain('acm(intern, salaries)')
  expect(await page.getByText('This state leaks').count()).toBe(0)
})
