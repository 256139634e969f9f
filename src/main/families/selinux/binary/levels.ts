import { Bitmap, readBitmap, skipBitmap } from './bitmap'
import type { Cursor } from './cursor'
import type { StoredLevel, StoredRange } from './policy-db'

const NO_LEVEL: StoredLevel = { sensitivity: 0, categories: Bitmap.of([]) }
/** For a version without MLS. Later ones store just this where MLS is off. */
export const NO_RANGE: StoredRange = { low: NO_LEVEL, high: NO_LEVEL }

export function readLevel(cursor: Cursor): StoredLevel {
  return { sensitivity: cursor.u32(), categories: readBitmap(cursor) }
}

/** A range whose two levels are equal is stored as one. */
export function readRange(cursor: Cursor): StoredRange {
  const levels = readLevelCount(cursor)
  const lowSensitivity = cursor.u32()
  const highSensitivity = levels === 2 ? cursor.u32() : lowSensitivity
  const low = { sensitivity: lowSensitivity, categories: readBitmap(cursor) }
  return { low, high: levels === 2 ? { sensitivity: highSensitivity, categories: readBitmap(cursor) } : low }
}

export function skipRange(cursor: Cursor): void {
  const levels = readLevelCount(cursor)
  cursor.skip(levels * 4)
  skipBitmap(cursor)
  if (levels === 2) skipBitmap(cursor)
}

function readLevelCount(cursor: Cursor): number {
  const levels = cursor.u32()
  return levels === 1 || levels === 2 ? levels : cursor.fail(`a range has ${levels} levels`)
}
