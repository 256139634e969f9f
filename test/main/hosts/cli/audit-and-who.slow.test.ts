import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { leakpath, scratchFile, scratchFolder } from '../../../support/cli'

const OFFICE = 'Roles Boss Staff Root; Users ann bob eve; UA <ann,Boss> <bob,Staff>; CA <Boss,Staff,Root>; Goal Root;'
const WIDER = OFFICE.replace('<bob,Staff>', '<bob,Staff> <eve,Staff>')
const PATIENT = { timeout: 120_000 }

test('audit fails on what counts, and a baseline excuses only what it has', PATIENT, () => {
  const policy = scratchFile('office.arbac', OFFICE)
  const first = leakpath('audit', policy, '--json')
  expect(first.status).toBe(1)
  expect(first.json()).toMatchObject({ findings: [{ severity: 'high', sources: ['bob'] }], undecided: [] })
  expect(leakpath('check', policy, ...first.json().findings[0].check).status).toBe(1)
  expect(leakpath('audit', policy, '--fail-on', 'critical').status).toBe(0)

  const baseline = scratchFile('earlier.json', first.stdout)
  expect(leakpath('audit', policy, '--baseline', baseline).status).toBe(0)
  const grown = leakpath('audit', scratchFile('office.arbac', WIDER), '--baseline', baseline)
  expect([grown.status, grown.stdout]).toEqual([1, expect.stringContaining('Grown by eve.')])
  const refused = leakpath('audit', policy, '--baseline', scratchFile('other.json', '{"verdict":"safe"}'))
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('has no list of findings')])
})

test('audit writes a report that names the policy by its hash, SARIF and JUnit', PATIENT, () => {
  const folder = scratchFolder()
  const flags = Object.entries({ report: 'a.html', sarif: 'a.sarif', junit: 'a.xml' }).flatMap(([flag, name]) => [
    `--${flag}`,
    join(folder, name),
  ])
  expect(leakpath('audit', scratchFile('office.arbac', OFFICE), ...flags).status).toBe(1)
  const read = (name: string) => readFileSync(join(folder, name), 'utf8')
  expect(read('a.html')).toContain(createHash('sha256').update(OFFICE).digest('hex'))
  expect(read('a.html')).toContain('ann, as Boss, gives Root to bob')
  expect(JSON.parse(read('a.sarif')).runs[0].results).toMatchObject([{ ruleId: 'high-finding' }])
  expect(read('a.xml')).toContain('failures="1"')
})

test('who lists the steps, and --only and only: fail on anyone else', PATIENT, () => {
  const [policy, wider] = [OFFICE, WIDER].map((text) => scratchFile('office.arbac', text))
  expect(leakpath('who', wider, '--reach', 'Root', '--json').json()).toMatchObject({
    who: { bob: 1, eve: 1 },
    undecided: [],
  })
  const suite = scratchFile('a.suite', 'only: Roots\n  only bob\n  reach Root\n')
  for (const [path, status] of [
    [policy, 0],
    [wider, 1],
  ] as const) {
    expect(leakpath('who', path, '--reach', 'Root', '--only', 'bob').status).toBe(status)
    expect(leakpath('check', path, '--suite', suite).status).toBe(status)
  }
  const misspelt = leakpath('who', policy, '--reach', 'Root', '--only', 'bobb')
  expect([misspelt.status, misspelt.stderr]).toEqual([2, expect.stringContaining('did you mean')])
})
