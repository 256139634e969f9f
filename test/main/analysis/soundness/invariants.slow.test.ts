import { expect, it } from 'vitest'
import { createEngine } from '../../../../src/main/analysis/engine'
import { breadthFirst } from '../../../support/breadth-first'
import { OPTIONS, PLAIN_LIMITS } from './compare'
import { randomModel } from './random-model'

it('judges invariants as plain search does, and a false one changes no verdict', () => {
  const statuses = []
  for (let seed = 1; seed <= 150; seed++) {
    const { model, leak } = randomModel(seed)
    // Each claims that the leak never happens even without one of its clauses, which would prove it safe.
    const { parts = [] } = leak.formula.body
    const breaches = parts.map((_, at) => ({ ...leak.formula, body: { kind: 'and', parts: parts.toSpliced(at, 1) } }))
    const truths = [leak.formula, ...breaches].map(
      (formula) => breadthFirst(model, { name: 'l', formula }, PLAIN_LIMITS).verdict,
    )
    if (truths.includes('unknown') || breaches.length === 0) continue
    const invariants = breaches.map((body, at) => ({ name: `i${at}`, formula: { kind: 'not', body } }))
    const result = createEngine(OPTIONS).analyse({ ...model, invariants }, leak)
    const found = result.invariants.map(({ status }) => status)
    expect(
      [result.verdict, ...found.map((status) => ({ proved: 'safe', broken: 'unsafe' })[status])],
      `seed ${seed}`,
    ).toEqual(truths)
    statuses.push(...found)
  }
  for (const status of ['proved', 'broken'])
    expect(statuses.filter((each) => each === status).length).toBeGreaterThan(20)
}, 300_000)
