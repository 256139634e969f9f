import { type Box, bezier, type Layout, type Link, type Point, type Route } from './geometry'

const SPINE_GAP = 46
const BRANCH_GAP = 12
const COLUMN_GAP = 44
const MAX_BULGE = 68
/** Arcs leave below a box's middle and arrive above it, so that the two can be told apart. */
const ARC_OFFSET = 7

interface Placed extends Box, Point {
  column: number
}

const leftOf = ({ x, y, height }: Placed, shift = 0): Point => ({ x, y: y + height / 2 + shift })
const rightOf = (box: Placed, shift = 0): Point => ({ ...leftOf(box, shift), x: box.x + box.width })

function straightDown(from: Placed, to: Placed): Route {
  const x = from.x + from.width / 2
  const top = from.y + from.height
  return { path: `M${x},${top} L${x},${to.y}`, label: { x, y: (top + to.y) / 2 - 3 } }
}

/** Between two boxes of one column, round its left side. */
function arc(from: Placed, to: Placed): string {
  const [start, end] = [leftOf(from, ARC_OFFSET), leftOf(to, -ARC_OFFSET)]
  const x = start.x - Math.min(MAX_BULGE, 3.5 * Math.sqrt(Math.abs(end.y - start.y)))
  return bezier(start, { x, y: start.y }, { x, y: end.y }, end)
}

function across(from: Placed, to: Placed): string {
  const [start, end] =
    from.column < to.column ? [rightOf(from, ARC_OFFSET), leftOf(to, ARC_OFFSET)] : [leftOf(from), rightOf(to)]
  const x = (start.x + end.x) / 2
  return bezier(start, { x, y: start.y }, { x, y: end.y }, end)
}

/**
 * The spine goes straight down in order, as the list beside it does; a layered layout would scatter it.
 * Every other box hangs to the right of its parent. The spine's boxes must be of one width.
 */
export function layOutAlongSpine(
  boxes: readonly Box[],
  links: readonly Link[],
  spine: readonly string[],
  parents: ReadonlyMap<string, string>,
): Layout {
  const placed = new Map(boxes.map((box): [string, Placed] => [box.id, { ...box, x: 0, y: 0, column: 0 }]))
  const boxOf = (id: string) => placed.get(id) as Placed
  const widths: number[] = []
  /** Returns the bottom of the box and all that hangs from it. */
  function place(id: string, column: number, y: number): number {
    const box = Object.assign(boxOf(id), { column, y })
    widths[column] = Math.max(widths[column] ?? 0, box.width)
    let next = y
    for (const [child, parent] of parents) if (parent === id) next = place(child, column + 1, next) + BRANCH_GAP
    return Math.max(y + box.height, next - BRANCH_GAP)
  }
  let top = 0
  for (const id of spine) top = Math.max(place(id, 0, top) + BRANCH_GAP, top + boxOf(id).height + SPINE_GAP)
  for (const box of placed.values()) box.x = widths.slice(0, box.column).reduce((x, width) => x + width + COLUMN_GAP, 0)

  function route(link: Link): Route {
    const [from, to] = [boxOf(link.from), boxOf(link.to)]
    if (from.column === 0 && spine[spine.indexOf(from.id) + 1] === to.id) return straightDown(from, to)
    if (from.column === to.column) return { path: arc(from, to), isCrossing: true }
    return { path: across(from, to), isCrossing: parents.get(from.id) !== to.id && parents.get(to.id) !== from.id }
  }
  return { corners: new Map([...placed].map(([id, { x, y }]) => [id, { x, y }])), routes: links.map(route) }
}
