import { expect, test } from 'vitest'
import { plainCluster } from './plain-cluster'
import { randomCluster } from './random-cluster'
import { ask, open } from './support'

const CLUSTERS = Number(process.env.LEAKPATH_CLUSTERS ?? 250)
/** Seeds whose witnesses have the steps that few others do. */
const RARE = [363, 563, 571, 601, 809, 860]

test('random clusters agree with breadth-first search over a separate statement of the steps', { timeout: 0 }, () => {
  const tally = { safe: 0, unsafe: 0, unknown: 0, tooLarge: 0, long: 0 }
  const commands = new Set()
  const wrong = []
  for (const seed of new Set([...Array(CLUSTERS).keys(), ...RARE])) {
    const { objects, question } = randomCluster(seed)
    const plain = plainCluster(objects)
    const { verdict, witness = [], shortest } = ask(open(objects), { ...question, assume: ['all'] })
    const expected = plain.verdict(question)
    tally[expected ? verdict : 'tooLarge']++
    if (witness.length > 2) tally.long++
    for (const { command } of witness) commands.add(command)
    if (expected && verdict !== 'unknown' && verdict !== expected)
      wrong.push(`${seed}: ${verdict} ${witness.map(({ summary }) => summary)}`)
    if (shortest && witness.length > 1 && plain.leastSteps(question, witness.length - 1) < witness.length)
      wrong.push(`${seed}: not the shortest`)
  }
  expect(wrong).toEqual([])
  expect(tally.unknown).toBeLessThan(CLUSTERS / 100)
  expect(tally.tooLarge).toBeLessThan(CLUSTERS / 8)
  expect(Math.min(tally.safe, tally.unsafe)).toBeGreaterThan(CLUSTERS / 5)
  expect(tally.long).toBeGreaterThan(CLUSTERS / 50)
  expect([...commands]).toEqual(
    expect.arrayContaining([
      ...['createBinding', 'editBinding', 'widenRole', 'lendRules', 'emptyRole', 'escape'],
      ...['forgeRevision', 'sendNoCredential', 'wakeWorkload'],
    ]),
  )
})
