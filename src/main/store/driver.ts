import { createRequire } from 'node:module'
import type BetterSqlite3 from 'better-sqlite3'
import { InputError } from '../../shared/api/input-error'

export type Driver = typeof BetterSqlite3

/** Version 13 brings its binaries. They need Node-API 10, which Electron and Node 22.14 have, and crash Node 20. */
const PREBUILT = 'better-sqlite3'
/** Version 12, which is built for the machine when it is installed. */
const OLDER = 'better-sqlite3-node20'
const BUILD_IT =
  'install Leakpath again under this Node, with Python, make, a C++20 compiler and install scripts allowed'

function advice(canUsePrebuilt: boolean, reason: string): string {
  if (!canUsePrebuilt) return `Use Node 22.14 or later, or ${BUILD_IT}.`
  if (!/GLIBC(XX)?_[\d.]+' not found/.test(reason)) return 'Install Leakpath again.'
  const cause = 'Its binary needs glibc 2.34 and the libstdc++ of GCC 11, as in RHEL 9, Debian 12 and Ubuntu 22.04.'
  if (process.versions.electron) return `${cause} On this system, use \`leakpath serve\` under Node.`
  return `${cause} To build one for this system, ${BUILD_IT} (on RHEL 8, from gcc-toolset).`
}

/** The first driver that loads here. */
export function loadDriver(
  load: (name: string) => Driver = createRequire(__filename),
  canUsePrebuilt = Number(process.versions.napi) >= 10,
): Driver {
  let cause: Error | undefined
  for (const name of canUsePrebuilt ? [PREBUILT, OLDER] : [OLDER]) {
    try {
      const driver = load(name)
      // The native part is loaded at first use. It may never have been compiled, or for another Node.
      new driver(':memory:').close()
      return driver
    } catch (error) {
      cause ??= error as Error
    }
  }
  const reason = String(cause?.message).replace(/(\. Tried:)?\n.*/s, '')
  const message = `The SQLite driver does not load on Node ${process.versions.node} (${reason}).`
  throw new InputError(`${message} ${advice(canUsePrebuilt, reason)}`, { cause })
}
