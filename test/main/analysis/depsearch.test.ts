import { describe, expect, it } from 'vitest'
import { CHAIN_ENCODINGS, chain } from '../../support/generators/chain'
import { COUNTER_ENCODINGS, counter } from '../../support/generators/counter'
import { CREATION_ENCODINGS, creation } from '../../support/generators/creation'
import { fixtureText } from '../../support/models'
import { analyse, MATRIX, names } from './support'

describe.each(['depsearch', 'auto'])('%s finds', (strategy) => {
  const length = (text) => analyse(text, { strategy }).witness?.length

  it.each(CHAIN_ENCODINGS)('a leak behind 100 commands and their decoys (%s)', (encoding) => {
    expect(length(chain({ encoding, length: 100, size: 200, fill: 0.05, seed: 7 }))).toBe(100)
  })

  it.each(CREATION_ENCODINGS)('a leak that needs 30 objects in turn (%s)', (encoding) => {
    expect(length(creation({ encoding, depth: 30, seed: 7 }))).toBe(encoding === 'promotion' ? 60 : 30)
  })

  it.each(COUNTER_ENCODINGS)('the end of a counter (%s)', (encoding) => {
    expect(length(counter({ encoding, bits: 7, seed: 7 }))).toBe(128)
  })

  it('the end of a counter that is written with quantifiers', () => {
    const bits = names('b', 8)
    const text = `set R = { ${bits} }  set S = { s0, s1 }  set O = { o0, o1 }  map acm(S, O) -> set R
      relation below(R, R) = { ${bits.slice(1).map((bit, at) => `(${bits[at]}, ${bit})`)} }
      command count(s: S, o: O, b: R) {
        pre b not in acm(s, o)
        pre forall c: R | c != b and (c, b) in below* implies c in acm(s, o)
        post for c: R where c != b and (c, b) in below* { remove c from acm(s, o) }
        post add b to acm(s, o)
      }
      leak full { exists s: S, o: O | forall b: R | b in acm(s, o) }`
    expect(length(text)).toBe(255)
  })

  it('a leak that names 30 created objects', () => {
    const line = names('o', 31)
    const text = `set O = { root }  map parent(O) -> O
      command derive(o: O, new n: O) { post parent(n) := o }
      leak deep { exists ${line.map((o) => `${o}: O`)} | ${line
        .slice(1)
        .map((o, at) => `parent(${o}) = ${line[at]}`)
        .join(' and ')} }`
    expect(length(text)).toBe(30)
  })

  it('a leak whose depth is counted in labels', () => {
    const depths = names('d', 31)
    const text = `set D = { ${depths} }  set O = { root }  map depth(O) -> D = { root -> d0 }
      map next(D) -> D = { ${depths.slice(1).map((depth, at) => `${depths[at]} -> ${depth}`)} }
      command derive(o: O, new n: O) { post depth(n) := next(depth(o)) post destroy o }
      leak deep { exists o: O | depth(o) = d30 }`
    expect(length(text)).toBe(30)
  })

  it('a right that is passed along a line of entities by one command', () => {
    const users = names('u', 300)
    const text = `set U = { ${users} }  set Holds within U = { u0 }
      dynamic relation trusts(U, U) = { ${users.slice(1).map((user, at) => `(${users[at]}, ${user})`)} }
      command pass(a: U, b: U) { pre a in Holds pre (a, b) in trusts post remove a from Holds post add b to Holds }
      command distrust(a: U, b: U) { post remove (a, b) from trusts }
      leak last { u299 in Holds }`
    expect(length(text)).toBe(299)
  })

  it('a leak that needs every other holder to be revoked first', () => {
    const text = `set R = { own, read, write } ${MATRIX}
      state { acm(ann, f) = { read }  acm(bob, f) = { read }  acm(cy, f) = { read } }
      command revoke(s: S, o: O) { post remove read from acm(s, o) }
      command lock(s: S, o: O) { pre forall t: S | read not in acm(t, o) post add write to acm(s, o) }
      leak l { write in acm(ann, f) }`
    expect(length(text)).toBe(4)
  })

  it('a leak past a constraint', () => {
    const text = `set R = { own, read, write } ${MATRIX} state { acm(ann, f) = { read } }
      constraint apart { forall s: S, o: O | not (read in acm(s, o) and write in acm(s, o)) }
      command revoke(s: S, o: O, r: R) { post remove r from acm(s, o) }
      command grant(s: S, o: O, r: R) { post add r to acm(s, o) }
      leak l { write in acm(ann, f) }`
    expect(analyse(text, { strategy }).witness.map(({ command }) => command)).toEqual(['revoke', 'grant'])
  })

  it("the leaks of the paper's models", () => {
    expect(analyse(fixtureText('selx'), { strategy }).witness).toMatchObject([
      { command: 'relabel', args: { e: 'shell', f: '/usr/bin/passwd', r2: 'staff_r', t2: 'passwd_t' } },
    ])
    expect(analyse(fixtureText('hru'), { strategy }).witness).toMatchObject([{ command: 'delegateRead' }])
  })
})

it('says unknown, never safe, where depsearch finds nothing', () => {
  const text = chain({ encoding: 'relay', length: 10, size: 20, fill: 0.05, safe: true })
  expect(analyse(text, { strategy: 'depsearch' })).toMatchObject({
    verdict: 'unknown',
    unknown: { reason: 'inconclusive' },
  })
})

it('gives the same witness for the same seed', () => {
  const text = creation({ encoding: 'promotion', depth: 5 })
  const witness = (seed) => analyse(text, { strategy: 'depsearch', seed }).witness
  expect(witness(5)).toEqual(witness(5))
})

it('gives created entities names that the model does not use', () => {
  const { witness } = analyse('set O = { new_O_1 } command make(new o: O) { } leak l { exists o: O | o != new_O_1 }')
  expect(witness).toMatchObject([
    { args: { o: 'new_O_2' }, changes: [{ op: 'create', component: 'O', args: ['new_O_2'] }] },
  ])
})

it('finds a leak that has to tell three created entities apart', () => {
  const text = `set Dir = { top } map parent(Dir) -> Dir relation mine(Dir) relation writable(Dir) = { top }
    command mkdir(d: Dir, new n: Dir) { pre d = top post parent(n) := d post add n to mine }
    command chmod(n: Dir) { pre n in mine post add n to writable }
    command move(n: Dir, d: Dir) { pre parent(n) in writable pre d in writable pre n != d post parent(n) := d }
    leak ring { exists a: Dir | parent(parent(parent(a))) = a }`
  for (const seed of [1, 2, 3]) {
    const { verdict, stats } = analyse(text, { strategy: 'depsearch', seed })
    expect({ verdict, isEarly: stats.paths < 10 }).toEqual({ verdict: 'unsafe', isEarly: true })
  }
})
