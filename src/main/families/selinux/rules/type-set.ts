const SLAB_WORDS = 1 << 14
let slab = new Int32Array(0)

/** Thousands of sets are made for a question, and a buffer of its own for each would cost more than filling it. */
function allocate(length: number): Int32Array {
  if (slab.length < length) slab = new Int32Array(SLAB_WORDS)
  const words = slab.subarray(0, length)
  slab = slab.subarray(length)
  return words
}

export function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555)
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

/** A set of type values, as bits. */
export class TypeSet {
  private readonly words: Int32Array
  private listed?: number[]
  private counted?: number

  constructor(highest: number, values: Iterable<number> = []) {
    this.words = allocate((highest >> 5) + 1)
    for (const value of values) this.add(value)
  }

  get size(): number {
    this.counted ??= this.words.reduce((count, word) => (word === 0 ? count : count + bitCount(word)), 0)
    return this.counted
  }

  has(value: number): boolean {
    return ((this.words[value >> 5] as number) & (1 << value)) !== 0
  }

  add(value: number): void {
    this.words[value >> 5] = (this.words[value >> 5] as number) | (1 << value)
    this.listed = this.counted = undefined
  }

  addAll(other: TypeSet): void {
    const { words } = this
    for (let at = 0; at < words.length; at++) words[at] = (words[at] as number) | (other.words[at] as number)
    this.listed = this.counted = undefined
  }

  values(): readonly number[] {
    this.listed ??= this.shared(this)
    return this.listed
  }

  /** The values that are in both sets, in order. */
  shared(other: TypeSet): number[] {
    const values: number[] = []
    for (let at = 0; at < this.words.length; at++) {
      for (let word = (this.words[at] as number) & (other.words[at] as number); word !== 0; word &= word - 1) {
        values.push(at * 32 + 31 - Math.clz32(word & -word))
      }
    }
    return values
  }
}
