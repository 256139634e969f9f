import { expect, test } from 'vitest'
import { splitAtConstraints } from '../../../../src/shared/families/selinux/notes'

test('the constraints that a note quotes are told from its words', () => {
  const [plain, mls] = ['constrain process transition (u1 == u2);', 'mlsconstrain file { read } (l1 dom l2);']
  const pieces = splitAtConstraints(`no role; a constraint denies a: ${plain}; a constraint denies b: ${mls}`)
  expect(pieces).toEqual(['no role; a constraint denies a:', plain, 'a constraint denies b:', mls, ''])
})
