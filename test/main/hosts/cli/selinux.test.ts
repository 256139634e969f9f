import { expect, test } from 'vitest'
import { leakpath } from '../../../support/cli'
import { needDebianPolicy } from '../../../support/needs'

test('check prints each transition with its rules', (context) => {
  const question = ['--from', 'user_t', '--reach', 'sysadm_t', '--semantics', 'types']
  const { status, stdout } = leakpath('check', needDebianPolicy(context), ...question)
  expect(status).toBe(1)
  expect(stdout).toMatch(/Witness \(2 steps.*1\. .*because +allow .*2\. .*sysadm_t.*because +allow /s)
})

test('reach lists types by their distance, in both directions', (context) => {
  const policy = needDebianPolicy(context)
  const forward = leakpath('reach', policy, '--from', 'user_t', '--semantics', 'types', '--json')
  expect([forward.status, forward.json().reached.sysadm_t, forward.json().reached.user_t]).toEqual([0, 2, undefined])
  const { stdout } = leakpath('reach', policy, '--to', 'sysadm_t', '--semantics', 'types')
  expect(stdout).toMatch(/In 2 steps \(\d+\)\n( {2}\S+\n)* {2}user_t\n/)
})

test('info names the kind and counts the types', (context) => {
  expect(leakpath('info', needDebianPolicy(context)).stdout).toMatch(/^SELinux policy, version 33\n.* types +\d{4}\n/s)
})
