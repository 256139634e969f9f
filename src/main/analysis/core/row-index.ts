import { ANY, type Row } from './atoms'
import { RowMap } from './row-map'

/** Which columns of a pattern are given. Patterns of one shape share an index. */
export type Shape = number | string

export function shapeOf(pattern: Row): Shape {
  if (pattern.length > 30) return pattern.map((atom) => (atom === ANY ? 0 : 1)).join('')
  let shape = 0
  for (let column = 0; column < pattern.length; column++) if (pattern[column] !== ANY) shape |= 1 << column
  return shape
}

/** The row with gaps where the example has them. */
export function inShapeOf(example: Row, row: Row): number[] {
  const pattern = row.slice()
  for (let column = 0; column < row.length; column++) if (example[column] === ANY) pattern[column] = ANY
  return pattern
}

interface Index<Item> {
  readonly example: Row
  readonly buckets: RowMap<{ readonly row: Row; readonly items: Item[] }>
}

const NOTHING: readonly never[] = []

/** Finds items by any of their columns. The index for a shape is built when it is first asked for. */
export class RowIndex<Item extends { readonly row: Row }> {
  private readonly indexes = new Map<Shape, Index<Item>>()

  constructor(private readonly listAll: () => Iterable<Item>) {}

  /** The list is live: it changes with `add` and `remove`. */
  match(pattern: Row): readonly Item[] {
    const shape = shapeOf(pattern)
    let index = this.indexes.get(shape)
    if (!index) {
      index = { example: pattern.slice(), buckets: new RowMap() }
      for (const item of this.listAll()) insert(index, item)
      this.indexes.set(shape, index)
    }
    return index.buckets.get(pattern)?.items ?? NOTHING
  }

  add(item: Item): void {
    for (const index of this.indexes.values()) insert(index, item)
  }

  remove(item: Item): void {
    for (const { example, buckets } of this.indexes.values()) {
      const items = buckets.get(inShapeOf(example, item.row))?.items as Item[]
      items[items.lastIndexOf(item)] = items.at(-1) as Item
      items.pop()
    }
  }
}

function insert<Item extends { readonly row: Row }>({ example, buckets }: Index<Item>, item: Item): void {
  const row = inShapeOf(example, item.row)
  const bucket = buckets.get(row)
  if (bucket) bucket.items.push(item)
  else buckets.add({ row, items: [item] })
}
