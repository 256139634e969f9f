import type { Locator, Page } from 'playwright-core'
import { fill, press } from './actions'

/** Chooses from a drop-down list. */
export async function select(page: Page, label: string, option: string, within: Locator | Page = page) {
  await within.getByRole('button', { name: new RegExp(` ${label}$`) }).click()
  await page.getByRole('option', { name: option, exact: true }).click()
  await page.getByRole('listbox').waitFor({ state: 'detached' })
}

/** Types into a searchable list, and takes the name from it. */
export async function pick(page: Page, label: string, name: string, within: Locator | Page = page) {
  await within.getByRole('combobox', { name: label, exact: true }).fill(name.slice(0, -1) || name)
  await page.getByRole('option', { name, exact: true }).click()
  await page.locator('.picker-popover').waitFor({ state: 'detached' })
}

export async function submitDialog(page: Page, action: string) {
  await page.getByRole('dialog').getByRole('button', { name: action, exact: true }).click()
  await page.getByRole('dialog').waitFor({ state: 'detached' })
}

export async function createProject(page: Page, name: string) {
  await press(page, 'New project')
  await fill(page, 'Name', name)
  await press(page, 'Create')
  await page.getByText('This project has no model yet').waitFor()
}

/** The model's text as it is downloaded: the editor draws only the lines in view. */
export async function modelText(page: Page) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download the text')])
  return (await (await download.createReadStream()).toArray()).join('')
}

export function awaitSaved(page: Page, revision: number) {
  return page.getByText(`Saved as revision ${revision}`, { exact: true }).waitFor()
}
