import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decodeText } from '../../../src/main/input/text'
import { InputError } from '../../../src/shared/api/input-error'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { parseSuite } from '../../../src/shared/suite/parse'
import { printSuite } from '../../../src/shared/suite/print'

const parse = (text: string) => parseSuite({ name: 'a.suite', text }, (path) => `text of ${path}`)

test('shared settings, comments, and the spellings that people use', () => {
  const { policy, questions } = parse(`# Audit
policy my policy.33
timeout 5
from user_t
exclude old_t

safe: Ticket #12: no admin   # a comment
\t--reach=sysadm_t
  Bool httpd_cgi = ON
  bool __proto__ off
  exclude: su_t
  cut-rule allow a_t b_t:process { transition };
UNSAFE
  snapshot ps.txt
  | u:r:a_t:s0 1 ? 0:00 init # kept
  access shadow_t:file:write
  timeout 0.5
  shortest
`)
  expect(policy).toEqual(['my policy.33'])
  expect(questions).toEqual([
    {
      line: 7,
      name: 'Ticket #12: no admin',
      expected: 'safe',
      question: {
        from: 'user_t',
        reach: 'sysadm_t',
        bools: JSON.parse('{"httpd_cgi": true, "__proto__": false}'),
        exclude: ['old_t', 'su_t'],
        cutRules: ['allow a_t b_t:process { transition };'],
      },
      options: { ...DEFAULT_OPTIONS, timeoutSeconds: 5 },
    },
    {
      line: 13,
      name: 'Running processes → shadow_t:file:write (without old_t)',
      expected: 'unsafe',
      question: {
        snapshot: 'text of ps.txt\nu:r:a_t:s0 1 ? 0:00 init # kept',
        access: 'shadow_t:file:write',
        exclude: ['old_t'],
      },
      options: { ...DEFAULT_OPTIONS, timeoutSeconds: 0.5, shortest: true },
    },
  ])
})

test.each([
  ['# nothing', 'a.suite has no question'],
  ['safe: a\n  raech b', 'a.suite:2:3: error: this is neither'],
  ['safe: a\nsaef: b', '^^^^ did you mean `safe`'],
  ['safe: a\n reach b\n reach c', 'a.suite:3:2: error: this question has `reach` already'],
  ['safe: a\n reach b\n access c:d:e', 'this question has `reach` already'],
  ['safe: a\n from b\n from c', '`from` is given twice'],
  ['leak a\nsafe: b', '`leak` belongs to one question'],
  ['safe: a\n policy b', '`policy` belongs before the first question'],
  ['safe: a\n timeout soon', 'a.suite:2:10: error: `timeout` is a number of seconds'],
  ['safe: a\n seed', '`seed` is a whole number'],
  ['safe: a\n semantics kernal', '`semantics` is control, kernel or types'],
  ['safe: a\n bool b', 'write `bool NAME=on`'],
  ['safe: a\n constructor b', 'this is neither'],
  ['safe: "a', 'must be one string in quotes'],
  ['safe: a\n leak x\nunsafe: b\n leak x', 'line 1 asks the same and expects otherwise'],
  ['safe\n'.repeat(2001), 'up to 2000 questions'],
])('refusal %#', (text, message) => {
  expect(() => parse(text)).toThrow(message)
})

test('every faulty line is reported at once', () => {
  expect(() => parse('safe: a\n seed x\n strategy y')).toThrow(/a.suite:2:7.*a.suite:3:11/s)
})

test('what is printed reads back the same, whatever the names', () => {
  const unit = fc.constantFrom(...'ab #"\\:=|\n\t\r\0é😀\u00a0\ufeff\u2028\u200b\u3000“', '\ud800')
  const text = fc.string({ unit, minLength: 1, maxLength: 8 })
  const texts = fc.array(text, { minLength: 1 })
  const entry = fc.record({
    name: text.map((each) => `n${each}`.trim()),
    expected: fc.constantFrom('safe', 'unsafe', null),
    question: fc.record({ leak: text, from: text, exclude: texts, cutRules: texts }, { requiredKeys: [] }),
    options: fc.record({ seed: fc.nat(), shortest: fc.boolean() }).map((each) => ({ ...DEFAULT_OPTIONS, ...each })),
  })
  const property = fc.property(texts, entry, (policy, question) => {
    const bytes = Buffer.from(printSuite({ policy, questions: [question] }))
    const read = parse(decodeText({ name: 'a.suite', bytes }))
    expect(read).toEqual({ policy, questions: [{ ...question, line: expect.any(Number) }] })
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})

test('any text is read or refused, and never crashes the reader', () => {
  const unit = fc.constantFrom(...'\n\n  :=|#"\\\u2028x', 'safe', 'any', 'bool', 'from', 'snapshot', 'seed', '--')
  const property = fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
    try {
      expect(parse(`safe\n${text}`).questions.length).toBeGreaterThan(0)
    } catch (error) {
      expect(error).toBeInstanceOf(InputError)
    }
  })
  fc.assert(property, { seed: 1, numRuns: 2000 })
})
