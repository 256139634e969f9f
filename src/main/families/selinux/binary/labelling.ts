import type { Cursor } from './cursor'
import { NO_RANGE, readRange } from './levels'
import { type Labelling, nameOf, type ObjectLabel, type StoredContext, type Symbols } from './policy-db'
import { VERSION } from './versions'

const INITIAL_SIDS: Record<number, keyof Labelling['initialContexts']> = { 1: 'kernel', 2: 'security', 3: 'unlabeled' }
const PROTOCOLS: Record<number, string> = { 6: 'tcp', 17: 'udp', 33: 'dccp', 132: 'sctp' }
const FS_USES: Record<number, string> = { 1: 'xattr', 2: 'trans', 3: 'task' }
/** A user, a role and a type. */
const LEAST_CONTEXT_BYTES = 12

interface ObjectList {
  readonly section: string
  readonly since?: number
  /** Reads what an entry is about, and gives its statement up to the contexts. */
  subject(cursor: Cursor): string
  readonly contexts?: 2
}

/** Unlike a symbol's name, a path may hold any character. */
function text(cursor: Cursor, length: number = cursor.u32()): string {
  return Buffer.from(cursor.keySince(cursor.skip(length)), 'latin1').toString()
}

function span(cursor: Cursor): string {
  const [low, high] = [cursor.u32(), cursor.u32()]
  return low === high ? `${low}` : `${low}-${high}`
}

function ipv4(cursor: Cursor): string {
  return [0, 1, 2, 3].map(() => cursor.view.getUint8(cursor.skip(1))).join('.')
}

function ipv6(cursor: Cursor, groups = 8): string {
  return Array.from({ length: groups }, () => cursor.view.getUint16(cursor.skip(2)).toString(16)).join(':')
}

function named(names: Record<number, string>, cursor: Cursor): string {
  const number = cursor.u32()
  return names[number] ?? `${number}`
}

/** The lists of object contexts after the initial ones, in file order. */
const OBJECT_LISTS: readonly ObjectList[] = [
  { section: 'file system contexts', subject: (cursor) => `fscon ${text(cursor)}`, contexts: 2 },
  { section: 'port contexts', subject: (cursor) => `portcon ${named(PROTOCOLS, cursor)} ${span(cursor)}` },
  { section: 'network interface contexts', subject: (cursor) => `netifcon ${text(cursor)}`, contexts: 2 },
  { section: 'IPv4 node contexts', subject: (cursor) => `nodecon ${ipv4(cursor)} ${ipv4(cursor)}` },
  { section: 'fs_use rules', subject: (cursor) => `fs_use_${named(FS_USES, cursor)} ${text(cursor)}` },
  {
    section: 'IPv6 node contexts',
    since: VERSION.ipv6,
    subject: (cursor) => `nodecon ${ipv6(cursor)} ${ipv6(cursor)}`,
  },
  {
    section: 'InfiniBand key contexts',
    since: VERSION.infiniband,
    subject: (cursor) => `ibpkeycon ${ipv6(cursor, 4)}:: ${span(cursor)}`,
  },
  {
    section: 'InfiniBand port contexts',
    since: VERSION.infiniband,
    subject(cursor) {
      const [length, port] = [cursor.u32(), cursor.u32()]
      return `ibendportcon ${text(cursor, length)} ${port}`
    },
  },
]

export function objectListCount(version: number): number {
  return 1 + OBJECT_LISTS.filter(({ since = 0 }) => version >= since).length
}

export function readLabelling(cursor: Cursor, symbols: Symbols, version: number): Labelling {
  const readContext = (): StoredContext => ({
    user: cursor.value('user', symbols.users.size),
    role: cursor.value('role', symbols.roles.size),
    type: cursor.value('type', symbols.types.size),
    range: version >= VERSION.mls ? readRange(cursor) : NO_RANGE,
  })
  const labels: ObjectLabel[] = []

  cursor.section = 'initial contexts'
  const initialContexts: Labelling['initialContexts'] = {}
  for (let left = cursor.count(LEAST_CONTEXT_BYTES); left > 0; left--) {
    const number = cursor.u32()
    const [name, context] = [INITIAL_SIDS[number], readContext()]
    if (name) initialContexts[name] = context
    labels.push({ subject: `sid ${name ?? number}`, contexts: [context] })
  }

  for (const { section, since = 0, subject, contexts = 1 } of OBJECT_LISTS) {
    cursor.section = section
    for (let left = version >= since ? cursor.count(LEAST_CONTEXT_BYTES) : 0; left > 0; left--) {
      labels.push({ subject: subject(cursor), contexts: Array.from({ length: contexts }, readContext) })
    }
  }

  cursor.section = 'genfscon rules'
  const genfsTypes = new Map<string, number[]>()
  for (let fileSystems = cursor.count(8); fileSystems > 0; fileSystems--) {
    const [fileSystem, types] = [cursor.name(cursor.u32()), [] as number[]]
    genfsTypes.set(fileSystem, types)
    for (let paths = cursor.count(LEAST_CONTEXT_BYTES); paths > 0; paths--) {
      const [path, objectClass, context] = [text(cursor), cursor.u32(), readContext()]
      const only = objectClass === 0 ? '' : ` (${nameOf(symbols.classes, objectClass)})`
      types.push(context.type)
      labels.push({ subject: `genfscon ${fileSystem} ${path}${only}`, contexts: [context] })
    }
  }
  return { initialContexts, genfsTypes, labels }
}
