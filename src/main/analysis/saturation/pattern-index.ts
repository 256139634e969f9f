import type { Row } from '../core/atoms'
import { inShapeOf, type Shape, shapeOf } from '../core/row-index'
import { RowMap } from '../core/row-map'

/** Finds the items whose pattern a row fits: the converse of a `RowIndex`. */
export class PatternIndex<Item> {
  private readonly shapes = new Map<Shape, Row>()
  private readonly buckets = new RowMap<{ readonly row: Row; readonly items: Item[] }>()

  add(pattern: Row, item: Item): void {
    this.shapes.set(shapeOf(pattern), pattern)
    const { items } = this.buckets.get(pattern) ?? this.buckets.add({ row: pattern, items: [] })
    items.push(item)
  }

  /** Each item once, however many of the rows fit it. */
  fitting(rows: readonly { readonly row: Row }[]): Item[] {
    const found = new Set<Item[]>()
    for (const example of this.shapes.values()) {
      for (const { row } of rows) {
        const bucket = this.buckets.get(inShapeOf(example, row))
        if (bucket) found.add(bucket.items)
      }
    }
    return [...found].flat()
  }
}
