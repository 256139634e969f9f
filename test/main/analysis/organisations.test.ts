import { describe, expect, it } from 'vitest'
import { ORGANISATION_KINDS, organisation, PLANTED_STEPS } from '../../support/generators/organisation'
import { analyse } from './support'

const USERS = 1000

// Every witness has been replayed by the reference interpreter before the engine reports it.
describe.for(ORGANISATION_KINDS)('a generated %s model with a thousand users', (kind) => {
  const [safe, flawed] = [true, false].map((isSafe) => organisation({ kind, users: USERS, safe: isSafe }))

  it('is proved safe', () => {
    const { verdict, proof, stats } = analyse(safe)
    expect(verdict).toBe('safe')
    expect(stats.method).toBe(proof.method)
  }, 60_000)

  it('leaks when flawed, in no more steps than were planted', () => {
    const { verdict, witness } = analyse(flawed)
    expect(verdict).toBe('unsafe')
    expect(witness.length).toBeLessThanOrEqual(PLANTED_STEPS[kind])
  }, 60_000)

  it('leaks with fDepSearch alone', () => {
    const { verdict, stats } = analyse(flawed, { strategy: 'depsearch' })
    expect([verdict, stats.method]).toEqual(['unsafe', 'fDepSearch'])
  }, 60_000)
})
