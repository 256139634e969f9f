// `who` and `audit` work backwards from a target. Here `check`, which works forwards, and SETools judge them.

import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { answer } from '../../../../src/main/operations/answer'
import { audit } from '../../../../src/main/operations/audit/audit'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { SharedBudget } from '../../../../src/main/operations/shared-budget'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { ARBAC_CASES } from '../../../support/arbac-cases'
import { numbered, seeded, times } from '../../../support/generators/random'
import { needCase, needDebianPolicy, needProgram } from '../../../support/needs'
import { randomPolicy } from '../../families/selinux/random-policy'
import { compileCil, engine, fileAt, needRealPolicy, REAL_POLICIES, textFile } from '../../families/selinux/support'

const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 280 }
const PATIENT = { timeout: 300_000 }

/** A random policy with powers over enforcement, and with enough types to be searched as a large one is. */
function withPowers(seed: number) {
  const { pick } = seeded(seed)
  const domain = () => pick(numbered('d', 5))
  return `${randomPolicy(seed)
    .text(seed % 4)
    .replace(
      '(classorder (process file))',
      '(class security (setenforce setbool)) (classorder (process file security))',
    )}
    ${numbered('spare', 100)
      .map((name) => `(type ${name})`)
      .join(' ')}
    (allow ${domain()} f0 (security (${pick(['setenforce', 'setbool'])})))
    (booleanif b0 (true (allow ${domain()} f0 (security (setenforce)))))`
}

test('on random SELinux policies, those who can are those for whom check says unsafe', PATIENT, async (context) => {
  const verdicts = new Set()
  for (let seed = 0; seed < 40; seed++) {
    const policy = await openPolicy([fileAt(compileCil(context, withPowers(seed), '-N'))])
    for (const semantics of ['types', 'kernel', 'control'] as const) {
      const actors = policy.actors({ semantics })
      for (const aim of [{ reach: 'd3' }, { access: 'f0:file:write' }, { access: 'f0:security:setenforce' }]) {
        const lists = [false, true].map((isAudit) => actors.waysTo([aim], engine(options, true), undefined, isAudit))
        for (const { name: from } of actors.all) {
          const { verdict, witness } = answer(policy, { from, ...aim, semantics }, { ...options, shortest: true })
          const place = `seed ${seed}, ${semantics}, ${from}, ${JSON.stringify(aim)}`
          verdicts.add(`${semantics} ${verdict}`)
          for (const { found, undecided, maybeNearer = [] } of verdict === 'unknown' ? [] : lists) {
            if (undecided.includes(from)) continue
            expect(found.has(from), place).toBe(verdict === 'unsafe')
            if (semantics !== 'control' && !maybeNearer.includes(from))
              expect(found.get(from)?.steps, place).toBe(witness?.length)
          }
        }
      }
    }
  }
  expect([...verdicts]).toEqual(
    expect.arrayContaining(['control safe', 'control unsafe', 'kernel safe', 'kernel unsafe']),
  )
})

test('on random ARBAC policies, who gives each user the steps that check does', PATIENT, async () => {
  const [roles, users] = [numbered('r', 5), numbered('u', 5)]
  for (let seed = 0; seed < 30; seed++) {
    const { pick } = seeded(seed)
    const entries = (count: number, make: () => string[]) => times(count, () => `<${make()}>`).join(' ')
    const text = `Roles ${roles.join(' ')}; Users ${users.join(' ')}; UA ${entries(4, () => [pick(users), pick(roles)])};
      CR ${entries(2, () => [pick(roles), pick(roles)])};
      CA ${entries(7, () => [pick(roles), `${pick(roles)}&-${pick(roles)}`, pick(roles)])};`
    const policy = await openPolicy([textFile('a.arbac', text)])
    const reach = pick(roles)
    const expected = users.flatMap((from) => {
      const { witness } = answer(policy, { from, reach }, { ...options, shortest: true })
      return witness ? [[from, witness.length]] : []
    })
    expect(who(policy, { reach }, options).who, text).toEqual(Object.fromEntries(expected))
  }
})

test.for(['shadow_t:file:write', 'security_t:security:setenforce'])(
  'under types, who holds %s now is what sesearch finds',
  PATIENT,
  async (access, context) => {
    const path = needDebianPolicy(context)
    const [type, className, permission] = access.split(':')
    const run = (program: string, ...args: string[]) =>
      execFileSync(needProgram(context, program), [path, ...args], { encoding: 'utf8', maxBuffer: 2 ** 26 })
    const attributes = new Map(
      run('seinfo', '-a', '-x')
        .split(/^\s*attribute /m)
        .slice(1)
        .map((block) => {
          const [name, ...members] = block.split(/[;\s]+/).filter(Boolean)
          return [name, members.filter((member) => !/[<>]/.test(member))]
        }),
    )
    const sources = [...run('sesearch', '-A', '-t', type, '-c', className, '-p', permission).matchAll(/^allow (\S+)/gm)]
    const expected = new Set(sources.flatMap(([, source]) => attributes.get(source) ?? source))
    const { ways } = who(await openPolicy([fileAt(path)]), { access, semantics: 'types' }, options)
    expect(expected.size).toBeGreaterThan(10)
    expect(new Set(ways.filter(({ steps }) => steps === 0).map(({ actor }) => actor))).toEqual(expected)
  },
)

test.for(REAL_POLICIES)(
  'check calls each finding of %s unsafe, with no more exploits',
  PATIENT,
  async (name, context) => {
    const policy = await openPolicy([fileAt(needRealPolicy(context, name))])
    const { findings, undecided } = audit(policy, { question: {}, options })
    expect(undecided).toEqual([])
    expect(findings.length).toBeGreaterThan(0)
    for (const { question, exploits, title } of findings) {
      const result = new SharedBudget(options).decide(policy, question)
      expect(result.verdict, title).toBe('unsafe')
      expect(result.exploits, title).toBeLessThanOrEqual(exploits)
    }
  },
)

test.for(ARBAC_CASES)(
  'the goal of $name is a finding if it is published as unsafe',
  PATIENT,
  async ({ name, verdict }, context) => {
    const policy = await openPolicy([fileAt(needCase(context, `arbac/${name}.arbac`))])
    const { findings, undecided } = audit(policy, { question: {}, options })
    expect(undecided).toEqual([])
    expect(findings.some(({ target }) => target.startsWith('goal'))).toBe(verdict === 'unsafe')
    for (const { question, title } of findings) expect(answer(policy, question, options).verdict, title).toBe('unsafe')
  },
)
