import { expect, test } from 'vitest'
import { leakpath, scratchFile } from '../../../support/cli'
import { samplePath } from '../../../support/workbench'
import { account, grant, yamlOf } from '../../families/kubernetes/support'

const SLOWLY = { timeout: 120_000 }

function flagsFor(cuts) {
  return cuts.flatMap(({ kind, name, value }) =>
    kind === 'boolean'
      ? ['--bool', `${name}=${value ? 'on' : 'off'}`]
      : [kind === 'rule' || kind === 'fact' ? '--cut-rule' : '--exclude', name],
  )
}

const CLUSTER = () =>
  scratchFile(
    'a.yaml',
    yamlOf(
      ['a', 'b', 'c'].flatMap((name) => [
        account(`team/${name}`),
        grant(name, `team/${name}`, 'list,create secrets', 'get pods'),
      ]),
    ),
  )

const STAFF = `model Staff
static set User = { ${Array.from({ length: 30 }, (_, at) => `u${at}`)} }
static set Group = { payroll, helpdesk }
static set Role = { pay }
dynamic relation members(User, Group) = { (u0, helpdesk), (u1, helpdesk), ${Array.from({ length: 28 }, (_, at) => `(u${at + 2}, payroll)`)} }
static relation grants(Group, Role) = { (payroll, pay) }
static relation owners(Group, Group) = { (helpdesk, payroll) }
define has(u: User, r: Role) = exists g: Group | (g, r) in grants and (u, g) in members
command join(u: User, o, g: Group) { pre (o, g) in owners and (u, o) in members  post add (u, g) to members }
leak paid { exists u: User | has(u, pay) and not initially(has(u, pay)) }`

test.for([
  ['a cluster', CLUSTER],
  ['an SELinux policy', () => samplePath('selinux/webshop.33')],
  [
    'an ARBAC policy',
    () =>
      scratchFile(
        'a.arbac',
        'Roles A S T Root; Users ann bob cat; UA <ann,A> <bob,S> <cat,T>; CA <A,T,S> <A,S,Root> <A,T,Root>; Goal Root;',
      ),
  ],
  ['a model', () => scratchFile('a.acm', STAFF)],
] as const)('each fix for a finding of %s closes it for every source', SLOWLY, ([, pathOf]) => {
  const path = pathOf()
  const before = leakpath('audit', path, '--json')
  const finding = before.json().findings.toSorted((a, b) => b.sources.length - a.sources.length)[0]
  const run = leakpath('repair', path, '--finding', finding.id, '--json')
  expect(run.status).toBe(0)
  const { fixes } = run.json()
  expect(fixes.length).toBeGreaterThan(0)
  const [{ cuts, effect }] = fixes
  const after = leakpath(
    'audit',
    path,
    ...flagsFor(cuts),
    '--baseline',
    scratchFile('b.json', before.stdout),
    '--json',
  ).json()
  expect(after.closed.map(({ id }) => id)).toEqual(effect.closes)
  expect(effect.closes).toContain(finding.id)
  expect(after.findings.filter(({ change }) => change)).toEqual([])
  for (const fix of fixes) {
    const { from: _, ...question } = fix.question
    const aim = ['reach', 'access', 'leak'].flatMap((field) => (question[field] ? [`--${field}`, question[field]] : []))
    const conditions = question.semantics ? ['--semantics', question.semantics] : []
    const { who } = leakpath('who', path, ...aim, ...conditions, ...flagsFor(fix.cuts), '--json').json()
    expect(finding.sources.filter((source) => source in who)).toEqual([])
  }
})

test('the first fixes spare those who rightly hold a role, and say who loses what', SLOWLY, () => {
  const path = scratchFile('a.acm', STAFF)
  const [{ id }] = leakpath('audit', path, '--json').json().findings
  const { fixes } = leakpath('repair', path, '--finding', id, '--json').json()
  expect(fixes[0].cuts.map(({ name }) => name)).toEqual(['(helpdesk, payroll) in owners'])
  expect(fixes[0].lostPermissions.holders).toEqual(['u0', 'u1'])
  expect(fixes.slice(0, 2).flatMap(({ cuts }) => cuts.map(({ name }) => name))).not.toContain(
    '(payroll, pay) in grants',
  )
})

test('the steps of a plan each close a finding, and together leave what the last one says', SLOWLY, () => {
  const path = scratchFile(
    'a.arbac',
    'Roles A S T X Y; Users ann bob cat; UA <ann,A> <bob,S> <cat,T>; CA <A,S,X> <A,T,Y>; SPEC bob X; SPEC cat Y;',
  )
  const { advice, findings } = leakpath('audit', path, '--advice', '--json').json()
  expect(advice.plan.flatMap(({ effect }) => effect.closes).sort()).toEqual(findings.map(({ id }) => id).sort())
  expect(advice.plan).toHaveLength(2)
  expect(leakpath('audit', path, ...flagsFor(advice.plan.flatMap(({ cuts }) => cuts))).status).toBe(0)
  expect(leakpath('audit', path, '--advice').stdout).toContain('1 user can no longer get the role X')
})

test('an id that the audit lacks is refused, and a time-out is not "no fix"', SLOWLY, () => {
  const path = samplePath('kubernetes/shop.yaml')
  expect(leakpath('repair', path, '--finding', 'nothing')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no finding nothing'),
  })
  const hurried = leakpath('repair', path, '--finding', 'nothing', '--timeout', '0.05')
  expect([hurried.status, hurried.stdout]).toEqual([3, expect.stringMatching(/^UNKNOWN/)])
})
