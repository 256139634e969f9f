// `who` and `audit` take short cuts that `check` does not, and must give the same answers.

import { expect, test } from 'vitest'
import { audit } from '../../../../src/main/operations/audit/audit'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { generateCluster, generateTangle } from '../../../support/generators/cluster'
import { randomCluster } from './random-cluster'
import { ask, open, openText } from './support'

const PATIENT = { timeout: 240_000 }

/** The starts on which the two differ. Where `who` says that fewer steps may do, only the verdicts are compared. */
function differences(policy, target, starts) {
  const { ways, undecided, warnings = [] } = who(policy, target, DEFAULT_OPTIONS)
  const isLoose = warnings.some((each) => each.startsWith('Fewer steps'))
  const steps = new Map(ways.map((way) => [way.actor, way.steps]))
  const wrong = starts.filter((from) => {
    const { verdict, witness, shortest } = ask(policy, { from, ...target })
    if (verdict === 'unknown' || undecided.includes(from)) return false
    if (!witness || !steps.has(from)) return !!witness !== steps.has(from)
    return (
      shortest &&
      (isLoose && steps.get(from) > 2 ? steps.get(from) < witness.length : steps.get(from) !== witness.length)
    )
  })
  return { wrong, found: starts.filter((from) => steps.has(from)).length, undecided }
}

test('in random small clusters, nobody is ruled out who has a way', PATIENT, () => {
  const starts = ['a/x', 'a/y', 'b/z', 'user:ann', 'group:devs']
  const results = Array.from({ length: 200 }, (_, seed) => {
    const { objects, question } = randomCluster(seed)
    const { from, ...target } = question
    return { seed, ...differences(open(objects), target, starts) }
  })
  expect(results.filter(({ wrong }) => wrong.length > 0)).toEqual([])
  expect(results.filter(({ found }) => found > 0 && found < starts.length).length).toBeGreaterThan(50)
})

test.for([{ reach: 'cluster-admin' }, { access: 'list:secrets:team-9' }])(
  'ways that are put together agree with searches: %j',
  PATIENT,
  (target) => {
    const starts = Array.from({ length: 60 }, (_, at) => `team-${at}/sa-${at % 10}`)
    const { wrong, found, undecided } = differences(openText(generateTangle(60, 1)), target, starts)
    expect([wrong, undecided]).toEqual([[], []])
    expect(found).toBeGreaterThan(25)
    expect(found).toBeLessThan(starts.length)
  },
)

test('an audit names the accounts that a generated cluster was built to have', PATIENT, () => {
  const { text, dangerous } = generateCluster(120, 1)
  const { findings } = audit(openText(text), { question: {}, options: DEFAULT_OPTIONS })
  expect(findings.flatMap(({ sources }) => sources).sort()).toEqual(dangerous.sort())
})
