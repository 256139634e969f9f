/** A set of type values, as bits. */
export class TypeSet {
  private readonly words: Int32Array
  private listed?: number[]

  constructor(highest: number, values: Iterable<number> = []) {
    this.words = new Int32Array((highest >> 5) + 1)
    for (const value of values) this.add(value)
  }

  has(value: number): boolean {
    return ((this.words[value >> 5] as number) & (1 << value)) !== 0
  }

  add(value: number): void {
    this.words[value >> 5] = (this.words[value >> 5] as number) | (1 << value)
    this.listed = undefined
  }

  addAll(other: TypeSet): void {
    const { words } = this
    for (let at = 0; at < words.length; at++) words[at] = (words[at] as number) | (other.words[at] as number)
    this.listed = undefined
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
