import type { GapLists } from './gaps'
import type { Unknown } from './result'

/** Types refer to each other by their index in `ReachGraph.types`: a large policy has very many edges. */
export interface ReachedType {
  name: string
  /** The least number of steps. It is 0 for the types that the question names. */
  steps: number
  /** The types on one shortest path, in the order in which a process takes them on. */
  path: string[]
  /** The types that one step leads to, from any of this type's reached contexts. */
  next: number[]
}

export interface ReachGraph extends GapLists {
  /** By steps, then by name. */
  types: ReachedType[]
  /** Present when `types` may be incomplete. */
  unknown?: Unknown
  assumptions: string[]
  warnings: string[]
}
