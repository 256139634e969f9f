import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { junitXml } from '../../../../src/main/hosts/cli/ci/junit'
import { leakpath, scratchFile, scratchFolder } from '../../../support/cli'
import { needProgram } from '../../../support/needs'
import { samplePath } from '../../../support/workbench'

function scan(policy: string[], suite: string, ...flags: string[]) {
  const sarif = join(scratchFolder(), 'out.sarif')
  const run = leakpath('check', ...policy, '--suite', scratchFile('a.suite', suite), '--sarif', sarif, ...flags)
  expect(run.status, run.stderr).toBe(1)
  return JSON.parse(readFileSync(sarif, 'utf8')).runs[0]
}

function lineAt({ physicalLocation: { artifactLocation, region } }) {
  const path = artifactLocation.uri.startsWith('file:') ? fileURLToPath(artifactLocation.uri) : artifactLocation.uri
  expect(region.endLine).toBe(region.startLine)
  const line = readFileSync(path, 'utf8').split(/\r?\n/)[region.startLine - 1]
  return { line: line.trim(), marked: line.slice(region.startColumn - 1, region.endColumn - 1) }
}

const marked = ({ results }) => results.map(({ locations }) => lineAt(locations[0]).marked)

const fingerprintsIn = ({ results }, key = 'primaryLocationLineHash') =>
  results.map(({ partialFingerprints }) => partialFingerprints[key])

test('the findings of a compiled policy stand at one line, and each has a fingerprint of its own', () => {
  const sarif = join(scratchFolder(), 'out.sarif')
  leakpath('audit', samplePath('selinux/webshop.33'), '--sarif', sarif)
  const [run] = JSON.parse(readFileSync(sarif, 'utf8')).runs
  expect(run.results.length).toBeGreaterThan(2)
  expect(new Set(fingerprintsIn(run)).size).toBe(run.results.length)
})

test('so do questions that share a rule, and each keeps it when another goes', () => {
  const policy = [samplePath('kubernetes/shop.yaml')]
  const [bot, runner] = ['shop/release-bot', 'ci/runner'].map(
    (to) => `safe: ${to}\n from shop/storefront\n reach ${to}\n`,
  )
  for (const flags of [[], ['--sarif-per-rule']]) {
    const all = scan(policy, `${bot}${runner}${runner.replace('safe:', 'safe: Again')}`, ...flags)
    for (const key of ['primaryLocationLineHash', 'question/v1'])
      expect(new Set(fingerprintsIn(all, key)).size).toBe(all.results.length)
    const alone = fingerprintsIn(scan(policy, runner, ...flags))
    expect(fingerprintsIn(all).slice(-2 * alone.length, -alone.length)).toEqual(alone)
  }
})

test('a leak in a model stands at a fact, with its steps at their rules and all that GitHub requires', () => {
  const { results, tool } = scan([samplePath('payroll.acm')], 'safe:\n leak internReadsSalaries')
  expect(results).toHaveLength(1)
  const [{ locations, relatedLocations, codeFlows, partialFingerprints }] = results
  expect(lineAt(locations[0]).line).toMatch(/^acm\((developer|payrollJob), /)
  expect(relatedLocations.map((each) => lineAt(each).marked)).toContain(
    'command forward(controller: S, job: S, o: O) {',
  )
  const lines = codeFlows[0].threadFlows[0].locations.map(({ location }) => lineAt(location).line)
  expect(new Set(lines).size).toBe(4)
  expect(partialFingerprints.primaryLocationLineHash).toMatch(/^[0-9a-f]+:1$/)
  for (const { shortDescription, fullDescription, help } of tool.driver.rules)
    expect([shortDescription.text, fullDescription.text, help.text].every(Boolean)).toBe(true)
})

test('an alert keeps its fingerprint when lines are added above it', () => {
  const text = readFileSync(samplePath('payroll.acm'), 'utf8')
  const [before, after] = [text, `// One\n// Two\n${text}`].map(
    (each) => scan([scratchFile('p.acm', each)], 'safe:\n leak internReadsSalaries').results[0],
  )
  expect(after.partialFingerprints).toEqual(before.partialFingerprints)
  const line = ({ locations }) => locations[0].physicalLocation.region.startLine
  expect(line(after)).toBe(line(before) + 2)
})

test('--sarif-per-rule marks each entry of an ARBAC witness, and no comment', () => {
  const policy = scratchFile(
    'p.arbac',
    [
      'Roles Boss Clerk Temp Root;',
      'Users ann bob;',
      '// CA <Boss,Clerk&-Temp,Root>',
      'UA <ann,Boss>',
      '   <bob, Clerk> <bob,Temp>;',
      'CR <Boss,Clerk>',
      '   <Boss,Temp>;',
      'CA <Boss, -Temp & Clerk, Root>;',
      'Goal Root;',
    ].join('\r\n'),
  )
  expect(marked(scan([policy], 'safe:', '--sarif-per-rule')).sort()).toEqual([
    '<Boss, -Temp & Clerk, Root>',
    '<Boss,Temp>',
    '<ann,Boss>',
    expect.stringMatching(/^<bob,/),
  ])
})

const SHOP = 'safe: Shop\n from web_u:web_r:webshop_t:s0\n reach sysadm_t'

test('a rule of CIL is found through macros and attributes', (context) => {
  needProgram(context, 'secilc')
  expect(marked(scan([samplePath('selinux/webshop.cil')], SHOP, '--sarif-per-rule'))).toEqual(
    expect.arrayContaining([
      '(call runs (webshop_t plugin_exec_t plugin_t))',
      '(call runs (plugin_t deploy_exec_t deploy_t))',
      '(allow deploy_t self (process (setexec)))',
      '(allow deploy_t admin_domain (process (transition)))',
      '(roleallow web_r sysadm_r)',
    ]),
  )
})

test('a compiled policy has no lines, so its leak stands at the question', () => {
  expect(marked(scan([samplePath('selinux/webshop.33')], SHOP))).toEqual(['safe: Shop'])
})

test('test cases of one name are told apart', () => {
  const cases = ['same', 'same', 'same (2)', 'other', 'same'].map((name) => ({ name, milliseconds: 0, details: '' }))
  const names = [...junitXml('a.suite', [], cases).matchAll(/<testcase name="(.*?)"/g)].map(([, name]) => name)
  expect(names).toEqual(['same', 'same (3)', 'same (2)', 'other', 'same (4)'])
})
