import { expect, test } from 'vitest'
import { openAcm } from '../../../../src/main/families/acm/open'
import { fixtureText } from '../../../support/models'
import { plainEngine } from '../../../support/plain-engine'

const open = (...texts) => openAcm(texts.map((text) => ({ name: 'a.acm', text })))
const HRU = fixtureText('hru')

test('the only leak needs no name, and the result says which it was', () => {
  expect(open(HRU).check({}, plainEngine())).toMatchObject({
    question: { leak: 'readLeaks' },
    summary: 'The leak readLeaks happens in 1 step, with s = bob, o = report.',
  })
})

test('an excluded command is gone, and listed as an assumption', () => {
  expect(open(HRU).check({ exclude: ['delegateRead', 'createFile'] }, plainEngine())).toMatchObject({
    verdict: 'safe',
    assumptions: [expect.stringContaining('delegateRead'), expect.stringContaining('createFile')],
  })
})

test.each([
  [{}, 'Choose one with --leak: readLeaks, other'],
  [{ leak: 'readLeak' }, 'Did you mean readLeaks?'],
  [{ leak: 'constructor' }, 'It has readLeaks, other'],
  [{ leak: 'other', exclude: ['delegateRaed'] }, 'Did you mean delegateRead?'],
  [{ leak: 'other', from: 'user_t' }, 'The leak other is about nobody in particular'],
  [{ leak: 'other', bools: { a: true } }, '--bool is only for SELinux'],
])('refuses the question %j', (question, message) => {
  expect(() => open(HRU, 'leak other { false }').pose(question)).toThrow(message)
})

test('a model with no leak can be opened, but not checked', () => {
  const policy = open('set S = { a, b }')
  expect(policy.info()).toMatchObject({ counts: { facts: 2, leaks: 0 }, properties: { S: 'static set, 2 members' } })
  expect(() => policy.pose({})).toThrow('has no leak')
})

test.each(['(s1', 'post add own', '{ alice, bob }\n', '| read in'])(
  'a file that ends after %j gets one line',
  (end) => {
    expect(() => open(HRU.slice(0, HRU.indexOf(end) + end.length))).toThrow(/^a\.acm:\d+:\d+: [^\n]*cut short\?$/)
  },
)

test('a brace that is missing in the middle is underlined', () => {
  expect(() => open(HRU.replace('(s2, o)\n}', '(s2, o)'))).toThrow(/never closed\n.*\n.*\^/)
})

test('a question can add start facts', () => {
  const text = `model M
set U = { ann, "b b" }
set R = { own, read }
relation knows(U, U)
map has(U) -> set R
constraint apart { not (ann, ann) in knows }
leak both { (ann, "b b") in knows and read in has("b b") }`
  const check = (...addRules) => openAcm([{ name: 'm.acm', text }]).check({ addRules }, plainEngine())
  expect(check('(ann,"b b") in knows').verdict).toBe('safe')
  expect(check('(ann,"b b") in knows', 'read in has("b b")')).toMatchObject({ verdict: 'unsafe', witness: [] })
  expect(() => check('reed in has(ann)')).toThrow(/reed is not in R.*read/)
  expect(() => check('(ann, ann) in knows')).toThrow('breaks the constraint apart')
  expect(() => check('ann in U')).toThrow('is no fact of a relation')
})
