import { expect, test } from 'vitest'
import { grant, guarded, yamlOf } from '../main/families/kubernetes/support'
import { reads, TEAMS, team } from '../main/families/kubernetes/tenants-support'
import { scratchFile } from '../support/cli'
import { times } from '../support/generators/random'
import { awaitVerdict, goTo, press } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const PATIENT = { timeout: 400_000 }
const CHAIN = [
  ...TEAMS,
  team('payments'),
  team('search'),
  grant('blue/deploy', 'red/app', 'create pods'),
  reads('green', 'blue/app'),
]

async function openMatrix(context, objects) {
  const { page } = await openApp(context, [scratchFile('cluster.yaml', yamlOf(objects))])
  await goTo(page, 'Reach')
  await page.getByRole('tab', { name: 'Namespaces' }).click()
  return page
}

test('a cell of the matrix leads to its route, and the form asks the same', PATIENT, async (context) => {
  const page = await openMatrix(context, CHAIN)
  await page.getByText('2 of 5 namespaces can get into another.').waitFor()
  await inspect(page, 'tenants-grid')
  await press(page, 'red into green: 1 step')
  expect(await awaitVerdict(page, 'Unsafe')).toContain('red/app can get into the namespace green in 1 step')

  await goTo(page, 'Findings')
  await page.getByText('through RoleBinding blue/deploy').first().waitFor()
  await inspect(page, 'tenants-findings')

  await goTo(page, 'Questions')
  await page.getByRole('combobox', { name: 'Start' }).fill('namespace:gr')
  await page.getByRole('option', { name: /namespace:green/ }).click()
  await page.getByRole('button', { name: 'Goal' }).click()
  await page.getByRole('option', { name: 'get into the namespace' }).click()
  await page.getByRole('combobox', { name: 'Target namespace' }).fill('red')
  await page.keyboard.press('Tab')
  await inspect(page, 'tenants-question')
  await press(page, /^Run/)
  expect(await awaitVerdict(page, 'Safe')).toContain('get into the namespace red')
})

test('of 500 namespaces, those with a crossing are listed and can be searched', PATIENT, async (context) => {
  const many = times(500, (at) => guarded(`team-${at}`))
  const crossings = times(60, (at) =>
    reads(`team-${(at * 37 + 1) % 500}`, `team-${at % 20 === 0 ? 0 : at * 8}/default`),
  )
  const page = await openMatrix(context, [...CHAIN, many, crossings, grant('operator', 'search/app', 'list secrets')])
  await page.getByRole('button', { name: 'search into every namespace: now' }).waitFor({ timeout: 120_000 })
  await inspect(page, 'tenants-list')
  await page.getByRole('searchbox', { name: 'Into' }).fill('green')
  const rows = page.getByRole('table', { name: 'Crossings' }).locator('tbody td:first-child')
  await expect.poll(() => rows.allInnerTexts()).toEqual(['blue', 'red', 'search'])
  await press(page, 'search into every namespace: now')
  expect(await awaitVerdict(page, 'Unsafe')).toContain('search/app can already get into')
})
