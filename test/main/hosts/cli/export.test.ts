import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { leakpath, scratchFile, scratchFolder } from '../../../support/cli'
import { fixtureText } from '../../../support/models'
import { PddlTask } from '../../../support/pddl'

const ARBAC = 'Roles A B C; Users u; UA <u,A>; CR; CA <A,TRUE,B> <B,A,C>; Goal C;'

function exported(format) {
  const out = join(scratchFolder(), 'new folder')
  return leakpath('export', scratchFile('shop.arbac', ARBAC), '--format', format, '--out', out, '--json').json().files
}

test('an ARBAC policy becomes a model with the same witness', () => {
  const { witness } = leakpath('check', ...exported('acm'), '--json').json()
  expect(witness.map(({ command }) => command)).toEqual(['assign_B_1', 'assign_C_2'])
})

test('PDDL has a plan as long as the witness', () => {
  const task = new PddlTask(...exported('pddl').map((path) => readFileSync(path, 'utf8')))
  const afterOne = task.successors(task.start)
  expect(afterOne.some((state) => task.isGoal(state))).toBe(false)
  expect(afterOne.flatMap((state) => task.successors(state)).some((state) => task.isGoal(state))).toBe(true)
})

test('DOT marks the witness', () => {
  expect(readFileSync(exported('dot')[0], 'utf8')).toMatch(/^digraph.*assign_C_2[^\n]*step 2/s)
})

test('the input is never overwritten', () => {
  const path = scratchFile('hru.acm', fixtureText('hru'))
  expect(leakpath('export', path, '--format', 'acm', '--out', dirname(path)).status).toBe(2)
  expect(readFileSync(path, 'utf8')).toBe(fixtureText('hru'))
})
