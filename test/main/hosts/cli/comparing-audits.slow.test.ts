// Changes that a comparison of findings alone reads wrongly, from the command line.

import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { leakpath, scratchFile } from '../../../support/cli'
import { samplePath } from '../../../support/workbench'
import { account, binding, grant, role, yamlOf } from '../../families/kubernetes/support'

const SHOP = readFileSync(samplePath('kubernetes/shop.yaml'), 'utf8')
const SLOWLY = { timeout: 120_000 }

/** As a release without exposures printed it. */
function findingsOnly({ exposures, privilegedExposures, byDesign, sourceKinds, ...audit }) {
  return audit
}

function against(name: string, older: string, newer: string, edit = (audit) => audit) {
  const [was, is] = [older, newer].map((text) => scratchFile(name, text))
  const baseline = scratchFile('baseline.json', JSON.stringify(edit(leakpath('audit', was, '--json').json())))
  return {
    audit: (...flags: string[]) => leakpath('audit', is, '--baseline', baseline, ...flags),
    diff: (...flags: string[]) => leakpath('diff', was, is, ...flags),
  }
}

test.for([
  ['exposures', undefined],
  ['findings only', findingsOnly],
] as const)('a direct binding to cluster-admin is worse than a baseline of %s', SLOWLY, ([, edit]) => {
  const direct = `${SHOP}\n---\n${yamlOf([binding('direct', 'cluster-admin', ['shop/storefront'])])}`
  const run = against('shop.yaml', SHOP, direct, edit).audit('--json')
  expect(run.status).toBe(1)
  expect(run.json().closed).toEqual([])
  expect(run.json().changes).toContainEqual(
    expect.objectContaining({ source: 'shop/storefront', target: 'cluster-admin', change: 'easier' }),
  )
  expect(against('shop.yaml', SHOP, SHOP, edit).audit('--json').json().changes).toEqual([])
})

test('diff says the same, with or without a question', SLOWLY, () => {
  const { diff } = against(
    'shop.yaml',
    SHOP,
    `${SHOP}\n---\n${yamlOf([binding('direct', 'cluster-admin', ['shop/release-bot'])])}`,
  )
  for (const flags of [[], ['--from', 'shop/storefront'], ['--from', 'shop/storefront', '--reach', 'cluster-admin']]) {
    const run = diff(...flags, '--json')
    expect(run.status).toBe(1)
    expect(run.json().exposures).toContainEqual(
      expect.objectContaining({
        source: 'shop/storefront',
        change: 'easier',
        before: expect.objectContaining({ steps: 6 }),
      }),
    )
  }
})

test('a lesser exposure that was folded under a worse one is not new', SLOWLY, () => {
  const operator = (verbs: string) => yamlOf([account('team/app'), grant('app', 'team/app', `${verbs} secrets`)])
  const { audit, diff } = against('a.yaml', operator('list,create'), operator('list'))
  const run = audit('--json')
  expect(run.status).toBe(0)
  expect(run.json().findings[0].target).toBe('secrets')
  expect(run.json().findings.filter(({ change }) => change)).toEqual([])
  expect(run.json().closed.map(({ target }) => target)).toEqual(['cluster-admin'])
  expect(audit().stdout).toMatch(/^BETTER/m)
  expect(diff().status).toBe(0)
})

test('a finding that loses three of its four sources has shrunk by three', SLOWLY, () => {
  const accounts = ['a', 'b', 'c', 'd'].map((name) => `team/${name}`)
  const readers = (some: string[]) =>
    yamlOf([accounts.map((key) => account(key)), role('reader', ['list secrets']), binding('readers', 'reader', some)])
  const { audit, diff } = against('a.yaml', readers(accounts), readers(['team/a']))
  expect(audit().stdout).toMatch(/0 closed, \d shrunk[\s\S]*Shrunk by 3: team\/b, team\/c and team\/d/)
  expect(diff().stdout).toMatch(/^SHRUNK/)
})

