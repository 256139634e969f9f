import type { Cursor } from './cursor'
import { readRange, skipRange } from './levels'
import type { Labelling, StoredContext, Symbols } from './policy-db'
import { VERSION } from './versions'

const INITIAL_SIDS: Record<number, keyof Labelling['initialContexts']> = { 1: 'kernel', 2: 'security', 3: 'unlabeled' }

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

/** Checks the contexts of objects, and returns the few that bear on a step. */
export function readLabelling(cursor: Cursor, symbols: Symbols, version: number): Labelling {
  const readNames = (): Omit<StoredContext, 'range'> => ({
    user: cursor.value('user', symbols.users.size),
    role: cursor.value('role', symbols.roles.size),
    type: cursor.value('type', symbols.types.size),
  })
  const skipContext = (): { type: number } => {
    const names = readNames()
    skipRange(cursor)
    return names
  }

  cursor.section = 'initial contexts'
  const initialContexts: Labelling['initialContexts'] = {}
  for (let left = cursor.count(32); left > 0; left--) {
    const name = INITIAL_SIDS[cursor.u32()]
    if (name) initialContexts[name] = { ...readNames(), range: readRange(cursor) }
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
  const genfsTypes = new Map<string, number[]>()
  for (let fileSystems = cursor.count(8); fileSystems > 0; fileSystems--) {
    const types: number[] = []
    genfsTypes.set(cursor.name(cursor.u32()), types)
    for (let paths = cursor.count(32); paths > 0; paths--) {
      cursor.skip(cursor.u32() + 4)
      types.push(skipContext().type)
    }
  }
  return { initialContexts, genfsTypes }
}
