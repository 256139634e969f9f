import { Bitmap, skipBitmap } from './bitmap'
import type { Cursor } from './cursor'
import type { PolicyDb, Symbols } from './policy-db'
import { VERSION } from './versions'

/** The last section: a bitmap of attributes for each type. Each is decoded when it is needed. */
export function readAttributeMap(
  cursor: Cursor,
  types: Symbols['types'],
  version: number,
): Pick<PolicyDb, 'keysOf' | 'listMembers'> {
  cursor.section = 'attributes of types'
  const starts = new Uint32Array(types.size + 1)
  const ends = new Uint32Array(types.size + 1)
  for (let type = 1; type <= types.size && version >= VERSION.attributesInRules; type++) {
    starts[type] = skipBitmap(cursor)
    ends[type] = cursor.at
  }
  const decode = (type: number): number[] => new Bitmap(cursor.view, starts[type] ?? 0, ends[type] ?? 0).values()
  const decoded = new Map<number, number[]>()
  return {
    keysOf(type) {
      let keys = decoded.get(type)
      if (!keys) {
        keys = decode(type)
        if (!keys.includes(type)) keys.unshift(type)
        decoded.set(type, keys)
      }
      return keys
    },
    listMembers() {
      const members = types.byValue.map((type): number[] | undefined => (type?.isAttribute ? [] : undefined))
      for (let type = 1; type <= types.size; type++) {
        if (members[type] || !types.byValue[type]) continue
        const keys = decode(type)
        for (let at = 0; at < keys.length; at++) members[keys[at] as number]?.push(type)
      }
      return members
    },
  }
}
