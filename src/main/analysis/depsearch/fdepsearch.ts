// depsearch/ is the paper's heuristic search for leaks: pick a path of the graph, assign its parameters, run it.

import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64'
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus'
import { type Binding, effectVariables } from '../compile/conditions'
import type { Atom, Row } from '../core/atoms'
import { counted } from '../core/wording'
import type { CDG } from '../graph/cdg'
import { isReachable } from '../graph/measure'
import type { Need, Vertex } from '../graph/vertices'
import type { Instance, Premise } from '../relaxation/demands'
import type { PlanLimits } from '../relaxation/options'
import { Relaxation } from '../relaxation/relaxation'
import type { Summaries } from '../relaxation/summaries'
import type { Symmetry } from '../search/symmetry'
import { type Step, stepOf } from '../solve/world'
import { CDGPathGeneration, type Path, Travels } from './path'
import { undoes } from './premise-order'
import { creates, walkWithStock } from './stock'
import { type Guide, Walk } from './walk'

/** Up to this size, all of a path's detours are weighed at once, which gives the shortest witnesses. */
const SMALL_GRAPH = 5000
const WIDENING = 4
/** What an unmet `forall` adds to a step's cost: about one step to mend it, and one for doubt. */
const COUNTEREXAMPLE_COST = 2
/** The first path only breaks ties by chance; later ones stray further. */
const FIRST_NOISE = 0.001
const LATER_NOISE = 0.5
const MOST_RANDOM_STEPS = 6
const MOST_CHOICES = 8
/** Every third path begins by creating entities. */
const STOCKING_TURN = 3
const LARGEST_STOCK = 12
const REPLANNING_WORK = 50_000
const STOCKING_WORK = 100_000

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
    private readonly limits: PlanLimits = {},
  ) {
    const generator = xoroshiro128plus(seed)
    this.random = (): number => uniformFloat64(generator)
    const describe = (): string =>
      `${counted(this.paths, 'path')} through the graph, leading to ${counted(this.seenStates.size, 'state')}.`
    graph.task.budget.covered.set('paths', describe)
  }

  /** Tries one path from the start state. `blocked` where the graph so far has none whose parameters can be assigned. */
  tryPath(symmetry: () => Symmetry | undefined): Step[] | 'failed' | 'blocked' {
    const { graph } = this
    const known = this.seenStates.size
    const noise = (): number => this.random() * (this.paths === 0 ? FIRST_NOISE : LATER_NOISE)
    const path = CDGPathGeneration(graph, this.travels, noise)
    if (!isReachable(graph.sink)) return 'blocked'
    // Symmetry is worked out in the start state, and only if the first plan comes to a long list of entities.
    let found: Symmetry | undefined
    let isAtStart = true
    const lazily = (): Symmetry | undefined => (found ??= isAtStart ? symmetry() : undefined)
    const guide = this.guide(path, lazily, this.paths === 0)
    const plan = guide.assignParams(graph.sink, [])
    isAtStart = false
    if (!plan) return 'blocked'
    this.paths++
    graph.task.counts.set('paths', () => this.paths)
    const steps = graph.task.world.tentatively(() => {
      if (this.paths % STOCKING_TURN === 0 && graph.vertices.some(creates)) return this.followWithStock(path, lazily)
      const walk = new Walk(graph, this.summaries, graph.isLifted ? this.impatient(guide) : guide)
      // Some paths start with a detour, for the leaks that only lie beyond a step that looks useless.
      if (this.paths % 2 === 0 && this.paths > 2) this.wander(walk)
      return walk.follow(plan) ? walk.steps : undefined
    })
    this.fruitless = this.seenStates.size > known ? 0 : this.fruitless + 1
    return steps ?? 'failed'
  }

  /** In a large state, showing that a premise cannot be brought about takes far longer than trying another path. */
  private impatient(guide: Guide): Guide {
    const { budget } = this.graph.task
    const work = REPLANNING_WORK * this.paths
    return { ...guide, assignParams: (...args) => budget.within(work, () => guide.assignParams(...args)) }
  }

  private followWithStock(path: Path, symmetry: () => Symmetry | undefined): Step[] | undefined {
    const { graph, summaries, random } = this
    const size = 2 + Math.floor(random() * Math.min(this.paths, LARGEST_STOCK))
    const guideAlong = (other: Path): Guide => this.guide(other, symmetry, false)
    return graph.task.budget.within(STOCKING_WORK * this.paths, () =>
      walkWithStock({ graph, summaries, path, guideAlong, random }, size),
    )
  }

  private guide(path: Path, symmetry: () => Symmetry | undefined, isFirst: boolean): Guide {
    const { graph, travels, random, limits } = this
    const kept = 3 + this.paths
    let retries = 8 + 8 * this.paths
    const assignParams = (need: Need, row: Row, protect: readonly Premise[] = []): Instance | undefined => {
      const options = {
        combine: 'sum',
        cost: (vertex: Vertex, binding: Binding, premises: number): number => {
          if (protect.some((premise) => undoes(vertex, binding, premise))) return Number.POSITIVE_INFINITY
          const extra = travels.penalty(vertex, binding) + this.counterexamples(vertex, binding)
          return premises + 1 + extra + random() * (isFirst ? FIRST_NOISE : LATER_NOISE)
        },
        isSpare: (atom: Atom): boolean => symmetry()?.isSpare(atom, kept) === true,
        broadens: graph.isLifted && !limits.focus,
        refutes: graph.isLifted,
        ...limits,
        jitter: isFirst ? undefined : (): number => (random() * LATER_NOISE) / 4,
      } as const
      for (let width = graph.vertices.length <= SMALL_GRAPH ? Number.POSITIVE_INFINITY : 1; ; width *= WIDENING) {
        let isNarrowed = false
        const supporters = (of: Need): readonly Vertex[] => {
          const vertices = path.supporters(of)
          isNarrowed ||= vertices.length > width
          return vertices.length > width ? vertices.slice(0, width) : vertices
        }
        const plan = new Relaxation(graph, this.summaries, { ...options, supporters }).derive(need, row)
        if (plan || !isNarrowed) return plan
      }
    }
    return {
      assignParams,
      backtrack(instance: Instance): boolean {
        travels.record(instance)
        for (const { support } of instance.premises) if (support) travels.record(support)
        return retries-- > 0
      },
      visit: (): void => void this.seenStates.add(graph.task.world.fingerprint),
    }
  }

  private counterexamples({ operator, influences }: Vertex, binding: Binding): number {
    if (influences.length === 0 || this.graph.isLifted) return 0
    const { solver } = this.graph.task
    return (
      COUNTEREXAMPLE_COST *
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
