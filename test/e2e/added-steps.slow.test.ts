import { expect, test } from 'vitest'
import { VIA_WIDGET, WIDGETS_PATH } from '../support/added-steps'
import { dropFile, goTo, press, readWitness } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

test('a step is written, corrected, followed by the audit, and removed', { timeout: 240_000 }, async (context) => {
  const { page } = await openApp(context, [WIDGETS_PATH])
  await goTo(page, 'Added steps')
  await page.getByText('This project adds no steps of its own').waitFor()
  await inspect(page, 'steps-none')
  await press(page, 'Write a step')
  await page.getByText('No errors').waitFor()

  const write = async (text: string) => {
    await page.getByRole('textbox', { name: 'Model text' }).focus()
    await page.keyboard.press('Control+A')
    await page.keyboard.insertText(text)
  }
  await write(VIA_WIDGET.replace('ops/robot', 'ops/robto'))
  await page.locator('.cm-lintRange-error', { hasText: 'ops/robto' }).waitFor()
  expect(await page.locator('.problem').innerText()).toMatch(/Line 3.*did you mean ops\/robot/is)
  await page.getByText(/^Saved as revision/).waitFor()
  await inspect(page, 'steps-error')
  await goTo(page, 'Model')
  await page.getByText('No question can be asked').waitFor()
  await inspect(page, 'steps-error-on-model')
  await press(page, 'Edit the added steps')

  await write(VIA_WIDGET)
  await page.getByText('No errors').waitFor()
  await page.getByText(/^Saved as revision/).waitFor()
  await inspect(page, 'steps-editor')
  await page.getByRole('tab', { name: 'Built-in steps' }).click()
  await page.getByText('createBinding').waitFor()
  await inspect(page, 'steps-built-in')
  await page.getByRole('tab', { name: 'Manual' }).click()
  await page.getByRole('heading', { name: "Steps of one's own" }).waitFor()
  await inspect(page, 'steps-manual')

  await goTo(page, 'Findings')
  const finding = page.locator('.finding').filter({ hasText: 'team/app can do everything' })
  await finding.getByRole('button', { name: 'Route' }).click()
  expect((await readWitness(page))[0]).toContain('viaWidget')
  await inspect(page, 'steps-result')

  await goTo(page, 'Added steps')
  await press(page, 'Remove steps.acm from the project')
  await page.getByText('This project adds no steps of its own').waitFor()
  await goTo(page, 'Compare')
  await page
    .getByRole('status', { name: 'Comparison' })
    .filter({ hasText: /^Closed/ })
    .waitFor()
  await inspect(page, 'steps-compare')

  await goTo(page, 'Model')
  await dropFile(page, 'widgets.acm', VIA_WIDGET)
  await page.getByText('Steps are added from widgets.acm: viaWidget.').waitFor()
  await page.getByRole('tab', { name: 'widgets.yaml' }).waitFor()
  await inspect(page, 'steps-on-model')
})
