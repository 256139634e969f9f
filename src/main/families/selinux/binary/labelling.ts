import type { Cursor } from './cursor'
import { readRange, skipRange } from './levels'
import type { StoredContext, Symbols } from './policy-db'
import { VERSION } from './versions'

const KERNEL_SID = 1

/** How to pass over one entry of each list of object contexts after the initial ones, in file order. */
const OBJECT_LISTS: readonly { section: string; since?: number; skipKey(cursor: Cursor): void; contexts: number }[] = [
  { section: 'file system contexts', skipKey: (cursor) => cursor.skip(cursor.u32()), contexts: 2 },
  { section: 'port contexts', skipKey: (cursor) => cursor.skip(12), contexts: 1 },
  { section: 'network interface contexts', skipKey: (cursor) => cursor.skip(cursor.u32()), contexts: 2 },
  { section: 'IPv4 node contexts', skipKey: (cursor) => cursor.skip(8), contexts: 1 },
  {
    section: 'fs_use rules',
    skipKey(cursor) {
      cursor.skip(4)
      cursor.skip(cursor.u32())
    },
    contexts: 1,
  },
  { section: 'IPv6 node contexts', skipKey: (cursor) => cursor.skip(32), contexts: 1 },
  { section: 'InfiniBand key contexts', since: VERSION.infiniband, skipKey: (cursor) => cursor.skip(16), contexts: 1 },
  {
    section: 'InfiniBand port contexts',
    since: VERSION.infiniband,
    skipKey: (cursor) => cursor.skip(cursor.u32() + 4),
    contexts: 1,
  },
]

export function objectListCount(version: number): number {
  return 1 + OBJECT_LISTS.filter(({ since = 0 }) => version >= since).length
}

/** Checks the contexts of objects, none of which bears on a transition, and returns that of the kernel. */
export function readLabelling(cursor: Cursor, symbols: Symbols, version: number): StoredContext | undefined {
  const readNames = (): Omit<StoredContext, 'range'> => ({
    user: cursor.value('user', symbols.users.size),
    role: cursor.value('role', symbols.roles.size),
    type: cursor.value('type', symbols.types.size),
  })
  const skipContext = (): void => {
    readNames()
    skipRange(cursor)
  }

  cursor.section = 'initial contexts'
  let kernel: StoredContext | undefined
  for (let left = cursor.count(32); left > 0; left--) {
    if (cursor.u32() === KERNEL_SID) kernel = { ...readNames(), range: readRange(cursor) }
    else skipContext()
  }

  for (const { section, since = 0, skipKey, contexts } of OBJECT_LISTS) {
    cursor.section = section
    for (let left = version >= since ? cursor.count(32) : 0; left > 0; left--) {
      skipKey(cursor)
      for (let each = 0; each < contexts; each++) skipContext()
    }
  }

  cursor.section = 'genfscon rules'
  for (let fileSystems = cursor.count(8); fileSystems > 0; fileSystems--) {
    cursor.skip(cursor.u32())
    for (let paths = cursor.count(32); paths > 0; paths--) {
      cursor.skip(cursor.u32() + 4)
      skipContext()
    }
  }
  return kernel
}
