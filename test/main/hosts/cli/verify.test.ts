import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { leakpath, scratchFile } from '../../../support/cli'
import { needDebianPolicy, ROOT } from '../../../support/needs'

const HRU = join(ROOT, 'test/fixtures/models/hru.acm')
const STEP = { command: 'delegateRead', args: { s1: 'alice', s2: 'bob', o: 'report' } }

function verify(policy, result, ...flags) {
  return leakpath('verify', policy, '--result', scratchFile('result.json', JSON.stringify(result)), ...flags)
}

describe('a model', () => {
  test('a saved result holds, until a flag takes its command away', () => {
    const saved = leakpath('check', HRU, '--json').json()
    expect(verify(HRU, saved)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^VALID/) })
    expect(verify(HRU, saved, '--exclude', 'delegateRead').status).toBe(1)
  })

  test('a bare result holds', () => {
    expect(verify(HRU, { verdict: 'unsafe', witness: [STEP] }).status).toBe(0)
  })

  test.each([
    [[STEP, { ...STEP, args: { ...STEP.args, o: 'diary' } }], 2, 'diary is not in O'],
    [[{ ...STEP, args: { ...STEP.args, s1: 'bob' } }], 1, 'read in acm(bob, report) does not hold'],
    [[{ ...STEP, changes: [{ op: 'add', component: 'acm', args: ['bob', 'report'], value: 'own' }] }], 1, 'not make'],
    [[], undefined, 'does not satisfy the leak'],
  ])('a false witness fails (%#)', (witness, failedStep, reason) => {
    const run = verify(HRU, { verdict: 'unsafe', witness, leaked: { s: 'bob', o: 'report' } }, '--json')
    expect([run.status, run.json().valid, run.json().failedStep]).toEqual([1, false, failedStep])
    expect(run.json().message).toContain(reason)
  })

  test.each([
    [{ verdict: 'safe' }, 'no witness'],
    [null, '"verdict" is missing'],
    [{ verdict: 'unsafe', witness: [{ command: 'a', args: { s: 1 } }] }, '"witness[0].args"'],
  ])('%j is bad input', (result, reason) => {
    expect(verify(HRU, result)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) })
  })
})

describe.each([
  ['types', 'user_t'],
  ['kernel', 'staff_u:staff_r:staff_t:s0'],
  ['kernel', 'staff_t'],
])('SELinux under %s from %s', (semantics, from) => {
  test('the witness holds with or without its question, but not with a false transition', (context) => {
    const policy = needDebianPolicy(context)
    const question = ['--from', from, '--reach', 'sysadm_t', '--semantics', semantics]
    const saved = leakpath('check', policy, ...question, '--json').json()
    const { verdict, witness } = saved
    expect(verify(policy, saved).status).toBe(0)
    expect(verify(policy, { verdict, witness }, ...question).status).toBe(0)
    expect(verify(policy, { verdict, witness }).status).toBe(0)
    expect(verify(policy, saved, '--reach', 'passwd_t').status).toBe(1)
    witness.at(-1).transition.via = 'bin_t'
    expect(verify(policy, saved, '--json').json()).toMatchObject({ valid: false, failedStep: witness.length })
  })
})
