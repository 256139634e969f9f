import { describe, expect, test } from 'vitest'
import { openArbac } from '../../../../src/main/families/arbac/open'
import { answer } from '../../../../src/main/operations/answer'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { verify } from '../../../../src/main/operations/verify'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { seeded } from '../../../support/generators/random'

const open = (text) => openArbac({ name: 'p.arbac', text })
const check = (text, question = {}) => answer(open(text), question, { ...DEFAULT_OPTIONS, shortest: true })
const file = (name, text) => ({ name, bytes: Buffer.from(text) })

const ROLES = ['A', 'B', 'C', 'D', 'E']

function randomPolicy({ below, pick }) {
  const some = (most, make) => Array.from({ length: below(most + 1) }, make)
  const pair = () => [pick(ROLES), pick(ROLES)]
  return {
    hierarchy: some(3, pair).filter(([senior, junior]) => senior < junior),
    exclusions: some(1, pair).filter(([first, second]) => first !== second),
    start: [['A'], some(2, () => pick(ROLES.slice(1)))],
    assign: some(7, () => ({
      admin: pick(ROLES),
      needs: some(1, () => pick(ROLES)),
      lacks: some(1, () => pick(ROLES)),
      role: pick(ROLES),
    })),
    revoke: some(3, pair),
    goal: [...new Set(pair())],
  }
}

/** The semantics of Stoller et al., stated on sets of roles. Gives the least number of steps. */
function leastSteps({ hierarchy, exclusions, start, assign, revoke, goal }) {
  const implied = (given) => {
    const all = new Set(given)
    for (const role of all) for (const [senior, junior] of hierarchy) if (senior === role) all.add(junior)
    return all
  }
  const keyOf = (state) => state.map((roles) => [...new Set(roles)].sort().join('')).join()
  const seen = new Map([[keyOf(start), { state: start, steps: 0 }]])
  for (const { state, steps } of seen.values()) {
    if (goal.every((role) => implied(state[1]).has(role))) return steps
    const anyoneHas = (role) => state.some((roles) => implied(roles).has(role))
    for (const [user, roles] of state.entries()) {
      const [has, next] = [implied(roles), []]
      for (const { admin, needs, lacks, role } of assign) {
        const [gains, after] = [implied([role]), implied([...roles, role])]
        const clashes = exclusions.some(
          (pair) => pair.every((each) => after.has(each)) && pair.some((each) => gains.has(each)),
        )
        if (
          anyoneHas(admin) &&
          needs.every((each) => has.has(each)) &&
          !lacks.some((each) => has.has(each)) &&
          !clashes
        )
          next.push([...roles, role])
      }
      for (const [admin, role] of revoke) if (anyoneHas(admin)) next.push(roles.filter((each) => each !== role))
      for (const changed of next.map((roles) => state.with(user, roles))) {
        if (!seen.has(keyOf(changed))) seen.set(keyOf(changed), { state: changed, steps: steps + 1 })
      }
    }
  }
  return undefined
}

const tuples = (list) => list.map((each) => `<${each.join(',')}>`).join(' ')

function asVac({ hierarchy, exclusions, start, assign, revoke, goal }) {
  const condition = ({ needs, lacks }) => [...needs, ...lacks.map((role) => `-${role}`)].join('&') || 'TRUE'
  return `Roles ${ROLES.join(' ')}; Users u0 u1; Hierarchy ${tuples(hierarchy)}; SMER ${tuples(exclusions)};
    UA ${tuples(start.flatMap((roles, user) => roles.map((role) => [`u${user}`, role])))}; CR ${tuples(revoke)};
    CA ${tuples(assign.map((rule) => [rule.admin, condition(rule), rule.role]))}; SPEC u1 ${goal.join(' ')};`
}

function asStoller({ hierarchy, exclusions, start, assign, revoke, goal }) {
  const condition = ({ needs, lacks }) => [...needs, ...lacks.map((role) => `not ${role}`)].join(' and ') || 'true'
  return [
    '[ROLES]',
    ...ROLES,
    '[HIERARCHY]',
    ...hierarchy.map(([senior, junior]) => `${junior} < ${senior}`),
    '[RULES]',
    ...assign.map((rule) => `can_assign(${rule.admin}, ${condition(rule)}, ${rule.role})`),
    ...revoke.map((pair) => `can_revoke(${pair.join(', ')})`),
    '[INVARIANT]',
    ...exclusions.map((pair) => `SMER(${pair.join(', ')})`),
    '[QUERY]',
    'reach[A B C D E](0, A) // another query must not lend its users',
    `reach${start.map((roles) => `[${roles.join(' ')}]`).join('')}(1, ${goal.join(' ')})`,
  ].join('\n')
}

test('random policies with hierarchies and exclusions agree with a plain search, in both formats', () => {
  const random = seeded(7)
  const lengths = new Set()
  for (let count = 0; count < 150; count++) {
    const policy = randomPolicy(random)
    const expected = leastSteps(policy)
    lengths.add(expected)
    for (const [text, question] of [
      [asVac(policy), {}],
      [asStoller(policy), { leak: 'goal2' }],
    ]) {
      const { verdict, witness } = check(text, question)
      expect([verdict, witness?.length], text).toEqual([expected === undefined ? 'safe' : 'unsafe', expected])
    }
  }
  expect([...lengths]).toEqual(expect.arrayContaining([undefined, 0, 1, 2]))
})

