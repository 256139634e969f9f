export interface Point {
  x: number
  y: number
}

export interface Box {
  id: string
  width: number
  height: number
}

export interface Link {
  from: string
  to: string
}

export type Route = {
  /** In SVG's notation. */
  path: string
  /** Where a label fits, if one does. */
  label?: Point
  /** Where it passes between boxes. */
  bends?: Point[]
  /** The layout made no room for it, so it may cross vertices. */
  isCrossing?: boolean
}

export interface Layout {
  /** The top left corner of each box. */
  corners: Map<string, Point>
  /** In the order of the links. */
  routes: Route[]
}

export function bezier(start: Point, ...rest: [Point, Point, Point]): string {
  return `M${start.x},${start.y} C${rest.map(({ x, y }) => `${x},${y}`).join(' ')}`
}
