import { ANY, type Row } from './atoms'

export function mix(hash: number, value: number): number {
  const product = Math.imul(Math.imul(hash, 31) ^ value, 0x5bd1e995)
  return product ^ (product >>> 15)
}

export function hashRow(row: Row): number {
  let hash = 0x2f0b4a87
  for (let column = 0; column < row.length; column++) hash = mix(hash, row[column] as number)
  return hash
}

export function sameRow(first: Row, second: Row): boolean {
  if (first.length !== second.length) return false
  for (let column = 0; column < first.length; column++) if (first[column] !== second[column]) return false
  return true
}

/** Whether the row has the pattern's atoms wherever the pattern has no gap. */
export function matches(row: Row, pattern: Row): boolean {
  for (let column = 0; column < pattern.length; column++) {
    if (pattern[column] !== ANY && pattern[column] !== row[column]) return false
  }
  return true
}

/** A hash table of items by their `row`. A `Map` would need a string for each key, at several times the cost. */
export class RowMap<Item extends { readonly row: Row }> {
  private slots: (Item | undefined)[] = new Array(8).fill(undefined)
  size = 0

  get(row: Row): Item | undefined {
    const { slots } = this
    const mask = slots.length - 1
    for (let at = hashRow(row) & mask; ; at = (at + 1) & mask) {
      const item = slots[at]
      if (item === undefined || sameRow(item.row, row)) return item
    }
  }

  /** The row must not be there yet, and must never change. */
  add(item: Item): Item {
    if (++this.size * 2 > this.slots.length) {
      const old = this.slots
      this.slots = new Array(old.length * 4).fill(undefined)
      for (const each of old) if (each !== undefined) this.place(each)
    }
    this.place(item)
    return item
  }

  values(): Item[] {
    return this.slots.filter((item) => item !== undefined)
  }

  private place(item: Item): void {
    const { slots } = this
    const mask = slots.length - 1
    let at = hashRow(item.row) & mask
    while (slots[at] !== undefined) at = (at + 1) & mask
    slots[at] = item
  }
}
