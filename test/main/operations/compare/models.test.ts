import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { align } from '../../../../src/main/operations/compare/answers'
import { comparePolicies } from '../../../../src/main/operations/compare/compare'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import type { Comparison } from '../../../../src/shared/api/comparison'
import { DEFAULT_OPTIONS, type RunOptions } from '../../../../src/shared/api/question'
import { ROOT } from '../../../support/needs'
import { samplePath } from '../../../support/workbench'

const TEMPLATES = join(ROOT, 'resources/templates')
const PAYROLL = readFileSync(samplePath('payroll.acm'), 'utf8')
const CLINIC = `Roles Admin Staff Doctor Payer ; Users ann bob ; UA <ann,Admin> <bob,Staff> ;
  CR <Admin,Doctor> ; CA <Admin,TRUE,Doctor> <Admin,Doctor&-Staff&-Admin,Payer> ; Goal Payer ;`

async function compare(older: string, newer: string, options: Partial<RunOptions> = {}) {
  const side = async (name: string, text: string) => ({
    name,
    policy: await openPolicy([{ name, bytes: Buffer.from(text) }]),
  })
  const sides = { older: await side('old', older), newer: await side('new', newer) }
  return comparePolicies(sides, {}, { ...DEFAULT_OPTIONS, ...options }, { maxRules: 100, graph: true })
}

function explaining({ changes }: Comparison) {
  return changes?.listed.filter(({ explains }) => explains).map(({ op, text }) => `${op} ${text}`)
}

test.for(readdirSync(TEMPLATES).filter((name) => name.endsWith('-flawed.acm')))(
  '%s is explained by the line that its comments mark',
  { timeout: 100_000 },
  async (name) => {
    const [mended, flawed] = [name.replace('flawed', 'mended'), name].map((each) =>
      readFileSync(join(TEMPLATES, each), 'utf8'),
    )
    const comparison = await compare(mended, flawed)
    expect(comparison.outcome).toBe('opened')
    expect(explaining(comparison)?.join('\n')).toMatch(/the (flaw|mend)/)
    expect(explaining(comparison)?.length).toBeLessThan(5)
  },
)

test('changes that no witness relies on are listed, but explain nothing', async () => {
  const older = PAYROLL.replace('acm(payrollJob, salaries) = { own }', '').replace(
    '(intern, handbook) = { read }',
    '(intern, handbook) = { read, own }',
  )
  const comparison = await compare(older, PAYROLL.replaceAll('\n', '\r\n').replace('// An owner lets', '// Owners let'))
  expect(comparison).toMatchObject({ gained: ['internReadsSalaries'], lost: [], changes: { added: 3, removed: 2 } })
  expect(explaining(comparison)).toEqual(['added acm(payrollJob, salaries) = { own }'])
})

test('a leak that is deleted or reworded is not passed off as mended', async () => {
  const unasked = { outcome: 'same', lost: [], unasked: ['internReadsSalaries'] }
  expect(await compare(PAYROLL, PAYROLL.replace(/leak internReads[^}]*\}/, ''))).toMatchObject(unasked)
  const reworded = await compare(
    PAYROLL,
    PAYROLL.replace('  read in acm(intern, salaries)', '  own in acm(intern, salaries)'),
  )
  expect(reworded).toMatchObject(unasked)
  expect(reworded.notes.join()).toContain('not the same question')
})

test('without verdicts, nothing is gained, lost or called the same', async () => {
  const comparison = await compare(PAYROLL, PAYROLL, { maxMemoryMb: 1 })
  expect(comparison).toMatchObject({ outcome: 'unknown', gained: [], lost: [] })
  expect(comparison.undecided).toContain('internReadsSalaries')
})

test.for([
  [
    'a weaker condition',
    'Doctor&-Staff&-Admin',
    '-Admin&Doctor',
    ['removed CA <Admin,Doctor&-Staff&-Admin,Payer>', 'added CA <Admin,-Admin&Doctor,Payer>'],
  ],
  ['a new way to revoke', 'CR ', 'CR <Admin,Payer> <Admin,Staff> ', ['added CR <Admin,Staff>']],
  ['a role that a user has lost', '<bob,Staff>', '', ['removed UA <bob,Staff>']],
] as const)('ARBAC: %s', async ([, before, after, expected]) => {
  const comparison = await compare(CLINIC, CLINIC.replace(before, after))
  expect([comparison.gained, explaining(comparison)]).toEqual([['goal'], expected])
})

test('ARBAC: the order of rules and of conditions is no change', async () => {
  const open = CLINIC.replace('<bob,Staff>', '')
  const { changes, answers } = await compare(
    open,
    open.replace(/CA (\S+) \S+/, 'CA <Admin,-Admin&-Staff&Doctor,Payer> $1'),
  )
  expect(changes).toEqual({ added: 0, removed: 0, listed: [] })
  expect(answers[0].graph?.edges.filter(({ change }) => change)).toEqual([])
})

test('witnesses are aligned on their common steps', () => {
  const witness = (commands: string) =>
    [...commands].map((command) => ({ command, args: {}, changes: [], because: [] }))
  const rows = align(witness('abxcd'), witness('bYZc')).map(
    ({ older, newer, isSame }) => `${older ?? '-'}${isSame ? '=' : '|'}${newer ?? '-'}`,
  )
  expect(rows).toEqual(['0|-', '1=0', '2|1', '-|2', '3=3', '4|-'])
})

test('a flip is marked in the graph from the step that the safe side refuses', async () => {
  const mended = PAYROLL.replace('acm(payrollJob, salaries) = { own }', '')
  for (const [older, newer, change] of [
    [mended, PAYROLL, 'gained'],
    [PAYROLL, mended, 'lost'],
  ]) {
    const { nodes = [], edges = [] } = (await compare(older, newer)).answers[0].graph ?? {}
    const marked = edges.filter((edge) => edge.onWitness && edge.change === change)
    const ends = new Set(marked.map(({ to }) => nodes.find(({ id }) => id === to)?.title))
    expect([...ends].sort()).toEqual(['forward', 'internReadsSalaries', 'open'])
  }
})