describe('the Stoller format', () => {
  const LAB = `// a laboratory
[ROLES]
Head Tech Guest Keys
[PRA]
PA(Keys, [open, Door])
[RULES]
can_assign(Head, not (Guest or Head) or Tech and Guest, Keys)
[QUERY]
`
  test.each([
    ['[]', 'unsafe'],
    ['[Guest]', 'safe'],
    ['[Guest Tech]', 'unsafe'],
    ['[Head Tech]', 'safe'],
  ])('a condition with or and not, for a user with %s', async (roles, verdict) => {
    const policy = await openPolicy([file('lab.txt', `${LAB}reach[Head]${roles}(1, Keys)`)])
    expect(answer(policy, {}, DEFAULT_OPTIONS).verdict).toBe(verdict)
  })

  test.each([
    ['reach[Head](1, Keys)\n', /p.arbac:9:13.*from 0 to 0/s],
    ['reach[Hed](0, Keys)', /`Hed` is not declared.*`Head`/s],
    ['reach[Head](0, Keys', /cut short/],
  ])('%s is refused', (query, message) => expect(() => open(LAB + query)).toThrow(message))
})

describe('questions', () => {
  const FIRM = `Roles Boss "Head, Sales" Co-Signer Payer; Users ann "Bo Chan";
    UA <ann,Boss> <"Bo Chan",Payer>; CR; CA <Boss,-Payer,Co-Signer> <Boss,Payer&-Co-Signer,"Head, Sales">;`

  test.each([
    [{ reach: 'Co-Signer' }, 'ann can come to hold Co-Signer in 1 step.'],
    [{ from: 'Bo Chan', reach: 'Co-Signer' }, 'Bo Chan can never hold Co-Signer.'],
    [{ from: 'Bo Chan', reach: 'Co-Signer | Head, Sales' }, 'Bo Chan can come to hold Head, Sales in 1 step.'],
    [
      { from: 'ann | Bo Chan', reach: '"Head, Sales"&Payer' },
      'Bo Chan can come to hold Head, Sales and Payer at once in 1 step.',
    ],
    [{ reach: 'Payer&Co-Signer' }, 'No user can ever hold Payer and Co-Signer at once.'],
    [
      { reach: 'Payer&Co-Signer', addRules: ['CA <Boss, true, Payer>'] },
      'ann can come to hold Payer and Co-Signer at once in 2 steps.',
    ],
    [{ from: 'Bo Chan', reach: 'Boss', addRules: ['UA <Bo Chan,Boss>'] }, 'Bo Chan holds Boss from the start.'],
    [
      { reach: 'Head, Sales', cutRules: ['CA <Boss, -Co-Signer & Payer, "Head, Sales">'] },
      'No user can ever hold Head, Sales.',
    ],
  ])('%j', (question, summary) => {
    const result = check(FIRM, question)
    expect(result).toMatchObject({ summary, question })
    if (result.witness) expect(verify(open(FIRM), result.question, result.witness).valid).toBe(true)
  })

  test('a user takes the place of the one in the goal', () => {
    expect(check(`${FIRM} SPEC ann Co-Signer;`, { from: 'Bo Chan' }).verdict).toBe('safe')
  })

  test.each(['Goal Payer Co-Signer;', 'Goal Payer&Co-Signer;', 'SPEC ann Payer Co-Signer;'])(
    '%s needs both',
    (goal) => {
      expect(check(FIRM + goal).verdict).toBe('safe')
    },
  )

  test.each([
    [{ reach: 'Payr' }, /no role named Payr.*Payer/],
    [{ from: 'anne', reach: 'Payer' }, /no user named anne/],
    [{}, /no goal.*--reach/],
    [{ reach: 'Payer', addRules: ['CA <Boss,Payer>'] }, /cannot be added/],
    [{ reach: 'Payer', addRules: ['CA <Boss,TRUE,Nobody>'] }, /no role named Nobody/],
  ])('%j is refused', (question, message) => expect(() => check(FIRM, question)).toThrow(message))

  test('a table may have a space where the policy has an underscore, and the result says so', async () => {
    const policy = await openPolicy([
      file('p', 'Roles Key_Holder; Users; UA; CR; CA; Goal Key_Holder;'),
      file('t.csv', 'user,role\nMai Lin,Key Holder\n'),
    ])
    expect(answer(policy, {}, DEFAULT_OPTIONS)).toMatchObject({
      verdict: 'unsafe',
      warnings: expect.arrayContaining([expect.stringContaining('Key Holder')]),
    })
  })

  test("VAC's attribute format is named", async () => {
    const text = 'Users u v*;\nAttributes boss[1];\nInit <u, boss=1>;\nRules <x.boss=1, y.boss=1>;\nQuery v.boss=1;'
    await expect(openPolicy([file('p.txt', text)])).rejects.toThrow("VAC's attribute format")
  })
})

test('`>` has the senior role on its right, as its authors describe it, and is safe only if the other reading is too', () => {
  const ask = (query) => check(`[ROLES] Worker Baker Owner [HIERARCHY] Worker > Baker [RULES] [QUERY] ${query}`, {})
  const everyBaker = ask('reach[Baker](0, Worker)')
  expect([everyBaker.verdict, everyBaker.warnings]).toEqual([
    'unsafe',
    [expect.stringContaining('holds Baker also holds Worker')],
  ])
  expect(ask('reach[Worker](0, Baker)').unknown.covered).toEqual([expect.stringContaining('unsafe if `>` has')])
  expect(ask('reach[Worker Baker](0, Owner)').verdict).toBe('safe')
})
