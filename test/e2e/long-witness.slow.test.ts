import { readFileSync } from 'node:fs'
import type { Locator } from 'playwright-core'
import { expect, test } from 'vitest'
import { recordRuns } from '../../src/main/workbench/record-run'
import { DEFAULT_OPTIONS } from '../../src/shared/api/question'
import { longResult } from '../support/long-result'
import { PATIENTLY } from '../support/workbench'
import { exportAs, fill, goTo, press, readWitness } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

async function isWithin(inner: Locator, outer: Locator) {
  const [a, b] = [await inner.boundingBox(), await outer.boundingBox()]
  return Boolean(a && b && a.x >= b.x && a.y >= b.y - 1 && a.y + a.height <= b.y + b.height + 1)
}

test('5,000 steps recorded by another process: the list and the graph stay small and in step', async (context) => {
  const { page, db } = await openApp(context)
  await page.getByText('No projects yet').waitFor()
  const result = longResult(5000, 30)
  const files = [{ name: 'long.acm', bytes: Buffer.from('model Long') }]
  await recordRuns({ project: 'Long', db, files, kind: 'acm', runs: [{ options: DEFAULT_OPTIONS, result }] })
  await goTo(page, /^Unsafe/)
  expect((await readWitness(page)).length).toBeLessThan(40)

  const list = page.getByRole('listbox', { name: 'Witness' })
  const graph = page.getByRole('region', { name: 'Dependency graph' })
  async function expectAt(step: number) {
    const option = list.getByRole('option', { selected: true }).filter({ hasText: `r${step - 1} in acm` })
    const vertex = graph.locator('[aria-current]').filter({ hasText: `pass${step}` })
    await expect.poll(() => isWithin(option, list), PATIENTLY).toBe(true)
    await expect.poll(() => isWithin(vertex, graph), PATIENTLY).toBe(true)
  }
  await fill(page, 'Go to step', '2500')
  await expectAt(2500)
  await list.press('PageDown')
  await expectAt(2510)
  await list.press('End')
  await expectAt(5000)
  await graph.getByRole('button', { name: /^4999/ }).click()
  await expectAt(4999)
  await inspect(page, 'result-long')
  const far = graph.getByRole('button', { name: /^4965/ })
  await list.press('Tab')
  await far.focus()
  await expect.poll(() => isWithin(far, graph), PATIENTLY).toBe(true)
  await list.press('End')
  await expectAt(5000)

  const vertices = graph.locator('.vertex')
  const before = await vertices.count()
  expect(before).toBeLessThan(90)
  await press(page, /show more neighbours of pass5000/)
  await expect.poll(() => vertices.count(), PATIENTLY).toBe(before + 8)
  await graph.getByRole('button', { name: 'decoy0', exact: true }).press('Enter')
  expect(await graph.locator('.vertex-card').innerText()).toMatch(/Brings about\s+key/)
  await inspect(page, 'result-expanded')

  const download = await exportAs(page, 'Export', 'Result (JSON)')
  expect(JSON.parse(readFileSync(await download.path(), 'utf8'))).toEqual(result)
})
