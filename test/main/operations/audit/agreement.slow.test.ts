// `who` and `audit` work backwards from a target. Here `check`, which works forwards, and SETools judge them.

import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { templateOf } from '../../../../src/main/families/selinux/control/model'
import { answer } from '../../../../src/main/operations/answer'
import { audit } from '../../../../src/main/operations/audit/audit'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { SharedBudget } from '../../../../src/main/operations/shared-budget'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import type { Effort } from '../../../../src/shared/api/who'
import { ARBAC_CASES } from '../../../support/arbac-cases'
import { numbered, seeded, times } from '../../../support/generators/random'
import { needCase, needDebianPolicy, needProgram } from '../../../support/needs'
import { richAttackPolicy } from '../../families/selinux/random-attack-policy'
import { randomPolicy } from '../../families/selinux/random-policy'
import { compileCil, engine, fileAt, needRealPolicy, REAL_POLICIES, textFile } from '../../families/selinux/support'

const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 280 }
const PATIENT = { timeout: 300_000 }

/** A random policy with powers over enforcement, and with too many types for the finest ranges. */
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
            if (!maybeNearer.includes(from)) expect(found.get(from)?.steps, place).toBe(witness?.length)
          }
        }
      }
    }
  }
  expect([...verdicts]).toEqual(
    expect.arrayContaining(['control safe', 'control unsafe', 'kernel safe', 'kernel unsafe']),
  )
})

const costOf = ({ exploits, victims, steps }: Effort) => ({ exploits, victims, steps })

test.for([0, 240])(
  'under control, with %i unused types, who, audit and reach give the costs that check does',
  { timeout: 600_000 },
  async (unused, context) => {
    const [domains, conditions] = [numbered('d', 5), { semantics: 'control' } as const]
    const aims = [...domains.map((reach) => ({ reach })), { access: 'f0:file:write' }]
    const used = new Set<string>()
    for (let seed = 0; seed < (unused > 0 ? 24 : 40); seed++) {
      const policy = await openPolicy([richAttackPolicy(context, seed, unused)])
      const asked = { ...conditions, ...(seed % 5 === 4 && { maxExploits: seed % 2 }) }
      const checked = (question: Question) => {
        const { verdict, witness, exploits, victims } = new SharedBudget(options).decide(policy, question)
        expect(verdict).not.toBe('unknown')
        for (const { command, args } of witness ?? []) used.add(`${command} ${args.code ?? ''}`.trim())
        return witness && { exploits, victims, steps: witness.length }
      }
      const lists = new Map(domains.map((from) => [from, policy.reach({ from, ...asked }, engine(options))]))
      for (const aim of aims) {
        const { ways, undecided } = who(policy, { ...aim, ...asked }, options)
        expect(undecided).toEqual([])
        for (const from of domains) {
          const place = `seed ${seed}, ${from}, ${JSON.stringify(aim)}`
          const expected = checked({ from, ...aim, ...asked })
          expect(ways.filter(({ actor }) => actor === from).map(costOf)[0], `who, ${place}`).toEqual(expected)
          if (!('reach' in aim) || aim.reach === from) continue
          const { reached, takes } = lists.get(from)
          expect(takes[aim.reach] && { ...takes[aim.reach], steps: reached[aim.reach] }, `reach, ${place}`).toEqual(
            expected,
          )
        }
      }
      const { findings, undecided } = audit(policy, { question: { reach: 'd3', ...asked }, options })
      expect(undecided).toEqual([])
      for (const finding of findings)
        expect(costOf(finding), `audit, seed ${seed}, ${finding.title}`).toEqual(checked(finding.question))
    }
    const codes = {
      execve: ['interpreter', 'memfd', 'program', 'library', 'flaw'],
      plant: ['direct', 'flaw'],
      await: ['direct', 'flaw'],
      load_module: ['memfd', 'program', 'flaw'],
    }
    const commands = templateOf({}).commands.filter(({ internal }) => !internal)
    expect(used).toEqual(new Set(commands.flatMap(({ name }) => codes[name]?.map((code) => `${name} ${code}`) ?? name)))
  },
)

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
