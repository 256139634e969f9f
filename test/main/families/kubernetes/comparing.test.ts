import { expect, test } from 'vitest'
import { comparePolicies } from '../../../../src/main/operations/compare/compare'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { account, grant, open, pod } from './support'

const READER = [grant('a/app', 'a/app', 'get configmaps')]
const BOSS = [grant('boss', 'b/boss', '* *.*'), grant('b/exec', 'a/app', 'create pods/exec'), pod('b/idle', 'default')]

function compare(older, newer, question = {}) {
  const sides = { older: { name: 'old', policy: open(...older) }, newer: { name: 'new', policy: open(...newer) } }
  return comparePolicies(sides, question, DEFAULT_OPTIONS, { maxRules: 10 })
}

test('with no start, a way that a new pod opens is found, and explained by its witness', () => {
  const opened = compare(BOSS, [...BOSS, pod('b/p', 'boss')])
  expect(opened).toMatchObject({ outcome: 'opened', gained: ['a/app → cluster-admin'] })
  expect(opened.answers.map(({ older, newer }) => [older?.verdict, newer?.verdict])).toEqual([['safe', 'unsafe']])
  expect(compare([...BOSS, pod('b/p', 'boss')], BOSS)).toMatchObject({
    outcome: 'closed',
    lost: ['a/app → cluster-admin'],
  })
  expect(compare(BOSS, BOSS).outcome).toBe('same')
})

test('an account that is new has no answer on the older side', () => {
  const [pair] = compare([account('a/other')], BOSS).answers
  expect([pair.older, pair.newer?.verdict]).toEqual([undefined, 'unsafe'])
})

test.for([{}, { from: 'a/app' }])('gained permissions are listed, and a high-value one opens: %j', (question) => {
  const modest = compare(READER, [grant('a/app', 'a/app', 'get,list configmaps')], question)
  expect([modest.outcome, modest.permissions?.listed]).toEqual([
    'same',
    [{ actor: 'a/app', access: 'list:configmaps:a' }],
  ])
  const grave = compare(READER, [grant('app', 'a/app', 'list secrets')], question)
  expect([grave.outcome, grave.permissions?.listed[0].target]).toEqual(['opened', 'read every Secret'])
})
