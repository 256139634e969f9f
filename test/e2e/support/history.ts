import type { Page } from 'playwright-core'
import { testPath } from '../../support/test-folder'
import { fill, press } from './actions'

export async function useMenu(page: Page, button: string, item: string) {
  await press(page, button)
  await page.getByRole('menuitem', { name: item, exact: true }).click()
}

/** Saves what the action downloads, and returns its path. */
export async function downloaded(page: Page, action: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()])
  const path = testPath(download.suggestedFilename())
  await download.saveAs(path)
  return path
}

export function savedRow(page: Page, name: string) {
  return page.getByRole('table', { name: 'Saved questions' }).getByRole('row').filter({ hasText: name })
}

/** Saves the question that the form holds. */
export async function saveQuestion(page: Page, name: string, expected: 'Safe' | 'Unsafe') {
  await press(page, 'Save question…')
  await fill(page, 'Name', name)
  await page.getByRole('dialog').getByText(expected, { exact: true }).click()
  await press(page, 'Save')
  await savedRow(page, name).waitFor()
}
