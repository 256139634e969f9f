import type { Proof } from '../../../shared/api/result'
import type { Operator } from '../compile/conditions'
import { counted } from '../core/wording'
import type { CDG } from '../graph/cdg'
import { isReachable, measure } from '../graph/measure'
import type { Vertex } from '../graph/vertices'
import { type SearchOptions, search } from '../search/search'
import { type Move, StateSpace, stepsTo } from '../search/state-space'
import type { Symmetry } from '../search/symmetry'
import type { Step } from '../solve/world'
import { isLeaked } from '../task/steps'

export type Finding = { readonly steps: readonly Step[]; readonly shortest: boolean } | { readonly proof: Proof }

export const METHOD = 'complete search'

export function reportStates(space: StateSpace, isBreadthFirst: boolean): void {
  space.task.budget.covered.set('states', () => {
    space.task.counts.set('states', space.nodes.length)
    const depth = (space.nodes.at(-1)?.depth ?? 0) - 1
    const cleared = isBreadthFirst && depth > 0 ? ` No leak takes ${counted(depth, 'step')} or fewer.` : ''
    return `${counted(space.nodes.length, 'state')} searched.${cleared}`
  })
}

/** The states of a complete graph: only its vertices run, only what they read is tracked, and mirror images count once. */
export class SlicedSearch {
  readonly space: StateSpace<Move & Vertex>
  private readonly goals: readonly Operator[]

  constructor(
    private readonly graph: CDG,
    private readonly symmetry: Symmetry,
  ) {
    if (!graph.isComplete) throw new Error('A partial graph cannot be searched completely')
    measure(graph, 'met')
    const possible = graph.vertices.filter(isReachable)
    this.goals = possible.flatMap(({ operator }) => (operator.command ? [] : operator))
    const moves = possible.filter(({ operator }) => operator.command)
    this.space = new StateSpace(graph.task, moves, { symmetry, matters: (fact) => graph.needs.matters(fact) })
  }

  run(options: Omit<SearchOptions<Move & Vertex>, 'isGoal'>): Step[] | 'exhausted' {
    const { task } = this.graph
    reportStates(this.space, !options.guide && !options.prune)
    const found = search(this.space, { ...options, isGoal: () => this.goals.some((goal) => isLeaked(task, goal)) })
    return found === 'exhausted' ? found : stepsTo(found)
  }

  /** Best first: states that come from a vertex near the sink go before others. */
  decide(order: 'best first' | 'breadth first'): Finding {
    const steps = this.run(order === 'best first' ? { guide: ({ depth }) => 2 * depth } : {})
    if (steps !== 'exhausted') return { steps, shortest: order === 'breadth first' }
    const { members, kinds } = this.symmetry.census
    const alike =
      members > 0
        ? ` ${counted(members, 'entity', 'entities')} fall into ${counted(kinds, 'interchangeable kind')}.`
        : ''
    const states = counted(this.space.nodes.length, 'state')
    const explanation = `Every reachable state of the facts that the leak depends on was tried (${states}), and none is a leak.${alike}`
    return { proof: { method: METHOD, explanation } }
  }
}
