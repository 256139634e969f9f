import type { Binding } from '../compile/conditions'
import type { Atom } from '../core/atoms'
import type { Need, Vertex } from '../graph/vertices'

/** What a shorter witness is sought within. */
export interface PlanLimits {
  /** A plan may have no more steps. */
  readonly mostSteps?: number
  /** Where present, the only entities that a step may have as arguments, besides created ones. */
  readonly focus?: ReadonlySet<Atom>
}

/** How one use of the relaxation differs from another. */
export interface RelaxationOptions extends PlanLimits {
  supporters(need: Need): readonly Vertex[]
  /** The cost of a step, given that of its premises. `Infinity` forbids it. */
  cost(vertex: Vertex, binding: Binding, premises: number): number
  /** `max` never overestimates the number of steps; `sum` is the better guide. */
  readonly combine: 'sum' | 'max'
  /** Atoms to leave out, as others of their kind stand for them. */
  isSpare?(atom: Atom): boolean
  /** A small cost for using a fact that holds already, to vary the choice among equals. */
  jitter?(): number
  /** For a large state: go into long lists bit by bit. A plan is found far sooner, but may not be the cheapest. */
  readonly broadens?: boolean
  /** Whether to plan for a `forall` or `not exists` that fails now. Otherwise it is taken to hold. */
  readonly refutes?: boolean
}
