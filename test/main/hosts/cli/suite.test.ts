import { execFileSync } from 'node:child_process'
import { copyFileSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { leakpath, scratchFile } from '../../../support/cli'
import { counter } from '../../../support/generators/counter'
import { needProgram, ROOT } from '../../../support/needs'
import { samplePath, startWorkbench } from '../../../support/workbench'

const PAYROLL = samplePath('payroll.acm')
const HOLDS = 'safe: Writes\n leak internWritesSalaries\n'
const BREAKS = 'safe: "<b>&\\"\\u0001[x](y){0}"\n leak internReadsSalaries\n'
const MISFITS = 'safe: Typo\n leak internReadsSalary\n'

test('the exit code says whether all was as expected', () => {
  const run = (text: string) => leakpath('check', PAYROLL, '--suite', scratchFile('a.suite', text))
  expect(run(`${HOLDS}unsafe: Known\n leak internReadsSalaries`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 questions: 2 passed'),
  })
  const broken = run(HOLDS + BREAKS)
  expect(broken.status).toBe(1)
  expect(broken.stdout).toMatch(/FAILED .*unsafe in 4 steps, expected safe.*a.suite:3: .*Witness/s)
  expect(run(MISFITS + BREAKS)).toMatchObject({ status: 2, stdout: expect.stringContaining('1 failed, 1 error') })
})

test('unknown never passes, and flags override the suite', () => {
  const model = scratchFile('c.acm', counter({ encoding: 'negation', bits: 40 }))
  const run = leakpath(
    'check',
    model,
    '--suite',
    scratchFile('a.suite', 'timeout 900\nsafe'),
    '--timeout=0.3',
    '--json',
  )
  expect(run.status).toBe(3)
  expect(run.json()).toMatchObject({ counts: { unknown: 1 }, questions: [{ status: 'unknown', verdict: 'unknown' }] })
})

test('JUnit that an XML parser reads, and SARIF that points at the line', (context) => {
  const python = needProgram(context, 'python3')
  const suite = scratchFile('my audit.suite', `policy p.acm\n${HOLDS}${BREAKS}${MISFITS}`)
  const [policy, junit, sarif] = ['p.acm', 'out/j.xml', 's.sarif'].map((name) => join(dirname(suite), name))
  copyFileSync(PAYROLL, policy)
  expect(leakpath('check', '--suite', suite, '--junit', junit, '--sarif', sarif).status).toBe(2)

  const script = `import json, sys, xml.etree.ElementTree as tree
root = tree.parse(sys.argv[1]).getroot()
print(json.dumps([root.attrib, [[case.get('name'), case[0].tag] for case in root.iter('testcase')]]))`
  expect(JSON.parse(execFileSync(python, ['-c', script, junit], { encoding: 'utf8' }))).toMatchObject([
    { tests: '3', failures: '1', errors: '1' },
    [
      ['Writes', 'system-out'],
      ['<b>&"\\u0001[x](y){0}', 'failure'],
      ['Typo', 'error'],
    ],
  ])
  const [leak, misfit, ...others] = JSON.parse(readFileSync(sarif, 'utf8')).runs[0].results
  expect([leak.ruleId, misfit.ruleId, others]).toEqual(['unexpected-leak', 'bad-question', []])
  expect(leak.message.text).toContain('\\[x\\](y){{0}}')
  expect(leak.codeFlows[0].threadFlows[0].locations).toHaveLength(4)
  expect(misfit.locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: expect.stringMatching(/my%20audit.suite$/) },
    region: { startLine: 6, startColumn: 1, endLine: 6, endColumn: 11 },
  })
})

test('bad usage is refused before anything is asked or written', () => {
  const suite = scratchFile('a.suite', HOLDS)
  const cases: [string[], string][] = [
    [['--suite', suite], 'Name the policy'],
    [[PAYROLL, '--suite', suite, '--leak', 'x'], 'cannot be used with'],
    [[PAYROLL, '--suite', suite, '--junit', suite], 'is named twice'],
    [[PAYROLL, '--junit', 'x.xml'], 'need --suite'],
    [[scratchFile('bad.acm', 'model M\nset'), '--suite', suite], 'bad.acm:2'],
  ]
  for (const [args, message] of cases) {
    expect(leakpath('check', ...args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    })
  }
})

test('the example in the manual passes, and --project records it in an open workbench', async () => {
  const [, example] = /```suite\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/ci.md'), 'utf8')) ?? []
  const { call, db, ask } = startWorkbench()
  const policy = samplePath('selinux/webshop.33')
  const run = leakpath('check', policy, '--suite', scratchFile('a.suite', example), '--project', 'CI', '--db', db)
  expect(run).toMatchObject({ status: 0 })
  const [{ id: projectId, standing }] = await call('projects.list', {})
  expect(standing).toMatchObject({ met: 3, unasked: 0 })

  const [{ run: recorded, question }] = await call('questions.list', { projectId })
  const reached = Object.keys(leakpath('reach', policy, '--from', String(question.from), '--json').json().reached)
  expect(recorded).toMatchObject({ origin: 'command-line', reachableTypes: reached.length })
  const { id: runId } = await ask(Number(recorded?.revisionId), question)
  await expect
    .poll(async () => (await call('runs.get', { runId })).reachableTypes, { timeout: 30_000 })
    .toBe(reached.length)
})
