import type { Query } from '../compile/conditions'
import type { Atom } from '../core/atoms'
import type { CDG } from '../graph/cdg'
import { isAlive, type Need, type Vertex } from '../graph/vertices'
import type { Symmetry } from '../search/symmetry'
import type { Instance } from './demands'
import { Relaxation } from './relaxation'
import type { Summaries } from './summaries'

function widthOf({ locals, conditions }: Query): number {
  let width = locals.length
  for (const each of conditions) if (each.kind === 'some') width += Math.max(0, ...each.queries.map(widthOf))
  return width
}

/** The h^max heuristic of classical planning: a lower bound on the number of steps to a leak. */
export class MaxHeuristic {
  /** No step involves more entities than this, so further members of a kind can do nothing new. */
  private readonly width: number
  private readonly supporters = new Map<Need, Vertex[]>()

  constructor(
    private readonly graph: CDG,
    private readonly summaries: Summaries,
    private readonly symmetry: Symmetry,
  ) {
    if (!graph.isComplete) throw new Error('A partial graph gives no lower bound')
    this.width = graph.vertices.reduce((most, { operator }) => Math.max(most, widthOf(operator)), 1)
  }

  /** The cheapest relaxed plan from the start state, if there is any. No leak takes fewer steps than it costs. */
  fromStart(): Instance | undefined {
    return this.relaxation(new Set(), true).derive(this.graph.sink)
  }

  /** The least number of steps to a leak from the world's present state, in which these atoms have changed. */
  leastSteps(changed: ReadonlySet<Atom>): number {
    return this.relaxation(changed, false).derive(this.graph.sink)?.cost ?? Number.POSITIVE_INFINITY
  }

  private relaxation(changed: ReadonlySet<Atom>, useLowerBounds: boolean): Relaxation {
    return new Relaxation(this.graph, this.summaries, {
      combine: 'max',
      supporters: (need: Need): Vertex[] => {
        const alive = this.supporters.get(need) ?? (need.supporters as Vertex[]).filter(isAlive)
        this.supporters.set(need, alive)
        return alive
      },
      cost: ({ operator, lowerBound }, _binding, premises): number =>
        Math.max(premises, useLowerBounds ? lowerBound : 0) + (operator.command ? 1 : 0),
      isSpare: (atom: Atom): boolean => !changed.has(atom) && this.symmetry.isSpare(atom, this.width + changed.size),
    })
  }
}
