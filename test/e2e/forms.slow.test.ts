import { expect, test } from 'vitest'
import { scratchFile } from '../support/cli'
import { PATIENTLY } from '../support/workbench'
import { fill, goTo, press } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'
import { pick, submitDialog } from './support/tailor'

const MODEL = `set User // people
set Admin within User
set Level = { low, high, "<img src=x onerror=alert(1)>" }
map level(User) -> Level
map seen(User) -> set Level
command lower(u: User) { pre u in Admin  post level(u) := low }
`
const STATE = `state {
  User = { ann, bob }
  level(bob) = low // for now
}
`

test('tables and dialogs edit a model of two files, by keyboard too, and each edit is undone as one', async (context) => {
  const { page } = await openApp(context, [scratchFile('model.acm', MODEL), scratchFile('state.acm', STATE)])
  const textOf = async (file: string) => {
    await goTo(page, 'Model')
    await page.getByRole('tab', { name: file }).click()
    return (await page.locator('.cm-line').allTextContents()).join('\n')
  }
  await goTo(page, 'Tailor')
  await page.getByRole('tab', { name: 'Start state' }).click()
  const level = (user: string) => page.getByRole('combobox', { name: `level of ${user}` })
  await level('ann').focus()
  await page.keyboard.type('hi')
  await page.keyboard.press('Enter')
  await expect.poll(() => level('ann').inputValue(), PATIENTLY).toBe('high')
  await level('bob').focus()
  await page.keyboard.type('no such level')
  await page.keyboard.press('Tab')
  await expect.poll(() => level('bob').inputValue(), PATIENTLY).toBe('low')
  await level('bob').focus()
  for (const key of ['ArrowDown', 'End', 'Enter']) await page.keyboard.press(key)
  await expect.poll(() => level('bob').inputValue(), PATIENTLY).toContain('<img')
  await pick(page, 'Add to seen of ann', 'low')
  await page.getByRole('checkbox', { name: 'ann is in Admin' }).press('Space')
  await press(page, 'Remove low')
  await page.getByRole('alert').getByText('unknown name').waitFor()
  await inspect(page, 'forms-tables')

  await page.getByRole('tab', { name: /^Components/ }).click()
  await press(page, 'Edit User')
  await fill(page, 'Name', 'Person')
  await submitDialog(page, 'Apply')
  const edited = `state {
  Person = { ann, bob }
  level(bob) = "<img src=x onerror=alert(1)>" // for now
  level(ann) = high
  seen(ann) = { low }
  Admin = { ann }
}
`
  expect(await textOf('state.acm')).toBe(edited)
  expect(await textOf('model.acm')).toBe(MODEL.replaceAll('User', 'Person'))
  await page.getByRole('textbox', { name: 'Model text' }).press('Control+z')
  expect(await textOf('model.acm')).toBe(MODEL)
  expect(await textOf('state.acm')).toBe(edited.replace('Person', 'User'))
})
