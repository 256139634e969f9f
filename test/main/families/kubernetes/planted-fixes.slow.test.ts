import { expect, test } from 'vitest'
import { findRepair } from '../../../../src/main/operations/repair/repair'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { plantedCluster, RECIPE_COUNT } from './planted-cluster'
import { ask, open } from './support'

/** Each rests on something besides a rule of the one who takes it, which a fix has to see past. */
const STEPS = [
  'sendNoCredential',
  'readBootstrapToken',
  'debug',
  'wakeWorkload',
  'automountToken',
  'drawPod',
  'labelOwnNode',
  'forgeRevision',
  'redirectApi',
]

test('a route through each of these steps has a fix that closes it', { timeout: 600_000 }, () => {
  const question = { from: 'n1/sa', reach: 'n0/sa', assume: ['all'] }
  const unfixed = []
  const met = new Set()
  for (let seed = 0; seed < RECIPE_COUNT; seed++) {
    const policy = open(plantedCluster(seed, 2).objects)
    const { witness } = ask(policy, question)
    const steps = STEPS.filter((step) => witness?.some(({ command }) => command === step))
    if (steps.length === 0) continue
    for (const step of steps) met.add(step)
    const [fix] = findRepair(policy, question, DEFAULT_OPTIONS).fixes
    const cutRules = fix?.cuts.flatMap(({ kind, name }) => (kind === 'rule' ? name : []))
    if (!fix || ask(policy, { ...question, cutRules }).witness)
      unfixed.push(`${seed}: ${witness.map(({ command }) => command)}`)
  }
  expect(unfixed).toEqual([])
  expect(met).toEqual(new Set(STEPS))
})
