import { expect, test, vi } from 'vitest'
import { loadDriver } from '../../../src/main/store/driver'

const OLD_SYSTEM = "/lib64/libm.so.6: version `GLIBC_2.29' not found (required by prebuilds/linux-x64.node)"
const NOT_BUILT = 'Could not locate the bindings file. Tried:\n → build/better_sqlite3.node'

class Working {
  close() {}
}

function failing(message: string) {
  return class {
    constructor() {
      throw new Error(message)
    }
  }
}

function installed(prebuilt, older) {
  return vi.fn((name) => (name === 'better-sqlite3' ? prebuilt : older))
}

test('a system too old for the prebuilt driver gets the one built for it, or is told how to build one', () => {
  expect(loadDriver(installed(failing(OLD_SYSTEM), Working), true)).toBe(Working)
  const neither = installed(failing(OLD_SYSTEM), failing(NOT_BUILT))
  expect(() => loadDriver(neither, true)).toThrow(/GLIBC_2.29.*needs glibc 2.34.*compiler.*RHEL 8/)
})

test('Node 20 never loads the prebuilt driver, which would crash it', () => {
  const load = installed(Working, failing(NOT_BUILT))
  expect(() => loadDriver(load, false)).toThrow('(Could not locate the bindings file). Use Node 22.14')
  expect(load.mock.calls).toEqual([['better-sqlite3-node20']])
})
