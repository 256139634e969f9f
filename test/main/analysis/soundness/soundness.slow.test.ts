import { expect, it } from 'vitest'
import { survey } from './compare'
import { FINDERS, METHODS } from './methods'
import { oddModel } from './odd-model'
import { plantedModel } from './planted-model'

const MODELS = 400

it('every method agrees with breadth-first search over the reference interpreter', () => {
  const { tally, faults } = survey(1, MODELS)
  expect(faults).toEqual([])
  // The comparison is only worth something if each method has had its say, on models that are not trivial.
  expect(tally.get('subtly safe')).toBeGreaterThan(MODELS / 12)
  expect(tally.get('unsafe in four steps or more')).toBeGreaterThan(MODELS / 40)
  for (const name of Object.keys(METHODS)) {
    // A lower bound decides nothing: it is compared with the length of each witness.
    if (name.startsWith('h^max')) continue
    // Few of the models count anything.
    const least = MODELS / (name === 'induction on counts' ? 40 : 12)
    // Focused search is for models that create entities, where plain search seldom gets to the end.
    const [verdict, share] = name.startsWith('focused')
      ? ['unknown', 0.25]
      : [FINDERS.includes(name) ? 'unsafe' : 'safe', 1]
    expect(tally.get(`${verdict}: ${name}`), name).toBeGreaterThan(least * share)
  }
}, 600_000)

it('they agree on models that use the language in odd ways', () => {
  const { tally, faults } = survey(11, 120, undefined, oddModel)
  expect(faults).toEqual([])
  expect(Math.min(tally.get('safe'), tally.get('unsafe'))).toBeGreaterThan(24)
}, 600_000)

it('no method rules out a leak that a random walk has planted in a larger model', () => {
  const { tally, faults } = survey(1, 40, undefined, plantedModel)
  expect(faults).toEqual([])
  expect(tally.get('unsafe: auto')).toBeGreaterThan(20)
}, 600_000)
