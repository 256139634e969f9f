import { describe, expect, test } from 'vitest'
import { answerReach } from '../../../../src/main/operations/answer'
import { tenantMatrix } from '../../../../src/main/operations/who/tenant-matrix'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { judgeAudit } from '../../../../src/shared/audit/judge'
import { ask, binding, grant, guarded, open } from './support'
import { audited, newsSince, reads, TEAMS, team, titlesOf } from './tenants-support'

const RED_TO_BLUE = { from: 'namespace:red', reach: 'namespace:blue' }

describe('questions', () => {
  test.for([
    ['get secrets db', 'unsafe'],
    ['create serviceaccounts/token', 'unsafe'],
    ['create jobs.batch', 'unsafe'],
    ['create pods/exec web', 'unsafe'],
    ['get,list pods,configmaps', 'safe'],
  ])('with "%s" in blue, red to blue is %s', ([rule, verdict]) => {
    expect(ask(open(...TEAMS, grant('blue/r', 'red/app', rule)), RED_TO_BLUE).verdict).toBe(verdict)
  })

  test('a namespace starts from those who are bound only there', () => {
    const inRed = (subject) => [grant('red/own', subject, 'create serviceaccounts/token')]
    const policy = open(...TEAMS, inRed('user:ann'), reads('red', 'user:bob'), reads('blue', 'user:bob'))
    const result = ask(policy, RED_TO_BLUE)
    expect(result.verdict).toBe('safe')
    expect(result.summary).toContain('user:ann')
    expect(result.assumptions).toContain('Also bound elsewhere, and so not part of namespace:red: user:bob.')
    expect(() => ask(policy, { ...RED_TO_BLUE, reach: 'namespace:bleu' })).toThrow('did you mean `blue`')
  })

  test('who, reach and the matrix follow a chain of crossings', () => {
    const policy = open(...TEAMS, grant('blue/r', 'red/app', 'create pods'), reads('green', 'blue/app'))
    const { others } = who(policy, { reach: 'namespace:green', only: ['namespace:green'] }, DEFAULT_OPTIONS)
    expect(others).toEqual(['blue/app', 'red/app'])
    expect(answerReach(policy, { from: 'namespace:red' }, DEFAULT_OPTIONS).reached).toMatchObject({
      'namespace:blue': 1,
      'namespace:green': 1,
    })
    const { from, crossings } = tenantMatrix(policy, {}, DEFAULT_OPTIONS)
    expect(from).toEqual(['blue', 'green', 'red'])
    expect(crossings.map((each) => `${each.from} ${each.to} ${each.steps}`)).toEqual([
      'blue green 0',
      'red blue 1',
      'red green 1',
    ])
  })
})

describe('the audit', () => {
  const crossing = [...TEAMS, reads('blue', 'red/app'), grant('red/devs', 'group:reds', 'create pods')]

  test('a crossing is one high finding for all who pass its binding, and to be at home is none', () => {
    expect(titlesOf(audited(crossing))).toEqual([
      'high: red/app and group:reds can get into the namespace blue through RoleBinding blue/red-app.',
    ])
  })

  test('a second crossing of a source is new, and a new team is not', () => {
    const before = audited(crossing)
    const after = audited([...crossing, reads('green', 'red/app'), guarded('gold'), reads('gold', 'group:golds')])
    expect(newsSince(before, after).sort()).toEqual(['group:reds → namespace:green', 'red/app → namespace:green'])
    expect(after.findings.map(({ leadsTo }) => leadsTo)).toEqual([['namespace:green']])
  })

  test('a group that is bound in a second namespace is expected there, and new', () => {
    const one = [...TEAMS, reads('red', 'group:reds')]
    const both = audited([...one, reads('blue', 'group:reds')])
    expect(titlesOf(both)).toEqual(['expected: group:reds can get into the namespace blue.'])
    expect(newsSince(audited(one), both)).toEqual(['group:reds → namespace:blue'])
  })

  test.for(['list secrets', 'get secrets tls'])(
    'an operator with "%s" everywhere is one finding, which no new namespace grows',
    (rule) => {
      const operator = [...TEAMS, grant('operator', 'red/robot', rule)]
      const before = audited(operator)
      expect(before.findings.map(({ severity, sources }) => [severity, sources])).toEqual([['high', ['red/robot']]])
      expect(before.exposures.filter(({ target }) => target === 'namespace:blue')).toEqual([])
      expect(newsSince(before, audited([...operator, guarded('gold')]))).toEqual([])
      expect(newsSince(before, audited([...TEAMS, reads('blue', 'red/robot')]))).toEqual([])
    },
  )
})

test('what a team gives its own account in its own namespace changes no exposure, nor one of the control plane', () => {
  const teams = [team('red'), team('blue')]
  const [before, after] = [audited(teams), audited([...teams, binding('red/own', 'admin', ['red/app'])])]
  expect(judgeAudit(after, [], before).changes).toEqual([])
  const widened = audited([...teams, grant('more', 'kube-system/ttl-controller', 'list secrets')])
  expect(judgeAudit(widened, [], before).changes).toContainEqual(
    expect.objectContaining({ source: 'kube-system/ttl-controller', target: 'secrets', change: 'new' }),
  )
})
