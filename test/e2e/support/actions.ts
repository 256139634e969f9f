import type { Locator, Page } from 'playwright-core'

export function press(page: Page, name: string | RegExp) {
  return page.getByRole('button', { name, exact: true }).click()
}

export function goTo(page: Page, name: string | RegExp) {
  return page.getByRole('link', { name, exact: true }).click()
}

export async function fill(page: Page, label: string, text: string) {
  const field = page.getByLabel(label, { exact: true }).and(page.locator('input, textarea'))
  await field.fill(text)
  await field.blur()
}

export async function tabTo(page: Page, target: Locator) {
  await target.waitFor()
  for (let presses = 0; presses < 100; presses++) {
    await page.keyboard.press('Tab')
    if (await target.evaluate((element) => element.matches(':focus'))) return
  }
  throw new Error(`The Tab key never reaches ${target}`)
}

/** Picks a radio button by its title. */
export function choose(page: Page, title: string) {
  return page.getByRole('radiogroup').getByText(title, { exact: true }).click()
}

export async function chooseFiles(page: Page, button: string, ...paths: string[]) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, button)])
  await chooser.setFiles(paths)
}

export async function dropFile(page: Page, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([file.text], file.name))
      return transfer
    },
    { name, text },
  )
  await page.locator('.file-drop').dispatchEvent('drop', { dataTransfer })
}

/** Only the browser itself can put a real folder into a drop. */
export async function dropFolder(page: Page, folder: string) {
  const session = await page.context().newCDPSession(page)
  const data = { items: [], files: [folder], dragOperationsMask: 1 }
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await session.send('Input.dispatchDragEvent', { type, x: 600, y: 500, data })
}

/** Waits for the Result screen to show this outcome, and returns the verdict's text. */
export function awaitVerdict(page: Page, word: string) {
  return page
    .getByRole('status', { name: 'Verdict' })
    .filter({ hasText: new RegExp(`^${word}(\\.| if )`) })
    .innerText()
}

/** The text of the witness's steps that are on screen. */
export async function readWitness(page: Page) {
  const steps = page.getByRole('listbox', { name: 'Witness' }).getByRole('option')
  await steps.first().waitFor()
  return steps.allInnerTexts()
}

/** Picks an entry of a menu that saves a file, and returns the download. */
export async function exportAs(page: Page, menu: string, entry: string) {
  await press(page, menu)
  const item = page.getByRole('menuitem', { name: entry, exact: true })
  const [download] = await Promise.all([page.waitForEvent('download'), item.click()])
  return download
}
