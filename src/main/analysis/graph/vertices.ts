import type { Operator } from '../compile/conditions'
import type { Row } from '../core/atoms'
import type { Relation } from '../core/relations'

/**
 * A kind of fact that a vertex reads: labels are given, entities are gaps. The graph's edges run
 * through needs, from each supporter to each consumer.
 */
export interface Need {
  readonly relation: Relation
  readonly row: Row
  /** Whether such a fact has to hold, or to be absent. */
  readonly positive: boolean
  /** Whether the start state may already meet it: an edge from the source. */
  readonly atSource: boolean
  /** Absent until it has been looked into. Any step that helps to meet the need is a case of one of them. */
  supporters?: Vertex[]
  /** The vertices that cannot run without it. */
  readonly consumers: Vertex[]
  /** See `measure`. */
  cost: number
}

/** A command with its labels bound, or one way for the leak to hold. */
export interface Vertex {
  readonly id: number
  readonly operator: Operator
  /** What its precondition asks for outright. */
  readonly needs: readonly Need[]
  /** What it reads under a quantifier, in an alternative or in a `for`. */
  readonly influences: readonly Need[]
  /** The needs that it is a supporter of. */
  serves: readonly Need[]
  /** How far it was from the sink when it was found. */
  readonly depth: number
  /** Says why it can never run, once that is proved. */
  refutation?: () => string
  /** Whether projection has looked at a path to it, and found nothing against that. */
  vetted: boolean
  /** The vertices by which projection found that its clauses can come to hold together. */
  helpers?: readonly Vertex[]
  /** How many steps must come before it at the least, as far as is known. */
  lowerBound: number
  /** See `measure`. */
  cost: number
  waiting: number
}

export function isAlive(vertex: Vertex): boolean {
  return vertex.refutation === undefined
}
