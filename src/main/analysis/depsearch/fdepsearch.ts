import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64'
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus'
import { type Binding, effectVariables } from '../compile/conditions'
import type { Row } from '../core/atoms'
import { counted } from '../core/wording'
import type { CDG } from '../graph/cdg'
import { isReachable } from '../graph/measure'
import type { Need, Vertex } from '../graph/vertices'
import type { Symmetry } from '../search/symmetry'
import { type Step, stepOf } from '../solve/world'
import type { Instance } from './demands'
import { CDGPathGeneration, type Path, Travels } from './path'
import { Relaxation } from './relaxation'
import type { Summaries } from './summaries'
import { type Guide, Walk } from './walk'

/** Up to this size, the first path takes in every supporter, which gives the shortest witnesses. */
const SMALL_GRAPH = 5000
const WIDENING = 4
/** What an unmet `forall` adds to a step's cost: about one step to mend it, and one for doubt. */
const OBJECTION_COST = 2
const UNTANGLING_WORK = 400_000
const MOST_RANDOM_STEPS = 6
const MOST_CHOICES = 8

/** The paper's Algorithm 1. It only ever finds leaks: coming back empty-handed proves nothing. */
export class FDepSearch {
  paths = 0
  /** How many paths in a row have led to no state that was not seen before. */
  fruitless = 0
  private readonly travels = new Travels()
  private readonly seenStates = new Set<number>()
  private readonly random: () => number

  constructor(
    private readonly graph: CDG,
    private readonly summaries: Summaries,
    seed: number,
  ) {
    const generator = xoroshiro128plus(seed)
    this.random = (): number => uniformFloat64(generator)
    const describe = (): string =>
      `${counted(this.paths, 'path')} through the graph, leading to ${counted(this.seenStates.size, 'state')}.`
    graph.task.budget.covered.set('paths', describe)
  }

  /** Tries one path from the start state. `blocked` where the graph so far has none whose parameters can be assigned. */
  tryPath(symmetry: () => Symmetry): Step[] | 'failed' | 'blocked' {
    const { graph } = this
    const isFirst = this.paths === 0
    const known = this.seenStates.size
    for (let width = graph.vertices.length <= SMALL_GRAPH ? Number.POSITIVE_INFINITY : 1; ; width *= WIDENING) {
      const path = CDGPathGeneration(graph, this.travels, width, () => this.random() * (isFirst ? 0.001 : 0.5))
      if (!isReachable(graph.sink)) return 'blocked'
      const guide = this.guide(path, symmetry(), isFirst)
      const plan = guide.assignParams(graph.sink, [])
      if (!plan && path.isNarrowed) continue
      if (!plan) return 'blocked'
      graph.task.counts.set('paths', ++this.paths)
      const walk = new Walk(graph, this.summaries, guide)
      const leaked = graph.task.world.tentatively(() => {
        // Some paths start with a detour, for the leaks that only lie beyond a step that looks useless.
        if (this.paths % 2 === 0 && this.paths > 2) this.wander(walk)
        return walk.follow(plan)
      })
      this.fruitless = this.seenStates.size > known ? 0 : this.fruitless + 1
      return leaked ? walk.steps : 'failed'
    }
  }

  private guide(path: Path, symmetry: Symmetry, isFirst: boolean): Guide {
    const { graph, travels } = this
    const kept = 3 + this.paths
    let retries = 8 + 8 * this.paths
    const rules = {
      supporters: path.supporters,
      combine: 'sum',
      cost: (vertex: Vertex, binding: Binding, premises: number): number =>
        premises +
        1 +
        travels.toll(vertex, binding) +
        this.objections(vertex, binding) +
        this.random() * (isFirst ? 0.001 : 0.5),
      isSpare: (atom: number): boolean => symmetry.isSpare(atom, kept),
      jitter: isFirst ? undefined : (): number => this.random() * 0.1,
    } as const
    return {
      assignParams: (need: Need, row: Row): Instance | undefined =>
        new Relaxation(graph, this.summaries, rules).derive(need, row),
      backtrack(instance: Instance): boolean {
        travels.record(instance)
        return retries-- > 0
      },
      visit: (): void => void this.seenStates.add(graph.task.world.fingerprint),
      untanglingWork: UNTANGLING_WORK,
    }
  }

  private objections({ operator, influences }: Vertex, binding: Binding): number {
    if (influences.length === 0) return 0
    const { solver } = this.graph.task
    return (
      OBJECTION_COST *
      operator.conditions.filter((each) => each.kind === 'none' && !solver.mayHold(each, binding)).length
    )
  }

  private wander(walk: Walk): void {
    const { solver, world } = this.graph.task
    const pick = <Item>(items: readonly Item[]): Item | undefined => items[Math.floor(this.random() * items.length)]
    for (let tries = Math.ceil(this.random() * MOST_RANDOM_STEPS) * 2; tries > 0; tries--) {
      const operator = pick(this.graph.vertices)?.operator
      if (!operator?.command) continue
      const [binding, choices] = [world.opening(operator), [] as Step[]]
      solver.each(
        operator,
        binding,
        effectVariables(operator),
        () => choices.push(stepOf(operator, binding)) >= MOST_CHOICES,
      )
      const step = pick(choices)
      if (step) walk.take(step)
    }
  }
}
