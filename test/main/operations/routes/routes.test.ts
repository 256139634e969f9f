import { describe, expect, test } from 'vitest'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { findRoutes } from '../../../../src/main/operations/routes/routes'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import type { Routes } from '../../../../src/shared/api/route-graph'

async function routesIn(text: string, question: Question, slack?: number) {
  const policy = await openPolicy([{ name: 'policy', bytes: Buffer.from(text) }])
  return findRoutes(policy, { subject: { question }, slack, options: DEFAULT_OPTIONS })
}

const edgesOf = ({ edges }: Routes) => edges.map(({ from, to }) => `${from} ${to}`).sort()
const refusalsOf = ({ steps }: Routes) => steps.map(({ refusal }) => refusal)

const arbac = (rules: string) =>
  `Roles Boss Start A B C Far Goal; Users boss ann; UA <boss,Boss> <ann,Start>; CR ; CA ${rules}; SPEC ann Goal;`
const FORKED = arbac(
  '<Boss,Start,A> <Boss,Start,B> <Boss,A,Goal> <Boss,B,Goal> <Boss,Start,C> <Boss,C,Far> <Boss,Far,Goal>',
)
const withoutBoss = (routes: Routes) => edgesOf(routes).filter((edge) => !edge.startsWith('Boss'))

describe('an ARBAC policy', () => {
  test('the slack decides which routes are there', async () => {
    const shortest = await routesIn(FORKED, {}, 0)
    expect(withoutBoss(shortest)).toEqual(['A Goal', 'B Goal', 'Start A', 'Start B'])
    expect(shortest).toMatchObject({ complete: true, shortest: 2 })
    const longer = await routesIn(FORKED, {}, 1)
    expect(longer.steps.filter(({ extra }) => extra === 1).map(({ gives }) => gives)).toEqual([
      ['C'],
      ['Far'],
      ['Goal'],
    ])
    expect(longer.steps.some(({ isChoke }) => isChoke)).toBe(false)
  })

  test('the witness alone is not said to be all', async () => {
    const routes = await routesIn(FORKED, {})
    expect(routes.steps.map(({ witnessSteps }) => witnessSteps)).toEqual([[0], [1]])
    expect(routes.complete).toBe(false)
  })

  test('independent branches do not wait for each other, and what all routes pass is marked', async () => {
    const routes = await routesIn(arbac('<Boss,Start,A> <Boss,Start,B> <Boss,A&B,Goal>'), {}, 2)
    expect(withoutBoss(routes)).toEqual(['A Goal', 'B Goal', 'Start A', 'Start B'])
    expect(routes.steps.every(({ isChoke }) => isChoke)).toBe(true)
  })

  test('switching a step off leaves the other routes', async () => {
    const { steps } = await routesIn(FORKED, {}, 0)
    const cutRules = steps.find(({ gives }) => gives.includes('A'))?.cuts.map(({ name }) => name)
    expect(withoutBoss(await routesIn(FORKED, { cutRules }, 0))).toEqual(['B Goal', 'Start B'])
  })

  test('a safe answer names the roles that exclude each other', async () => {
    const routes = await routesIn(arbac('<Boss,Start&-B,A> <Boss,Start&-A,B> <Boss,A&B,Goal>'), {}, 2)
    expect(routes).toMatchObject({ verdict: 'safe', edges: [], reached: expect.arrayContaining(['A', 'B']) })
    expect(refusalsOf(routes)).toEqual(['It needs A and B, which never hold together.'])
  })
})

const DOORS = `
static set Person = { ann }
static relation trusted(Person)
relation key(Person)
relation badge(Person)
relation inside(Person)
command copyKey(p: Person) { post add p to key }
command issueBadge(p: Person) { pre p in trusted  post add p to badge }
command unlock(p: Person) { pre p in key  post add p to inside }
command swipe(p: Person) { pre p in badge  post add p to inside }
leak entry { ann in inside }
`

describe('a model', () => {
  test('facts are the nodes', async () => {
    const routes = await routesIn(DOORS, {}, 2)
    expect(edgesOf(routes)).toEqual(['ann in key ann in inside'])
    expect(routes.complete).toBe(true)
  })

  test('a safe what-if tells the cut from what the policy itself refuses', async () => {
    expect(refusalsOf(await routesIn(DOORS, { exclude: ['unlock'] }, 2))).toEqual([
      'The what-if takes this step out.',
      'It needs ann in badge, which never comes about.',
      'It needs ann in trusted, which is not so and cannot change.',
    ])
  })
})
