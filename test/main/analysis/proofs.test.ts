import { describe, expect, it } from 'vitest'
import { chain } from '../../support/generators/chain'
import { counter } from '../../support/generators/counter'
import { EXCLUSION_ENCODINGS, exclusion } from '../../support/generators/exclusion'
import { analyse, MATRIX, names, UNDECIDED } from './support'

const RIGHTS = `set R = { own, read, write } ${MATRIX}`
const BOTH = 'leak l { exists s: S, o: O | read in acm(s, o) and write in acm(s, o) }'

describe('safe comes with its method and its reason', () => {
  it('slicing', () => {
    const text = `${RIGHTS} command up(s: S, o: O) { pre read in acm(s, o) post add write to acm(s, o) } leak l { write in acm(ann, f) }`
    expect(analyse(text).proof).toMatchObject({
      method: 'slicing',
      explanation: expect.stringContaining('`read in acm(ann, f)`'),
    })
  })

  it.each(['handover', 'relay'])('saturation, where one key lies only on other objects (%s)', (encoding) => {
    const { proof } = analyse(chain({ encoding, length: 40, size: 60, fill: 0.05, safe: true }))
    expect(proof).toMatchObject({
      method: 'saturation',
      explanation: expect.stringContaining('out of reach'),
    })
  })

  it.each(EXCLUSION_ENCODINGS)('projection, where objects are created without end (%s)', (encoding) => {
    expect(analyse(exclusion({ encoding })).proof.method).toBe('projection')
    expect(analyse(exclusion({ encoding, safe: false })).verdict).toBe('unsafe')
  })

  it('projection, in words that an author would use', () => {
    const { proof } =
      analyse(`set User = { ${names('u', 50)} } set Role = { Doctor, Receptionist } relation ua(User, Role)
      command doctor(u: User) { pre (u, Receptionist) not in ua post add (u, Doctor) to ua }
      command desk(u: User) { pre (u, Doctor) not in ua post add (u, Receptionist) to ua }
      leak l { exists u: User | (u, Doctor) in ua and (u, Receptionist) in ua }`)
    expect(proof.explanation).toContain(
      'No User can hold Doctor and Receptionist together: each is given only where the other is absent.',
    )
  })

  it('projection, which does not say that facts exclude each other where only some of their values do', () => {
    const { proof } =
      analyse(`set User = { ann } set Level = { low, high } map now(User) -> Level map most(User) -> Level
      state { now(ann) = low  most(ann) = low }
      command join(new u: User, l: Level) { post now(u) := l  post most(u) := l }
      leak l { exists u: User | most(u) != now(u) }`)
    expect(proof.explanation).toMatch(/^The leak cannot come about with `most\(u\) = _` and `now\(u\) = _`:/)
  })

  it.each([
    [
      'a constraint',
      `constraint apart { forall s: S, o: O | read in acm(s, o) implies write not in acm(s, o) } command grant(s: S, o: O, r: R) { post add r to acm(s, o) }`,
    ],
    [
      'a loop',
      'command only(s: S, o: O, r: R) { post for x: R where true { remove x from acm(s, o) } post add r to acm(s, o) }',
    ],
    [
      'a loop over what is held',
      'command only(s: S, o: O, r: R) { post for x: R where x in acm(s, o) { remove x from acm(s, o) } post add r to acm(s, o) }',
    ],
    [
      'a quantifier',
      'command first(s: S, o: O, r: R) { pre forall x: R | x not in acm(s, o) post add r to acm(s, o) }',
    ],
    [
      'a quantifier over entities',
      'command r(s: S, o: O) { pre not exists t: S | write in acm(t, o) post add read to acm(s, o) } command w(s: S, o: O) { pre forall t: S | read not in acm(t, o) post add write to acm(s, o) }',
    ],
    [
      'composition',
      `internal command clear(s: S, o: O) { post remove read from acm(s, o) post remove write from acm(s, o) }
      internal command give(s: S, o: O, r: R) { post add r to acm(s, o) }
      command swap(s: S, o: O, r: R) { do clear(s, o) do give(s, o, r) }`,
    ],
  ])('projection, where the exclusion comes from %s', (_, commands) => {
    expect(analyse(`${RIGHTS} ${commands} ${BOTH}`, { timeoutSeconds: 20 }).proof?.method).toBe('projection')
  })

  it('complete search, which takes a thousand users as a few kinds', () => {
    const { proof, stats } = analyse(`set U = { ${names('u', 1000)} } set Token within U = { u0 }
      command pass(a: U, b: U) { pre a in Token post remove a from Token post add b to Token }
      leak two { exists a: U, b: U | a != b and a in Token and b in Token }`)
    expect(proof.method).toBe('complete search')
    expect(stats.states).toBe(2)
  })
})

describe('shortest', () => {
  it('is established for a long chain and for a counter', () => {
    const shortest = (text) => analyse(text, { shortest: true })
    expect(shortest(chain({ encoding: 'handover', length: 60, size: 100, fill: 0.05 }))).toMatchObject({
      shortest: true,
      witness: { length: 60 },
    })
    expect(shortest(counter({ encoding: 'negation', bits: 8 }))).toMatchObject({
      shortest: true,
      witness: { length: 256 },
    })
  })

  it('prefers one step that gives many rights to several that give one each', () => {
    const rights = names('r', 15)
    const text = `set R = { ${rights}, a, b, c } set Held within R
      ${rights.map((right) => `command ${right}() { post add ${right} to Held }`).join('\n')}
      command a() { post add a to Held } command b() { pre a in Held post add b to Held }
      command all() { pre b in Held post for r: R where true { add r to Held } }
      leak l { ${rights.map((right) => `${right} in Held`).join(' and ')} }`
    expect(analyse(text, { shortest: true }).witness.map(({ command }) => command)).toEqual(['a', 'b', 'all'])
  })
})

describe('a budget that runs out gives unknown', () => {
  it('for time, with what was covered and progress on the way', () => {
    const phases = []
    const { verdict, unknown } = analyse(
      UNDECIDED,
      { timeoutSeconds: 1 },
      { onProgress: ({ phase }) => phases.push(phase) },
    )
    expect({ verdict, reason: unknown.reason }).toEqual({ verdict: 'unknown', reason: 'time' })
    expect(unknown.covered.join(' ')).toContain('dependency graph')
    expect(phases).not.toEqual([])
  })

  it('for memory', () => {
    expect(analyse(UNDECIDED, { maxMemoryMb: 1 })).toMatchObject({ verdict: 'unknown', unknown: { reason: 'memory' } })
  })
})

it('does not take labels written for another entity as those of the only one', () => {
  const text = `set All = { other } set One within All = { one } set L = { a, b } map label(One) -> L
    command put(x: All, l: L) { post label(x) := l }
    leak l { label(one) = a and label(other) = b }`
  expect(analyse(text).witness).toHaveLength(2)
})
