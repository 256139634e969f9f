import type { GapLists } from './gaps'
import type { Unknown } from './result'
import type { Effort } from './who'

/** The cheapest route from one tenant into another. */
export interface Crossing extends Effort {
  from: string
  /** `EVERY_TENANT` where one route leads into all of them, and there are too many to list. */
  to: string
  /** The actor that it starts from. */
  source: string
  /** What asks for the route, with `source`. */
  reach: string
}

export const EVERY_TENANT = '*'

/** Which tenant can get into which other. */
export interface TenantMatrix extends GapLists {
  /** The rows. */
  from: string[]
  /** The columns. */
  to: string[]
  /** By row, and then the cheapest first. A cell that is not among them has no route, unless its row is undecided. */
  crossings: Crossing[]
  /** The rows that may have more crossings. */
  undecided: string[]
  unknown?: Unknown
  assumptions: string[]
  warnings?: string[]
}
