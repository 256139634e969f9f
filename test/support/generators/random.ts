export interface Random {
  /** A whole number from 0 up to but not including `limit`. */
  below(limit: number): number
  pick<T>(items: readonly T[]): T
  shuffled<T>(items: readonly T[]): T[]
}

/** A xorshift generator: the same seed gives the same text on every machine. */
export function seeded(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1
  const below = (limit: number) => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return Math.floor(((state >>> 0) / 2 ** 32) * limit)
  }
  return {
    below,
    pick: (items) => items[below(items.length)],
    shuffled(items) {
      const result = [...items]
      for (let last = result.length - 1; last > 0; last--) {
        const other = below(last + 1)
        ;[result[last], result[other]] = [result[other], result[last]]
      }
      return result
    },
  }
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index))
}

export function numbered(prefix: string, count: number) {
  return times(count, (index) => `${prefix}${index}`)
}

/** Hands out the names in random order, so that no name tells its part. */
export function dealer(random: Random, names: readonly string[]) {
  const deck = random.shuffled(names)
  return (count: number) => deck.splice(0, count)
}
