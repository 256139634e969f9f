import { expect, test } from 'vitest'
import { scratchFile } from '../support/cli'
import { awaitVerdict, fill, goTo, press, readWitness } from './support/actions'
import { openApp } from './support/app'
import { inspect } from './support/inspect'

const MODEL = `model Office
static set User = { ann, bob, cat, dan }
dynamic set Reader within User = { ann }
static relation knows(User, User) = { (ann, bob), (bob, cat) }
command share(owner, friend: User) {
  by   owner
  takes victim if owner = bob
  pre  owner in Reader and (owner, friend) in knows
  post add friend to Reader
}
leak reads { exists u: User | u in Reader and not initially(u in Reader) }
leak danReads { dan in Reader }
`

test('a model lists who can, and is asked with someone trusted', { timeout: 200_000 }, async (context) => {
  const { page } = await openApp(context, [scratchFile('office.acm', MODEL)])
  await goTo(page, 'Findings')
  await page.getByText('The leak reads can happen, for bob and cat.').waitFor()
  await inspect(page, 'model-findings')

  await press(page, 'See who can')
  await press(page, 'List them')
  await page.getByText('2 actors can reach the leak reads').waitFor()
  expect(await page.getByRole('row', { name: /^cat/ }).innerText()).toContain('2 steps, 1 victim')
  await inspect(page, 'model-who')
  await press(page, 'Trust someone…')
  await fill(page, 'Trusted actor', 'bob')
  await inspect(page, 'model-trust')
  await press(page, 'Trust')
  await press(page, 'List them')
  await page.getByText('1 actor can reach the leak reads').waitFor()
  await inspect(page, 'model-who-trusting')

  await page.getByRole('tab', { name: 'Who can get what' }).click()
  await page.getByRole('table', { name: 'Who can get what' }).waitFor()
  await inspect(page, 'model-matrix')
  await press(page, 'cat, reads: 2 steps')
  await awaitVerdict(page, 'Unsafe')
  expect(await readWitness(page)).toHaveLength(2)
  await inspect(page, 'model-witness')

  await goTo(page, 'Questions')
  await fill(page, 'For whom', 'cat')
  await press(page, 'Trust someone…')
  await fill(page, 'Trusted actor', 'bob')
  await press(page, 'Trust')
  await inspect(page, 'model-question')
  await press(page, 'Run')
  expect(await awaitVerdict(page, 'Would be safe')).toContain('if bob never acted')
})
