import { expect, test } from 'vitest'
import { LEAKPATH } from '../../../../support/cli'
import { recorded, surfaceOf } from './surface'

function lost(released: string[], now: string[] = []) {
  return released.filter((each) => !now.includes(each))
}

test('every released command, flag, exit code and JSON key is still there', { timeout: 600_000 }, () => {
  const released = recorded()
  const now = surfaceOf(LEAKPATH, released.saved)
  expect(Object.keys(now.calls)).toEqual(Object.keys(released.calls))
  for (const [command, flags] of Object.entries(released.flags))
    expect.soft(lost(flags, now.flags[command]), command).toEqual([])
  for (const [call, { status, keys }] of Object.entries(released.calls))
    expect.soft([now.calls[call].status, ...lost(keys, now.calls[call].keys)].join(', '), call).toBe(String(status))
})
