import type { Download, Page } from 'playwright-core'
import { testPath } from '../../support/test-folder'
import { fill, press } from './actions'

export async function pickFromMenu(page: Page, button: string, item: string) {
  await press(page, button)
  await page.getByRole('menuitem', { name: item, exact: true }).click()
}

/** Saves a download under its own name, and returns the path. */
export async function kept(download: Download) {
  const path = testPath(download.suggestedFilename())
  await download.saveAs(path)
  return path
}

export function savedRow(page: Page, name: string) {
  return page.getByRole('table', { name: 'Saved questions' }).getByRole('row').filter({ hasText: name })
}

/** Saves the question that the form holds. */
export async function saveQuestion(page: Page, name: string, expected: string) {
  await press(page, 'Save question…')
  await fill(page, 'Name', name)
  await page.getByRole('dialog').getByText(expected, { exact: true }).click()
  await press(page, 'Save')
  await savedRow(page, name).waitFor()
}
