import { join } from 'node:path'
import { expect, test } from 'vitest'
import { leakpath } from '../../../support/cli'
import { ROOT } from '../../../support/needs'

const HRU = join(ROOT, 'test/fixtures/models/hru.acm')

test.each([
  [['--leak', 'a', '--leak', 'b'], '--leak takes one value'],
  [['--timeout', '5', '--timeout', '9'], '--timeout takes one value'],
  [['--strategy', 'auto', '--strategy=depsearch'], '--strategy takes one value'],
  [['--bool', 'a=on', '--bool', 'a=off'], 'both on and off'],
])('%j is a usage error', (flags, message) => {
  expect(leakpath('check', HRU, ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
})
