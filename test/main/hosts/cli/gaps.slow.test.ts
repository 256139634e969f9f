import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { leakpath, scratchFile, scratchFolder } from '../../../support/cli'
import { CHART, cluster, notesWith } from '../../../support/gaps'

const PATIENT = { timeout: 120_000 }
const ASK = ['--from', 'team/app', '--reach', 'cluster-admin']

function policy(admins: string[], ...gaps: (typeof CHART)[]) {
  return [
    scratchFile('c.yaml', cluster(...admins)),
    ...gaps.map((gap) => scratchFile('leakpath-notes.txt', notesWith(gap))),
  ]
}

test.each([
  ['check', ...ASK],
  ['who', '--reach', 'cluster-admin'],
  ['who', '--matrix'],
  ['reach', '--from', 'team/app'],
  ['repair', ...ASK],
  ['audit', '--fail-on', 'none'],
])('%s %s exits with 3 for an open gap, and with 0 once it is assumed', PATIENT, (command, ...flags) => {
  const args = [command, ...policy([], CHART), ...flags]
  const open = leakpath(...args, '--json')
  expect([open.status, open.json()]).toMatchObject([
    3,
    { verdict: 'unknown', unknown: { reason: 'incomplete' }, gaps: [CHART] },
  ])
  const assumed = leakpath(...args, '--assume', CHART.id)
  expect([assumed.status, assumed.stdout]).toEqual([
    0,
    expect.stringContaining(`The gap ${CHART.id} is assumed harmless.`),
  ])
})

test('an audit fails in CI for a gap that its baseline lacks', PATIENT, () => {
  const [sarif, junit, page, table] = ['a.sarif', 'a.xml', 'a.html', 'a.csv'].map((name) => join(scratchFolder(), name))
  const run = (baseline: string) => {
    const reports = ['--sarif', sarif, '--junit', junit, '--report', page, '--report', table]
    const { status } = leakpath(
      'audit',
      ...policy([], CHART),
      '--baseline',
      scratchFile('b.json', baseline),
      ...reports,
    )
    const alerts = JSON.parse(readFileSync(sarif, 'utf8')).runs[0].results.map(({ ruleId }) => ruleId)
    return [status, alerts, /errors="(\d+)"/.exec(readFileSync(junit, 'utf8'))?.[1]]
  }
  expect(run(leakpath('audit', ...policy([]), '--json').stdout)).toEqual([3, ['gap'], '1'])
  expect(run(leakpath('audit', ...policy([], CHART), '--json').stdout)).toEqual([0, [], '0'])
  for (const path of [page, table]) expect(readFileSync(path, 'utf8')).toContain(CHART.remedy)

  const failing = leakpath('audit', ...policy(['app'], CHART), '--json')
  expect([failing.status, failing.json().gaps]).toMatchObject([1, [CHART]])
})

test('a suite assumes gaps line by line, or all through a flag', PATIENT, () => {
  const question = '  from team/app\n  reach cluster-admin\n'
  const suite = scratchFile('q.suite', `safe: assumed\n${question}  assume ${CHART.id}\n\nsafe: open\n${question}`)
  const args = ['check', ...policy([], CHART), '--suite', suite]
  const { status, json } = leakpath(...args, '--json')
  expect([status, json().questions.map((each) => each.status)]).toEqual([3, ['passed', 'unknown']])
  expect(leakpath(...args, '--assume', 'all').status).toBe(0)
})

test('a fix that leaves a gap is saved, and a witness verifies whatever was assumed', PATIENT, () => {
  const [files, folder] = [policy(['app'], CHART), scratchFolder()]
  const { status, stdout } = leakpath('repair', ...files, ...ASK, '--save', folder)
  expect([status, readdirSync(folder)]).toEqual([3, expect.arrayContaining(['fix-1.patch'])])
  expect(stdout).toContain(`the gap ${CHART.id} is still open`)
  expect(stdout).not.toContain('confirmed safe')
  expect(leakpath('repair', ...files, ...ASK, '--assume', 'all').status).toBe(0)

  const result = join(folder, 'result.json')
  writeFileSync(result, leakpath('check', ...files, ...ASK, '--assume', 'all', '--json').stdout)
  expect(leakpath('verify', ...files, '--result', result).status).toBe(0)
})
