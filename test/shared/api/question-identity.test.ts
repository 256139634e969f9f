import { expect, test } from 'vitest'
import type { Question } from '../../../src/shared/api/question'
import { questionIdentity } from '../../../src/shared/api/question-identity'

const BASE = { from: 'a_t', reach: 'b_t' }

test.each<[Question, Question]>([
  [{}, { semantics: 'kernel', booleans: 'default', bools: {}, exclude: [], cutRules: [], leak: undefined }],
  [{ semantics: 'types' }, { semantics: 'types', booleans: 'any' }],
  [{ exclude: ['x', 'y'] }, { exclude: ['y', 'x', 'x'] }],
  [{ bools: { p: true, q: false } }, { bools: { q: false, p: true } }],
])('%j asks the same as %j', (a, b) => {
  expect(questionIdentity({ ...BASE, ...a })).toBe(questionIdentity({ ...b, ...BASE }))
})

test('any field that can change the verdict makes another question', () => {
  const changes: Question[] = [
    {},
    { from: 'b_t', reach: 'a_t' },
    { semantics: 'types' },
    { booleans: 'any' },
    { bools: { p: true } },
    { bools: { p: false } },
    { bools: JSON.parse('{"__proto__": true}') },
    { exclude: ['x'] },
    { cutRules: ['x'] },
    { snapshot: 'x' },
  ]
  expect(new Set(changes.map((change) => questionIdentity({ ...BASE, ...change }))).size).toBe(changes.length)
})

test('the form that stored runs are filed under stays the same', () => {
  expect(questionIdentity({ ...BASE, bools: { p: true } })).toBe(
    '[["bools",["p=true"]],["from","a_t"],["reach","b_t"]]',
  )
})
