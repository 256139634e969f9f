import { join } from 'node:path'
import { expect, test } from 'vitest'
import { leakpath, scratchFile } from '../../../support/cli'
import { ROOT } from '../../../support/needs'

const SELX = join(ROOT, 'test/fixtures/models/selx.acm')
const WEBSHOP = join(ROOT, 'resources/samples/selinux/webshop.33')

test('prints the ACF and the definitions, as JSON and as text', () => {
  const { status, json } = leakpath('tailor', SELX, '--json')
  expect(status).toBe(0)
  expect(json().acf.commands).toEqual(['access'])
  expect(json().acf.clauses).toContainEqual(expect.objectContaining({ text: 'cl(e) = process', dynamic: true }))
  expect(json().definitions.at(-1)).toMatchObject({
    name: '(t)-safety',
    component: 'con',
    field: 'type',
    relevant: true,
  })
  expect(leakpath('tailor', SELX).stdout).toMatch(
    /\(c\)-safety +cl +irrelevant[\s\S]*buildPredSet[\s\S]*Dependency graph/,
  )
})

test('the leak that it prints can be checked', () => {
  const { leak } = leakpath(
    'tailor',
    SELX,
    '--definition',
    'con.type',
    '--fix',
    't=staff_t',
    '--simple',
    '--json',
  ).json().heuristic
  const checked = leakpath('check', SELX, scratchFile('leak.acm', leak.text), '--leak', leak.name, '--json').json()
  expect(checked.witness.map(({ command }) => command)).toEqual(['create'])
})

test('tailors a SELinux policy', () => {
  const { definitions, heuristic } = leakpath(
    'tailor',
    WEBSHOP,
    '--from',
    'webshop_t',
    '--reach',
    'sysadm_t',
    '--json',
  ).json()
  expect(definitions).toContainEqual(expect.objectContaining({ name: '(t)-safety', relevant: true }))
  expect(heuristic.graph.nodes.map(({ title }) => title)).toContain('execve')
})

test.for([
  [['--definition', 'con.user'], 'The model has (e)-safety (E)'],
  [['--definition', 'con.type', '--fix', 't=paswd_t'], 'did you mean `passwd_t`'],
  [['--definition', 'con.type', '--fix', 'x=shell'], 'It has e, t'],
  [['--fix', 't=passwd_t'], 'refine a --definition'],
  [['--definition', 'cl', '--leak', 'passwd'], 'not both'],
])('refuses %j', ([flags, reason]) => {
  const { status, stderr } = leakpath('tailor', SELX, ...flags)
  expect([status, stderr]).toEqual([2, expect.stringContaining(reason)])
})
