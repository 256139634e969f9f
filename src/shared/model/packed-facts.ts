import { FactList, type Pattern, type Row } from './facts'

/** A gap in a pattern of numbers. */
export const GAP = -1

/** Names by their numbers, and the other way round. */
export interface Numbering {
  readonly names: readonly string[]
  readonly numbers: ReadonlyMap<string, number>
}

/** The rows' positions, sorted by some columns. Those with the number `n` in the first start at `starts[n]`. */
interface Order {
  readonly columns: readonly number[]
  readonly positions: Int32Array
  readonly starts: Int32Array
}

const SLOTS_PER_ROW = 1.5
const NO_POSITIONS = new Int32Array()

/** A large table as numbers in one array, at four bytes a cell. Rows become arrays of names only when they are asked for. */
export class PackedFacts extends FactList {
  private readonly orders = new Map<string, Order>()
  private unpacked?: Row[]
  /** A hash table of whole rows, with open addressing. A slot holds a row's position plus one, or 0 while it is free. */
  private readonly slots: Int32Array

  /** Takes `cells` over: the rows end to end. Of equal rows the first is kept. */
  constructor(
    private cells: Int32Array,
    readonly width: number,
    readonly numbering: Numbering,
  ) {
    super([])
    this.slots = new Int32Array(Math.ceil(this.size * SLOTS_PER_ROW) + 1)
    this.dropRepeats()
  }

  override get size(): number {
    return this.cells.length / this.width
  }

  override get rows(): readonly Row[] {
    this.unpacked ??= Array.from({ length: this.size }, (_, position) => this.rowAt(position))
    return this.unpacked
  }

  override has(row: Row): boolean {
    return this.estimate(row) > 0
  }

  override match(pattern: Pattern): Row[] {
    if (pattern.every((name) => name === undefined)) return [...this.rows]
    return Array.from(this.positionsOf(pattern), (position) => this.rowAt(position))
  }

  override estimate(pattern: Pattern): number {
    return pattern.every((name) => name === undefined) ? this.size : this.positionsOf(pattern).length
  }

  cell(position: number, column: number): number {
    return this.cells[position * this.width + column] as number
  }

  /** The positions of the rows that fit, in the order in which they were given. The caller must not change them. */
  find(pattern: readonly number[]): Int32Array {
    if (!pattern.includes(GAP)) {
      const found = this.slots[this.slotFor(pattern, 0)] as number
      return found === 0 ? NO_POSITIONS : Int32Array.of(found - 1)
    }
    const { columns, positions, starts } = this.orderFor(pattern)
    if (columns.length === 0) return positions
    const first = pattern[columns[0] as number] as number
    let [low, high] = [starts[first] as number, starts[first + 1] as number]
    for (let at = 1; at < columns.length && low < high; at++) {
      const column = columns[at] as number
      const number = pattern[column] as number
      low = this.firstFrom(number, column, positions, low, high)
      high = this.firstFrom(number + 1, column, positions, low, high)
    }
    return positions.subarray(low, high)
  }

  private positionsOf(pattern: Pattern): Int32Array {
    const numbers = pattern.map((name) => (name === undefined ? GAP : this.numbering.numbers.get(name)))
    return numbers.includes(undefined) ? NO_POSITIONS : this.find(numbers as number[])
  }

  private rowAt(position: number): Row {
    const row: string[] = []
    for (let column = 0; column < this.width; column++)
      row.push(this.numbering.names[this.cell(position, column)] as string)
    return row
  }

  /** By bisection, where the cells of the column reach the number. */
  private firstFrom(number: number, column: number, positions: Int32Array, from: number, to: number): number {
    let [low, high] = [from, to]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.cell(positions[middle] as number, column) < number) low = middle + 1
      else high = middle
    }
    return low
  }

  private orderFor(pattern: readonly number[]): Order {
    let shape = ''
    for (const number of pattern) shape += number === GAP ? '_' : 'x'
    const order = this.orders.get(shape) ?? this.sortBy([...pattern.keys()].filter((column) => pattern[column] !== GAP))
    this.orders.set(shape, order)
    return order
  }

  /** A stable counting sort for each column, the last one first. */
  private sortBy(columns: readonly number[]): Order {
    const { size } = this
    const starts = new Int32Array(this.numbering.names.length + 1)
    let [positions, spare] = [new Int32Array(size), new Int32Array(size)]
    for (let position = 0; position < size; position++) positions[position] = position
    for (const column of columns.toReversed()) {
      starts.fill(0)
      for (let position = 0; position < size; position++) (starts[this.cell(position, column)] as number)++
      for (let number = 1; number < starts.length; number++) (starts[number] as number) += starts[number - 1] as number
      for (let at = size - 1; at >= 0; at--) {
        const position = positions[at] as number
        spare[--(starts[this.cell(position, column)] as number)] = position
      }
      ;[positions, spare] = [spare, positions]
    }
    return { columns, positions, starts }
  }

  /** The slot that has the row which starts at `from` among the numbers, or else the free one where it belongs. */
  private slotFor(numbers: ArrayLike<number>, from: number): number {
    const { width, cells, slots } = this
    let hash = 0
    for (let column = 0; column < width; column++) {
      hash = Math.imul(hash ^ (numbers[from + column] as number), 0x9e3779b1)
      hash ^= hash >>> 15
    }
    for (let slot = (hash >>> 1) % slots.length; ; slot = slot + 1 === slots.length ? 0 : slot + 1) {
      const other = ((slots[slot] as number) - 1) * width
      if (other < 0) return slot
      let column = 0
      while (column < width && cells[other + column] === numbers[from + column]) column++
      if (column === width) return slot
    }
  }

  private dropRepeats(): void {
    const { width, cells, slots } = this
    let kept = 0
    for (let from = 0; from < cells.length; from += width) {
      const slot = this.slotFor(cells, from)
      if (slots[slot] !== 0) continue
      if (kept * width < from) cells.copyWithin(kept * width, from, from + width)
      slots[slot] = ++kept
    }
    this.cells = cells.subarray(0, kept * width)
  }
}
