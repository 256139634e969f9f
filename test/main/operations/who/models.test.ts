import { describe, expect, it } from 'vitest'
import { openAcm } from '../../../../src/main/families/acm/open'
import { answer, answerReach } from '../../../../src/main/operations/answer'
import { audit } from '../../../../src/main/operations/audit/audit'
import { verify } from '../../../../src/main/operations/verify'
import { whoMatrix } from '../../../../src/main/operations/who/matrix'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { judgeAudit } from '../../../../src/shared/audit/judge'

const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 20 }
const open = (text: string) => openAcm([{ name: 'm.acm', text }])

const CLUB = `model Club
static set User = { ann, bob, cat, dan, eve }
static set Guest within User = { dan, eve }
dynamic set Member within User = { ann }
static relation knows(User, User) = { (ann, bob), (bob, cat) }
command invite(host, friend: User) { pre host in Member and (host, friend) in knows  post add friend to Member }
leak joins { exists u: User | u in Member }
leak catJoins { cat in Member }`
const club = open(CLUB)

describe('who can, in a model without `by`', () => {
  it('lists each value with its least steps and its route', () => {
    const result = who(club, { leak: 'joins' }, options)
    expect(result).toMatchObject({ who: { ann: 0, bob: 1, cat: 2 }, undecided: [] })
    expect(result.ways.at(-1)).toMatchObject({ actor: 'cat', route: ['invite(ann, bob)', 'invite(bob, self)'] })
    expect(result.ways).toHaveLength(3)
  })

  it('has the matrix, reach, and "only these"', () => {
    expect(whoMatrix(club, {}, options).rows.at(-1)).toEqual({ actors: ['dan', 'eve'], cells: [null] })
    expect(answerReach(club, { to: 'joins' }, options).reached).toEqual({ ann: 0, bob: 1, cat: 2 })
    expect(answerReach(club, { from: 'cat' }, options).reached).toEqual({ joins: 2 })
    expect(who(club, { leak: 'joins', from: 'Guest' }, options).who).toEqual({})
    expect(answer(club, { leak: 'joins', only: ['ann', 'bob'] }, options).question).toEqual({
      leak: 'joins',
      from: 'cat',
    })
    expect(answer(club, { leak: 'joins', only: ['ann', 'bob', 'cat'] }, options).verdict).toBe('safe')
  })

  it('answers for one value, with a witness that holds for that value alone', () => {
    expect(answer(club, { leak: 'joins', from: 'dan' }, options).summary).toBe(
      'The leak joins can never happen for dan.',
    )
    const { witness, question } = answer(club, { leak: 'joins', from: 'bob' }, options)
    expect(verify(club, question, witness).valid).toBe(true)
    expect(verify(club, { ...question, from: 'cat' }, witness).valid).toBe(false)
  })

  it('refuses what does not fit', () => {
    expect(() => who(club, {}, options)).toThrow('several leaks')
    expect(() => who(club, { leak: 'catJoins' }, options)).toThrow('about nobody in particular')
    expect(() => answer(club, { leak: 'joins', from: 'catt' }, options)).toThrow('Did you mean cat?')
    expect(() => who(club, { reach: 'joins' }, options)).toThrow('--reach is only for')
  })

  it('does not take a name that a formula spells for one like it', () => {
    const favoured = open(`${CLUB} command favour() { post add eve to Member }`)
    expect(who(favoured, { leak: 'joins' }, options).who).toEqual({ ann: 0, bob: 1, eve: 1, cat: 2 })
  })

  it('lists those who only come to be in the variable’s set, and entities that steps create', () => {
    const policy = open(`dynamic set User = { ann, bob }  dynamic set Admin  dynamic set Fresh within User
      command hire(new u: User) { post add u to Fresh }
      command promote(u: User) { pre u in Fresh or u = bob  post add u to Admin }
      leak admin { exists a: Admin | true }`)
    expect(who(policy, {}, options)).toMatchObject({ aim: { leak: 'admin' }, who: { bob: 1, '(new Admin)': 2 } })
    expect(answer(policy, { from: '(new Admin)' }, options).witness).toHaveLength(2)
  })
})

describe('the audit of a model', () => {
  const found = audit(club, { question: {}, options })

  it('names everyone affected', () => {
    expect(found.undecided).toEqual([])
    expect(found.findings).toMatchObject([
      { sources: ['ann', 'bob', 'cat'], question: { leak: 'joins', from: 'ann' } },
      { sources: [], question: { leak: 'catJoins' } },
    ])
  })

  it('has grown once someone else is affected', () => {
    const wider = audit(open(CLUB.replace('(bob, cat)', '(bob, cat), (cat, dan)')), { question: {}, options })
    expect(judgeAudit(wider, [], found).findings[0]).toMatchObject({ change: 'grown', gained: ['dan'] })
  })

  it('is no news against a baseline or an acceptance that lists no sources', () => {
    const released = { id: 'aeaadb4d4b2e', severity: 'high', target: 'joins', title: '', sources: [] }
    const [judged] = judgeAudit(found, [{ ...released, reason: 'known', createdAt: 0 }], {
      findings: [released],
    }).findings
    expect(judged.change).toBeUndefined()
    expect(judged.accepted).toBeDefined()
  })
})
