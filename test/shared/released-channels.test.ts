import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { findChannel } from '../../src/shared/api/channels'
import { ROOT } from '../support/needs'

test('every released channel still answers to its name', () => {
  const names = readFileSync(join(ROOT, 'test/fixtures/released/channels.txt'), 'utf8').trim().split('\n')
  expect(names).toHaveLength(70)
  expect(names.filter((name) => !findChannel(name))).toEqual([])
})
