import { expect, it } from 'vitest'
import { analyse } from './support'

const FILES = `set R = { own } set S = { ann, bob } set O = { f } map acm(S, O) -> set R  state { acm(ann, f) = { own } }
  command createFile(s: S, new o: O) { post add own to acm(s, o) }
  command hire(s: S, new t: S) { }
  command give(s: S, t: S, o: O) { pre own in acm(s, o) post remove own from acm(s, o) post add own to acm(t, o) }`
const TWO_OWNERS = 'leak l { exists o: O, s: S, t: S | s != t and own in acm(s, o) and own in acm(t, o) }'

/** Each is safe with any number of entities, and leaks once the third text takes the place of the second. */
const MODELS = {
  'at most one owner': [`${FILES} ${TWO_OWNERS}`, 'post remove own from acm(s, o)', ''],
  'at least one owner': [
    `${FILES} command fire(s: S) { pre forall o: O | own not in acm(s, o) post destroy s }
    leak l { exists o: O | forall s: S | own not in acm(s, o) }`,
    'pre forall o: O | own not in acm(s, o)',
    '',
  ],
  'a lock': [
    `set P = { first } relation locks(P) relation inside(P)
    command fork(new p: P) { }
    command lock(p: P) { pre forall q: P | q not in locks post add p to locks }
    command enter(p: P) { pre p in locks post add p to inside }
    command leave(p: P) { post remove p from inside }
    command unlock(p: P) { pre p not in inside post remove p from locks }
    leak l { exists p: P, q: P | p != q and p in inside and q in inside }`,
    'pre p not in inside',
    '',
  ],
  'two seats': [
    `set Seat = { left, right } set U = { ann } map sits(Seat) -> U relation admin(U) relation free(Seat) = { left, right }
    command join(new u: U) { }
    command sit(u: U, s: Seat) { pre s in free post remove s from free post sits(s) := u post add u to admin }
    command rise(s: Seat) { pre s not in free post add s to free post remove sits(s) from admin }
    leak l { exists x: U, y: U, z: U | x != y and y != z and x != z and x in admin and y in admin and z in admin }`,
    '{ left, right }',
    '{ left, middle, right }',
  ],
  'no flow downwards': [
    `set L = { low, mid, high } relation below(L, L) = { (low, mid), (mid, high) }
    set S = { ann, bob } set O = { f } map clearance(S) -> L map class(O) -> L relation knows(S) relation has(O) = { f }
    state { clearance(ann) = low  clearance(bob) = high  class(f) = mid }
    command spawn(p: S, new c: S, l: L) { pre (clearance(p), l) in below* post clearance(c) := l }
    command createFile(s: S, new o: O) { post class(o) := clearance(s) }
    command read(s: S, o: O) { pre (class(o), clearance(s)) in below* pre o in has post add s to knows }
    command write(s: S, o: O) { pre (clearance(s), class(o)) in below* pre s in knows post add o to has }
    command raise(o: O, l: L) { pre (class(o), l) in below* post class(o) := l }
    leak l { exists s: S | s in knows and clearance(s) = low }`,
    'pre (clearance(s), class(o)) in below*',
    '',
  ],
  'one place at a time': [
    `set U = { ann } set Dir = { top } map parent(Dir) -> Dir relation at(U, Dir) = { (ann, top) }
    command mkdir(d: Dir, new n: Dir) { post parent(n) := d }
    command move(n: Dir, d: Dir) { post parent(n) := d }
    command down(u: U, n: Dir) { pre (u, parent(n)) in at post remove (u, parent(n)) from at post add (u, n) to at }
    command up(u: U, n: Dir) { pre (u, n) in at post remove (u, n) from at post add (u, parent(n)) to at }
    leak l { exists u: U, a: Dir, b: Dir | a != b and (u, a) in at and (u, b) in at }`,
    'post remove (u, n) from at',
    '',
  ],
  'four eyes': [
    `set U = { ann } set Doc map author(Doc) -> U relation approved(Doc, U)
    command hire(new u: U) { }
    command draft(u: U, new d: Doc) { post author(d) := u }
    command approve(u: U, d: Doc) { pre author(d) != u post add (d, u) to approved }
    command handOver(v: U, d: Doc) { pre not exists x: U | (d, x) in approved post author(d) := v }
    leak l { exists d: Doc | (d, author(d)) in approved }`,
    'pre not exists x: U | (d, x) in approved',
    '',
  ],
}

it.for(Object.entries(MODELS))('proves %s, and finds the leak in its flawed twin', ([, [text, sound, flawed]]) => {
  expect(analyse(text).proof?.method).toBe('induction')
  expect(analyse(text.replaceAll(sound, flawed)).verdict).toBe('unsafe')
})

it('says what never happens in the words of the model', () => {
  expect(analyse(`${FILES} ${TWO_OWNERS}`).proof.explanation).toBe(
    'It never happens that `own in acm(s, o) and own in acm(s2, o) and s != s2`, for o in O and s, s2 in S. That is not so at the start, and no command can make it so, however many entities are created.',
  )
})

it('names the further sets of states that the leak could arise from', () => {
  expect(analyse(MODELS['no flow downwards'][0]).proof.reasons).toEqual([
    expect.stringContaining('`s in knows and clearance(s) = low`'),
    expect.stringContaining('`o in has and class(o) = low`'),
  ])
})

it('claims nothing of those who have left a set', () => {
  const { proof } = analyse(`set User = { ann } relation owns(User) = { ann }
    command join(new u: User) { }
    command retire(u: User, v: User) { pre u in owns post remove u from User post add v to owns }
    command give(u: User, v: User) { pre u in owns post remove u from owns post add v to owns }
    leak l { exists u: User, v: User | u != v and u in owns and v in owns }`)
  expect(proof.explanation).toContain('`u in owns and u2 in owns and u != u2`, for u, u2 in User.')
})
