import type { Proof } from '../../../shared/api/result'
import type { Query } from '../compile/conditions'
import type { Atom } from '../core/atoms'
import type { CDG } from '../graph/cdg'
import { isAlive, type Need, type Vertex } from '../graph/vertices'
import type { Instance } from '../relaxation/demands'
import { Relaxation } from '../relaxation/relaxation'
import type { Summaries } from '../relaxation/summaries'
import type { Symmetry } from '../search/symmetry'
import { describeClaim, nameOf } from '../task/describe'
import { firstReasons, proofFrom } from './explain'

function widthOf({ locals, conditions }: Query): number {
  let width = locals.length
  for (const each of conditions) if (each.kind === 'some') width += Math.max(0, ...each.queries.map(widthOf))
  return width
}

/** The relaxation over a complete graph with nothing left out that could matter: fit for proofs and lower bounds. */
export class SoundRelaxation {
  /** No step involves more entities than this, so further members of a kind can do nothing new. */
  private readonly width: number
  private readonly supporters = new Map<Need, Vertex[]>()

  constructor(
    private readonly graph: CDG,
    private readonly summaries: Summaries,
    private readonly symmetry: Symmetry,
  ) {
    if (!graph.isComplete) throw new Error('A partial graph proves nothing about entities')
    this.width = graph.vertices.reduce((most, { operator }) => Math.max(most, widthOf(operator)), 1)
  }

  /** From the start state: a proof, or the way to the leak that stands against one. Its cost is a least number of steps. */
  fromStart(): { proof: Proof } | { way: Instance } {
    const relaxation = this.relaxation(new Set(), true)
    const way = relaxation.derive(this.graph.sink)
    return way ? { way } : { proof: this.explain(relaxation) }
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

  private explain({ obstacle, unanswered }: Relaxation): Proof {
    const refutations = this.graph.vertices.flatMap(({ refutation }) => refutation ?? [])
    const reasons = firstReasons(refutations)
    if (obstacle) {
      const claim = describeClaim(obstacle, this.graph.task)
      const subject = obstacle.vertex.operator.command
        ? `On one way to the leak, ${nameOf(obstacle.vertex.operator)}`
        : 'One way for the leak to hold'
      reasons.push(`${subject} would need \`${claim}\`, which does not hold and which no command can bring about.`)
    } else if (unanswered) {
      reasons.push(
        `On one way to the leak, \`${describeClaim(unanswered, this.graph.task)}\` would have to come about, and nothing leads to it.`,
      )
    }
    const rest = refutations.length > 0 ? 'Without that, the leak' : 'The leak'
    const conclusion = `${rest} is out of reach even if nothing is ever taken away and any number of entities is created.`
    return proofFrom(refutations.length > 0 ? 'projection' : 'relaxed reachability', reasons, conclusion)
  }
}