test('an agent of the control plane that gains power is news', SLOWLY, () => {
  const base = [account('team/app')]
  const { audit } = against(
    'a.yaml',
    yamlOf(base),
    yamlOf([base, binding('oops', 'cluster-admin', ['group:system:monitoring'])]),
  )
  const run = audit()
  expect(run.status).toBe(1)
  expect(run.stdout).toContain('group:system:monitoring')
})

const WARD = (condition: string, goal = '') =>
  `Roles Boss Desk Doctor Chief; Users ann bob cat dan; UA <ann,Boss> <bob,Desk>;
  CR <Doctor,Chief>; CA <Boss,${condition},Doctor> <Doctor,Doctor&Boss,Chief>; ${goal}`

test('a stricter rule that still gives its role to some has shrunk its finding, with or without a goal', SLOWLY, () => {
  for (const goal of ['Goal Chief;', '']) {
    const { audit, diff } = against('a.arbac', WARD('-Desk', goal), WARD('-Desk&-Boss', goal))
    const { closed, shrunk, findings } = audit('--json').json()
    expect(shrunk).toMatchObject([{ target: 'admin Doctor', lost: ['ann'] }])
    expect(closed.map(({ target }) => target)).toEqual(goal ? ['goal Chief'] : [])
    expect(findings.filter(({ change }) => change)).toEqual([])
    expect(diff('--json').json().findings).toContainEqual(expect.objectContaining({ change: 'shrunk' }))
  }
})

test('a goal that closes does not hide a question that opens', SLOWLY, () => {
  const { diff } = against(
    'a.arbac',
    WARD('-Desk', 'Goal Chief;')
      .replace('CR <Doctor,Chief>;', 'CR;')
      .replace('<Doctor,Doctor&Boss', '<Boss,Doctor&Boss'),
    WARD('-Boss', 'Goal Chief;')
      .replace('CR <Doctor,Chief>;', 'CR;')
      .replace('<Doctor,Doctor&Boss', '<Boss,Doctor&Boss'),
  )
  expect(diff().status).toBe(0)
  const run = diff('--suite', scratchFile('a.suite', 'safe: The desk stays out\n from bob\n reach Doctor\n'), '--json')
  expect(run.status).toBe(1)
  expect(run.json()).toMatchObject({ gained: ['The desk stays out'], lost: ['goal'] })
})

test('a leak that is deleted is no longer asked, and not closed', SLOWLY, () => {
  const text = `${readFileSync(samplePath('payroll.acm'), 'utf8')}\nleak other { false }\n`
  const { audit, diff } = against('a.acm', text, text.replace(/leak internReads[^}]*\}/, ''))
  expect(audit('--json').json()).toMatchObject({ closed: [], unasked: [{ target: 'internReadsSalaries' }] })
  expect(diff().stdout).toMatch(/^NO LONGER ASKED/)
})

test('an added step that opens no target of the audit leaves a comparison of clusters unknown', SLOWLY, () => {
  const cluster = scratchFile(
    'a.yaml',
    yamlOf([account('team/app'), account('team/robot'), grant('team/w', 'team/app', 'create widgets.example.test')]),
  )
  const steps = scratchFile(
    'a.acm',
    'command viaWidget(i: Identity) {\n pre may(i, create, "widgets.example.test", "team", "(no name)")\n do logIn("team/robot")\n}',
  )
  expect(leakpath('diff', cluster, '--with', steps).status).toBe(3)
})

test('a baseline with a faulty exposure is refused, with its place', () => {
  const baseline = scratchFile(
    'b.json',
    JSON.stringify({ findings: [], exposures: [{ source: 'a', target: 'b', steps: '1' }] }),
  )
  const run = leakpath('audit', samplePath('payroll.acm'), '--baseline', baseline)
  expect([run.status, run.stderr]).toEqual([2, expect.stringContaining('exposure 1 lacks')])
})
