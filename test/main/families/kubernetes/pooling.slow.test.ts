// The engine's proofs trust the model's word on which steps only pool rights. Without it, it must find the same.

import { expect, test } from 'vitest'
import { createEngine } from '../../../../src/main/analysis/engine'
import { readManifests } from '../../../../src/main/families/kubernetes/manifests/read'
import { problemFor, startFacts } from '../../../../src/main/families/kubernetes/model/problem'
import { goalsOf } from '../../../../src/main/families/kubernetes/questions/goal'
import { identityNamed } from '../../../../src/main/families/kubernetes/questions/names'
import { Scenarios } from '../../../../src/main/families/kubernetes/questions/scenario'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { times } from '../../../support/generators/random'
import { plantedCluster, RECIPE_COUNT } from './planted-cluster'
import { randomCluster } from './random-cluster'
import { yamlOf } from './support'

const CASES = [
  ...[...Array(20).keys(), 363, 563, 571, 601, 809, 860].map((seed) => {
    const { objects, question } = randomCluster(seed)
    return { name: `random ${seed}`, objects, question, starts: ['a/x', 'a/y'] }
  }),
  ...times(RECIPE_COUNT, (seed) => {
    const { objects, accounts } = plantedCluster(seed)
    return { name: `planted ${seed}`, objects, question: { reach: 'cluster-admin' }, starts: accounts.slice(1, 2) }
  }),
]

function outcomeOf(problem, given, shortest = false) {
  const { found, unknown } = createEngine(DEFAULT_OPTIONS).derive(problem, { given, shortest })
  const route = found.get('')
  return {
    cost: route ? `${route.steps} steps, ${route.victims} victims` : unknown ? 'unknown' : 'safe',
    commands: route?.trace().steps.map(({ command }) => command) ?? [],
  }
}

test('declaring the steps that pool rights changes no verdict and no cost', { timeout: 600_000 }, () => {
  const [wrong, costs, used, declared] = [[], [], new Set(), new Set()]
  for (const { name, objects, question, starts } of CASES) {
    const scenario = new Scenarios(readManifests([{ name: 'test.yaml', text: yamlOf(objects) }])).of(question)
    const { cluster } = scenario
    const problem = problemFor(scenario, goalsOf(cluster, question))
    const plain = { ...problem, pooling: undefined }
    for (const command of [...problem.pooling.commands, ...problem.pooling.quantified]) declared.add(command)
    for (const from of starts) {
      const given = startFacts(cluster, problem.model, identityNamed(cluster, from))
      const both = (shortest) => [outcomeOf(problem, given, shortest), outcomeOf(plain, given, shortest)]
      const quick = both(false)
      // Proving the steps the fewest is slow, and is needed only where the two have stopped at different routes.
      const [actual, expected] = quick[0].cost === quick[1].cost ? quick : both(true)
      if (actual.cost !== expected.cost) wrong.push(`${name}, ${from}: ${actual.cost}, against ${expected.cost}`)
      costs.push(expected.cost)
      for (const command of expected.commands) used.add(command)
    }
  }
  expect(wrong).toEqual([])
  expect(costs).not.toContain('unknown')
  expect(costs.filter((cost) => cost === 'safe').length).toBeGreaterThan(costs.length / 5)
  expect([...used]).toEqual(expect.arrayContaining([...declared]))
})
