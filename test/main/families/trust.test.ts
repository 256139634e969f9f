import { describe, expect, it } from 'vitest'
import { openAcm } from '../../../src/main/families/acm/open'
import { openArbac } from '../../../src/main/families/arbac/open'
import { answer } from '../../../src/main/operations/answer'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { printModel } from '../../../src/shared/language/print'
import { withTrusted } from '../../../src/shared/model/trust'
import { breadthFirst } from '../../support/breadth-first'
import { modelOf } from '../../support/models'

const OFFICE = `model Office
static set User = { ann, bob, eve, root }
static set Owner within User = { ann, bob }
dynamic set Reader within User
map boss(User) -> User
state { boss(eve) = bob }
command share(owner: Owner, user: User) { by owner  post add user to Reader }
command approve(user: User) { by boss(user)  pre user = eve  post add user to Reader }
command restore(owner: Owner) { by root  do share(owner, eve) }
leak read { eve in Reader }`

const office = openAcm([{ name: 'office.acm', text: OFFICE }])
const ask = (policy, question) => answer(policy, question, { ...DEFAULT_OPTIONS, timeoutSeconds: 10 })

describe('trust in a model', () => {
  it.each([
    [['ann', 'root'], 'unsafe'],
    [['bob', 'root'], 'unsafe'],
    [['ann', 'bob'], 'unsafe'],
    [['ann', 'bob', 'root'], 'safe'],
  ])('trusting %j is %s', (trust, verdict) => {
    const result = ask(office, { trust })
    expect(result).toMatchObject({ verdict, question: { trust } })
    expect(result.assumptions).toContain(`${trust[0]} is trusted, and never acts.`)
    const reread = modelOf(printModel(withTrusted(office.model(), trust)))
    expect(breadthFirst(reread, reread.leaks[0]).verdict).toBe(verdict)
  })

  it('lets a step run whose performer is undefined', () => {
    const model = withTrusted(modelOf(OFFICE.replace('boss(eve)', 'boss(ann)')), ['ann', 'bob', 'root'])
    expect(breadthFirst(model, model.leaks[0]).inputs).toEqual([{ command: 'approve', args: { user: 'eve' } }])
  })

  it('refuses an unknown name, and a model that names no performer', () => {
    expect(() => ask(office, { trust: ['anne'] })).toThrow('Did you mean ann?')
    const plain = openAcm([{ name: 'plain.acm', text: OFFICE.replace(/by \S+/g, '') }])
    expect(() => ask(plain, { trust: ['ann'] })).toThrow('no command of Office says so')
  })
})

describe('trust in ARBAC', () => {
  const text = (users) => `Roles Boss Clerk Payer; ${users} CR; CA <Boss,Clerk,Payer>; Goal Payer;`
  const open = (users) => openArbac({ name: 'p.arbac', text: text(users) })
  const bank = open('Users ann bob eve; UA <ann,Boss> <bob,Boss> <eve,Clerk>;')

  it('takes a user, or a role for those who hold it at the start', () => {
    expect(ask(bank, { trust: ['ann'] }).witness[0].args.admin).toBe('bob')
    expect(ask(bank, { trust: ['ann', 'bob'] }).verdict).toBe('safe')
    expect(ask(bank, { trust: ['Boss'] }).verdict).toBe('safe')
  })

  it('still lets others act on a trusted user', () => {
    expect(ask(bank, { trust: ['eve'] }).verdict).toBe('unsafe')
  })

  it('covers every newcomer of a kind', () => {
    const growing = open('Users eve; Newusers <hire,Boss>; UA <eve,Clerk>;')
    expect(ask(growing, {}).verdict).toBe('unsafe')
    expect(ask(growing, { trust: ['hire'] }).verdict).toBe('safe')
  })
})
