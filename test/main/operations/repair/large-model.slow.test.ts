import { expect, test } from 'vitest'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { findRepair } from '../../../../src/main/operations/repair/repair'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { organisation } from '../../../support/generators/organisation'

test('the fact that makes a large model unsafe is among its choke points', async () => {
  const text = organisation({ kind: 'directory', users: 400, safe: false })
  const policy = await openPolicy([{ name: 'directory.acm', bytes: Buffer.from(text) }])
  const { fixes, chokePoints } = findRepair(policy, { leak: 'domain' }, { ...DEFAULT_OPTIONS, timeoutSeconds: 200 })
  expect(chokePoints.map(({ name }) => name)).toContain('(backup, root) in session')
  expect(fixes[0].cuts).toHaveLength(1)
}, 240_000)
