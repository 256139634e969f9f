import { expect, test } from 'vitest'
import { findRepair } from '../../../../src/main/operations/repair/repair'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { plantedCluster, RECIPE_COUNT } from './planted-cluster'
import { ask, open } from './support'

test('a route through any step has a fix, which cuts the rules behind it', { timeout: 600_000 }, () => {
  const question = { from: 'n1/sa', reach: 'n0/sa' }
  const unfixed = []
  let routes = 0
  for (let seed = 0; seed < RECIPE_COUNT; seed++) {
    const policy = open(plantedCluster(seed, 2).objects)
    const { witness } = ask(policy, question)
    if (!witness) continue
    routes++
    const [fix] = findRepair(policy, question, DEFAULT_OPTIONS).fixes
    const cutRules = fix?.cuts.flatMap(({ kind, name }) => (kind === 'rule' ? name : []))
    if (!fix || ask(policy, { ...question, cutRules }).witness)
      unfixed.push(`${seed}: ${witness.map(({ command }) => command)}`)
  }
  expect(unfixed).toEqual([])
  expect(routes).toBeGreaterThan(RECIPE_COUNT - 4)
})
