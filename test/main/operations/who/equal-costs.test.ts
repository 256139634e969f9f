// `who`, `audit` and `check --shortest` must give each actor the same cost. For models, that is the cost which a plain
// search over the reference interpreter finds. For ARBAC, `check` sees the whole policy and the others a slice of it.

import { expect, test } from 'vitest'
import { openAcm } from '../../../../src/main/families/acm/open'
import { openArbac } from '../../../../src/main/families/arbac/open'
import { answer } from '../../../../src/main/operations/answer'
import { audit } from '../../../../src/main/operations/audit/audit'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { byEffort } from '../../../../src/shared/api/who'
import { costOfStep } from '../../../../src/shared/model/costs'
import { holds } from '../../../../src/shared/model/evaluate'
import { step } from '../../../../src/shared/model/interpreter'
import { State } from '../../../../src/shared/model/state'
import { eachInput, keyOf } from '../../../support/breadth-first'
import { numbered, seeded, times } from '../../../support/generators/random'

const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 100 }
const PATIENT = { timeout: 120_000 }
const costOf = ({ steps, exploits = 0, victims = 0 }) => ({ steps, exploits, victims })

/** Asserts that the three agree, and returns each actor's cost. */
function agreedCosts(policy, actors: string[], aim, conditions, targetId: string, text: string) {
  const checked = actors.flatMap((from) => {
    const result = answer(policy, { from, ...aim, ...conditions }, { ...options, shortest: true })
    expect(result.verdict, text).not.toBe('unknown')
    return result.witness ? [[from, costOf({ ...result, steps: result.witness.length })] as const] : []
  })
  const costs = Object.fromEntries(checked)
  const listed = who(policy, { ...aim, ...conditions }, options)
  expect(listed.undecided, text).toEqual([])
  expect(Object.fromEntries(listed.ways.map((way) => [way.actor, costOf(way)])), text).toEqual(costs)

  const findingsFor = (from?: string) =>
    audit(policy, { question: { from, ...conditions }, options, targets: [targetId] }).findings
  const findings = findingsFor()
  expect(findings.flatMap(({ sources }) => sources).sort(), text).toEqual(Object.keys(costs).sort())
  for (const finding of findings) expect(costOf(finding), text).toEqual(costs[finding.question.from])
  for (const [from, cost] of checked) expect(findingsFor(from).map(costOf), text).toEqual([cost])
  return costs
}

function randomArbac(seed: number) {
  const { pick, below } = seeded(seed)
  const [roles, users] = [numbered('r', 6), numbered('u', 6)]
  const entries = (count: number, make: () => string[]) => times(count, () => `<${make()}>`).join(' ')
  // Few kinds of user, so that there are more of a kind than the slice keeps.
  const kinds = times(3, () => [...new Set(times(below(3), () => pick(roles.slice(0, 4))))])
  const held = users.flatMap((user) => pick(kinds).map((role) => `<${user},${role}>`))
  const admin = () => pick(roles.slice(0, 2 + (seed % 3)))
  const condition = () => pick(['TRUE', pick(roles), `-${pick(roles)}`, `${pick(roles)}&-${pick(roles)}`])
  const text = `Roles ${roles.join(' ')} goal; Users boss ${users.join(' ')}; UA <boss,${roles[0]}> ${held.join(' ')};
    ${seed % 3 === 0 ? `Hierarchy <${roles[4]},${pick(roles.slice(0, 4))}>;` : ''}
    ${seed % 4 === 0 ? `SMER <${roles[5]},${pick(roles.slice(0, 4))}>;` : ''}
    CR ${entries(3, () => [admin(), pick(roles)])};
    CA ${entries(7, () => [admin(), condition(), pick(roles)])} <${admin()},${pick(roles)}&-${pick(roles)},goal>
      ${seed % 7 === 0 ? `<${admin()},NEW,${pick(roles)}>` : ''};
    Goal goal;`
  const conditions = pick([{}, { trust: [pick(users)] }, held.length > 0 ? { cutRules: [`UA ${pick(held)}`] } : {}])
  return { text, users: ['boss', ...users], conditions }
}

test('on random ARBAC policies', PATIENT, () => {
  const seen = new Set()
  for (let seed = 0; seed < 40; seed++) {
    const { text, users, conditions } = randomArbac(seed)
    const policy = openArbac({ name: 'a.arbac', text })
    const costs = agreedCosts(
      policy,
      users,
      { reach: 'goal' },
      conditions,
      'goal goal',
      `${text} ${JSON.stringify(conditions)}`,
    )
    for (const user of users) seen.add(costs[user]?.steps)
  }
  expect([...seen]).toEqual(expect.arrayContaining([undefined, 1, 2, 3, 4]))
})

test('an ARBAC goal that needs two administrators from the goal user’s own class', () => {
  const text = `Roles Boss Staff A B Half goal; Users boss ${numbered('u', 9).join(' ')};
    UA <boss,Boss> ${numbered('u', 9)
      .map((user) => `<${user},Staff>`)
      .join(' ')}; CR;
    CA <Boss,Staff&-B,A> <Boss,Staff&-A,B> <A,Staff&-A&-B,Half> <B,Half&-A&-B,goal>; Goal goal;`
  const { who: steps } = who(openArbac({ name: 'a.arbac', text }), { reach: 'goal' }, options)
  expect(steps).toEqual(Object.fromEntries(numbered('u', 9).map((user) => [user, 4])))
})

