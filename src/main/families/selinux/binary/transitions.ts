import { readBitmap, skipBitmap } from './bitmap'
import type { Cursor } from './cursor'
import { readRange, skipRange } from './levels'
import type { NameTransition, PolicyDb, RangeTransition, RoleTransition, StoredRange, Symbols } from './policy-db'
import { VERSION } from './versions'

export function readRoleTransitions(
  cursor: Cursor,
  { roles, types, classes }: Symbols,
  version: number,
): RoleTransition[] {
  cursor.section = 'role transitions'
  const process = classes.byName.get('process')?.value ?? 0
  return Array.from({ length: cursor.count(12) }, () => ({
    source: cursor.value('role', roles.size),
    target: cursor.value('type', types.size),
    role: cursor.value('role', roles.size),
    objectClass: version >= VERSION.roleTransitionClass ? cursor.value('class', classes.size) : process,
  }))
}

export function readRoleAllows(cursor: Cursor, { roles }: Symbols): PolicyDb['roleAllows'] {
  cursor.section = 'role allow rules'
  return Array.from({ length: cursor.count(8) }, () => ({
    from: cursor.value('role', roles.size),
    to: cursor.value('role', roles.size),
  }))
}

/** Only the rule search wants these, and there can be hundreds of thousands: they are decoded on demand. */
export function skipNameTransitions(cursor: Cursor, version: number): PolicyDb['nameTransitions'] {
  if (version < VERSION.nameTransitions) return () => []
  cursor.section = 'file name transitions'
  const start = cursor.at
  const grouped = version >= VERSION.groupedNameTransitions
  for (let left = cursor.count(16); left > 0; left--) {
    cursor.skip(cursor.u32() + (grouped ? 8 : 16))
    for (let results = grouped ? cursor.count(16) : 0; results > 0; results--) {
      skipBitmap(cursor)
      cursor.skip(4)
    }
  }
  return () => decodeNameTransitions(cursor.fork(start), grouped)
}

function* decodeNameTransitions(cursor: Cursor, grouped: boolean): Iterable<NameTransition> {
  cursor.section = 'file name transitions'
  for (let left = cursor.u32(); left > 0; left--) {
    const name = cursor.name(cursor.u32())
    if (!grouped) {
      yield { name, sources: [cursor.u32()], target: cursor.u32(), objectClass: cursor.u32(), type: cursor.u32() }
      continue
    }
    const target = cursor.u32()
    const objectClass = cursor.u32()
    for (let results = cursor.u32(); results > 0; results--) {
      yield { name, target, objectClass, sources: readBitmap(cursor).values(), type: cursor.u32() }
    }
  }
}

export function skipRangeTransitions(
  cursor: Cursor,
  { classes }: Symbols,
  version: number,
): PolicyDb['rangeTransitions'] {
  if (version < VERSION.mls) return () => []
  const onlyClass = version >= VERSION.rangeTransitionClass ? undefined : (classes.byName.get('process')?.value ?? 0)
  cursor.section = 'range transitions'
  const start = cursor.at
  for (let left = cursor.count(28); left > 0; left--) {
    cursor.skip(onlyClass === undefined ? 12 : 8)
    skipRange(cursor)
  }
  let decoded: RangeTransition[] | undefined
  return () => {
    decoded ??= decodeRangeTransitions(cursor.fork(start), onlyClass)
    return decoded
  }
}

function decodeRangeTransitions(cursor: Cursor, onlyClass: number | undefined): RangeTransition[] {
  const known = new Map<string, StoredRange>()
  const sharedRange = (): StoredRange => {
    const start = cursor.at
    skipRange(cursor)
    const key = cursor.keySince(start)
    const range = known.get(key) ?? readRange(cursor.fork(start))
    known.set(key, range)
    return range
  }
  return Array.from({ length: cursor.u32() }, () => ({
    source: cursor.u32(),
    target: cursor.u32(),
    objectClass: onlyClass ?? cursor.u32(),
    range: sharedRange(),
  }))
}
