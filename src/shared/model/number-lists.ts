/** Lists of integers packed end to end, since hundreds of thousands of small arrays would keep the collector busy. */
export class NumberLists {
  /** List `i` runs from `offsets[i]` up to `offsets[i + 1]`. Both arrays have spare room at the end. */
  items: Int32Array = new Int32Array(64)
  offsets: Int32Array = new Int32Array(64)
  count = 0
  private size = 0

  /** Adds to the list that the next `close` ends. */
  push(item: number): void {
    if (this.size === this.items.length) this.items = enlarged(this.items)
    this.items[this.size++] = item
  }

  close(): void {
    if (++this.count === this.offsets.length) this.offsets = enlarged(this.offsets)
    this.offsets[this.count] = this.size
  }

  start(list: number): number {
    return this.offsets[list] as number
  }

  end(list: number): number {
    return this.offsets[list + 1] as number
  }

  item(position: number): number {
    return this.items[position] as number
  }

  /** For each number below `bound`, the lists that hold it, in order, and as often as they hold it. */
  inverted(bound: number): NumberLists {
    const next = new Int32Array(bound + 1)
    for (let at = 0; at < this.size; at++) (next[this.item(at) + 1] as number)++
    for (let item = 0; item < bound; item++) (next[item + 1] as number) += next[item] as number
    const inverse = new NumberLists()
    inverse.offsets = next.slice()
    inverse.items = new Int32Array(this.size + 1)
    inverse.count = bound
    inverse.size = this.size
    for (let list = 0, at = 0; list < this.count; list++) {
      for (const end = this.end(list); at < end; at++) inverse.items[(next[this.item(at)] as number)++] = list
    }
    return inverse
  }
}

function enlarged(numbers: Int32Array): Int32Array {
  const larger = new Int32Array(4 * numbers.length)
  larger.set(numbers)
  return larger
}