const USERS = ['ann', 'bob', 'cat']

function randomModel(seed: number) {
  const { pick, below } = seeded(seed)
  const keys = ['k0', 'k1', 'k2']
  const has = (user: string) => `(${user}, ${pick(keys)}) in has`
  const takes = () =>
    pick([
      '',
      '',
      'takes victim',
      'takes exploit',
      `takes exploit if ${has('b')} takes victim`,
      'takes victim if a != b',
    ])
  const commands = numbered('c', 5).map((name) => {
    const pre = pick([
      has('a'),
      `${has('a')} and (a, b) in knows`,
      `${has('b')} and ${has('a')}`,
      `a = b and ${has('a')}`,
    ])
    // Half of the models only grow.
    const [guard, loss] =
      seed % 2 === 0
        ? ['', '']
        : [pick(['', `pre not ${has('b')}`]), pick(['', `post remove (a, ${pick(keys)}) from has`])]
    return `command ${name}(a, b: User) { by a  ${takes()}  pre ${pre}  ${guard}  post add (b, ${pick(keys)}) to has  ${loss} }`
  })
  const pairs = (count: number, others: string[]) =>
    [...new Set(times(count, () => `(${pick(USERS)}, ${pick(others)})`))].join(', ')
  const text = `static set User = { ${USERS} }  static set Key = { ${keys} }
    static relation knows(User, User) = { ${pairs(below(4), USERS)} }
    dynamic relation has(User, Key) = { ${pairs(2, keys.slice(0, 2))} }
    ${commands.join('\n')}
    leak both { exists u: User | (u, k2) in has and ${has('u')} }`
  return { text, trust: seed % 3 === 0 ? [pick(USERS)] : [] }
}

/** Dijkstra's algorithm over the reference interpreter. It refuses the trusted users' steps itself. */
function plainCosts(model, trust: string[]) {
  const { variables, body } = model.leaks[0].formula
  const costs = {}
  const settled = new Set()
  const queue = [{ state: State.start(model), cost: costOf({ steps: 0 }) }]
  for (let next = queue.shift(); next; next = queue.sort((a, b) => byEffort(a.cost, b.cost)).shift()) {
    const { state, cost } = next
    if (settled.has(keyOf(state))) continue
    settled.add(keyOf(state))
    for (const user of USERS) if (holds(body, state, new Map([[variables[0], user]]))) costs[user] ??= cost
    eachInput(state, (input) => {
      const outcome = step(state, input)
      if (!outcome.allowed || trust.includes(input.args.a) || settled.has(keyOf(outcome.state))) return false
      const takes = costOfStep(state, input)
      const [exploits, victims] = [
        cost.exploits + Number(takes === 'exploit'),
        cost.victims + Number(takes === 'victim'),
      ]
      queue.push({ state: outcome.state, cost: { steps: cost.steps + 1, exploits, victims } })
      return false
    })
  }
  return costs
}

test('on random models with costs', PATIENT, () => {
  const seen = new Set()
  for (let seed = 0; seed < 40; seed++) {
    const { text, trust } = randomModel(seed)
    const policy = openAcm([{ name: 'm.acm', text }])
    const costs = agreedCosts(policy, USERS, { leak: 'both' }, { trust }, 'both', `${text} ${trust}`)
    expect(costs, `${text} ${trust}`).toEqual(plainCosts(policy.model(), trust))
    for (const user of USERS) seen.add(costs[user] && `${costs[user].exploits} ${costs[user].victims}`)
  }
  expect([...seen]).toEqual(expect.arrayContaining([undefined, '0 0', '0 1', '0 2', '1 0', '1 1']))
})

test.for([
  {
    name: 'one step serves two premises',
    commands: `command issue(a, b: User) { by a  pre (a, k0) in has  post add (b, k1) to has }
      command forge(a, b: User) { by a  takes exploit  pre (a, k1) in has  post add (b, k2) to has }`,
  },
  {
    name: 'the order of two steps changes what one takes',
    commands: `command issue(a, b: User) { by a  pre (a, k0) in has  post add (b, k2) to has }
      command ask(a, b: User) { by a  takes exploit if (b, k2) in has  takes victim  pre (a, k0) in has  post add (b, k1) to has }`,
  },
])('where $name', ({ commands }) => {
  for (const leak of ['(u, k1) in has and (u, k2) in has', '(u, k2) in has and (u, k1) in has']) {
    const text = `static set User = { ${USERS} }  static set Key = { k0, k1, k2 }
      dynamic relation has(User, Key) = { (ann, k0) }  ${commands}  leak both { exists u: User | ${leak} }`
    const policy = openAcm([{ name: 'm.acm', text }])
    expect(agreedCosts(policy, USERS, { leak: 'both' }, {}, 'both', text)).toEqual(plainCosts(policy.model(), []))
  }
})
