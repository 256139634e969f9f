import { nameOf, type PolicyDb, type StoredLevel, type StoredRange } from '../binary/policy-db'

/** Bit n of `categories` is the category of value n + 1. Sensitivities are ordered by value. */
export interface Level {
  readonly sensitivity: number
  readonly categories: bigint
}

export interface Range {
  readonly low: Level
  readonly high: Level
}

export function levelFrom({ sensitivity, categories }: StoredLevel): Level {
  return { sensitivity, categories: categories.toBigInt() }
}

export function rangeFrom({ low, high }: StoredRange): Range {
  return { low: levelFrom(low), high: levelFrom(high) }
}

export function only(level: Level): Range {
  return { low: level, high: level }
}

export function isSubset(a: bigint, b: bigint): boolean {
  return (a & b) === a
}

export function dominates(a: Level, b: Level): boolean {
  return a.sensitivity >= b.sensitivity && isSubset(b.categories, a.categories)
}

export function contains(outer: Range, inner: Range): boolean {
  return dominates(inner.low, outer.low) && dominates(outer.high, inner.high)
}

/** Each sensitivity with all the categories that may go with it, lowest first. */
export function fullLevels(db: PolicyDb): Level[] {
  return db.sensitivities.all.map(({ value, categories }) => levelFrom({ sensitivity: value, categories }))
}

export function lowestLevel(db: PolicyDb): Level {
  return { sensitivity: db.sensitivities.all[0]?.value ?? 0, categories: 0n }
}

export function isValidLevel(db: PolicyDb, level: Level): boolean {
  const allowed = db.sensitivities.byValue[level.sensitivity]?.categories
  return allowed !== undefined && isSubset(level.categories, allowed.toBigInt())
}

export function isValidRange(db: PolicyDb, { low, high }: Range): boolean {
  return dominates(high, low) && isValidLevel(db, low) && isValidLevel(db, high)
}

/** A context has `s0-s0:c0,c1`. SETools puts spaces round the dash, and writes two neighbours as `c0.c1`. */
export function printRange(db: PolicyDb, { low, high }: Range, style: 'context' | 'rule' = 'context'): string {
  const [first, second] = [low, high].map((level) => printLevel(db, level, style))
  return first === second ? `${first}` : `${first}${style === 'rule' ? ' - ' : '-'}${second}`
}

function printLevel(db: PolicyDb, level: Level, style: 'context' | 'rule'): string {
  const bits = level.categories.toString(2)
  const runs = [...bits.matchAll(/1+/g)].reverse().map(({ 0: { length }, index }) => {
    const last = nameOf(db.categories, bits.length - index)
    const first = nameOf(db.categories, bits.length - index - length + 1)
    return length === 1 ? first : `${first}${length === 2 && style === 'context' ? ',' : '.'}${last}`
  })
  return nameOf(db.sensitivities, level.sensitivity) + (runs.length > 0 ? `:${runs.join(',')}` : '')
}
