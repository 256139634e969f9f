import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { leakpath, scratchFile, scratchFolder } from '../../../support/cli'
import { samplePath } from '../../../support/workbench'

const SLOW = { timeout: 200_000 }
const PAYROLL = samplePath('payroll.acm')
const WEBSHOP = samplePath('selinux/webshop.33')
const payroll = readFileSync(PAYROLL, 'utf8')
const mended = () => scratchFile('mended.acm', payroll.replace('{ own, write }', '{ write }'))

test('diff exits with 1 for a gain, 0 for a loss, 3 when unknown and 2 for bad input', SLOW, () => {
  const opened = leakpath('diff', dirname(mended()), PAYROLL, '--json')
  expect([opened.status, opened.json().gained, opened.json().lost]).toEqual([1, ['internReadsSalaries'], []])
  const closed = leakpath('diff', PAYROLL, mended())
  expect([closed.status, closed.stdout]).toEqual([
    0,
    expect.stringMatching(/^CLOSED[\s\S]*\+ acm\(developer, nightlyScript\) = \{ write \}/),
  ])
  expect(leakpath('diff', PAYROLL, PAYROLL, '--max-memory', '1').status).toBe(3)
  expect(leakpath('diff', PAYROLL, WEBSHOP)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot be compared'),
  })
  expect(leakpath('diff', WEBSHOP, WEBSHOP, '--from', 'no_t')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('webshop.33: '),
  })
})

test('the flags that repair prints make check say safe', SLOW, () => {
  const question = [WEBSHOP, '--from', 'webshop_t', '--reach', 'sysadm_t']
  const { status, stdout } = leakpath('repair', ...question)
  const flags = /Try it: (.*)/.exec(stdout)?.[1].match(/'[^']*'|\S+/g) ?? []
  expect([status, leakpath('check', ...question).status]).toEqual([0, 1])
  expect(leakpath('check', ...question, ...flags.map((each) => each.replaceAll("'", ''))).status).toBe(0)
})

test('repair exits with 1 where nothing can be cut, and 3 without a verdict', SLOW, () => {
  const hopeless = scratchFile('m.acm', 'model M set A state { A = { a } } leak l { a in A }')
  expect(leakpath('repair', hopeless)).toMatchObject({ status: 1, stdout: expect.stringMatching(/^NO FIX/) })
  expect(leakpath('repair', PAYROLL, '--leak', 'internReadsSalaries', '--max-memory', '1').status).toBe(3)
})

test('names stay text in every form of report', SLOW, () => {
  const hostile = (text: string) => text.replaceAll('salaries', '"<img onerror=x>"').replaceAll('forward', '"=cmd()"')
  const [older, newer] = [readFileSync(mended(), 'utf8'), payroll].map((text) => scratchFile('<b>.acm', hostile(text)))
  const folder = scratchFolder()
  const reports = (stem: string) =>
    ['html', 'svg', 'csv', 'png'].flatMap((form) => ['--report', join(folder, `${stem}.${form}`)])
  expect(leakpath('check', newer, '--leak', 'internReadsSalaries', ...reports('run')).status).toBe(1)
  expect(leakpath('diff', older, newer, ...reports('diff')).status).toBe(1)
  expect(readdirSync(folder)).toContain('diff-changes.csv')
  for (const name of ['run.html', 'run.svg', 'diff.html', 'diff.svg']) {
    const text = readFileSync(join(folder, name), 'utf8')
    expect(text).toContain('&lt;img onerror=x&gt;')
    expect(text).not.toMatch(/<img|<script|<b>\.acm/)
  }
  expect(readFileSync(join(folder, 'run.csv'), 'utf8')).toContain(",'=cmd(),")
  expect(readFileSync(join(folder, 'run.png')).subarray(1, 4).toString()).toBe('PNG')
})

test('a report is refused before the run if it cannot be written, and never replaces an input', SLOW, () => {
  const input = scratchFile('model.html', payroll)
  const refusals = [
    ['r.pdf', 'must end in'],
    [join(input, '../none/r.html'), 'does not exist'],
    [input, 'is an input'],
  ]
  for (const [path, reason] of refusals) {
    const run = leakpath('check', input, '--leak', 'internReadsSalaries', '--report', path)
    expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(reason) })
  }
})
