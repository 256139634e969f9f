import type { Operator } from '../compile/conditions'
import { counted } from '../core/wording'
import type { Part, Placed } from '../graph/part'
import { type SearchOptions, search } from '../search/search'
import { type Move, StateSpace, stepsTo } from '../search/state-space'
import type { Symmetry } from '../search/symmetry'
import type { Step } from '../solve/world'
import { isLeaked } from '../task/steps'
import type { Finding } from './finding'

export const METHOD = 'complete search'

/** After a breadth-first search, however it ended: no leak takes so many steps or fewer. */
export const clearedSteps = ({ nodes }: StateSpace): number => (nodes.at(-1)?.depth ?? 0) - 1

export function reportStates(space: StateSpace, isBreadthFirst: boolean): void {
  space.task.counts.set('states', () => space.nodes.length)
  space.task.budget.covered.set('states', () => {
    const depth = clearedSteps(space)
    const cleared = isBreadthFirst && depth > 0 ? ` No leak takes ${counted(depth, 'step')} or fewer.` : ''
    return `${counted(space.nodes.length, 'state')} searched.${cleared}`
  })
}

/** The states of a part of the model: only its operators run, only what they read is tracked, and mirror images count once. */
export class SlicedSearch {
  readonly space: StateSpace<Move & Placed>
  private readonly goals: readonly Operator[]

  constructor(
    part: Part,
    private readonly symmetry: Symmetry,
  ) {
    this.goals = part.placed.flatMap(({ operator }) => (operator.command ? [] : operator))
    const moves = part.placed.filter(({ operator }) => operator.command)
    this.space = new StateSpace(part.task, moves, { symmetry, matters: (fact) => part.reads(fact) })
  }

  run(options: Omit<SearchOptions<Move & Placed>, 'isGoal'>): Step[] | 'exhausted' {
    const { task } = this.space
    reportStates(this.space, false)
    const found = search(this.space, { ...options, isGoal: () => this.goals.some((goal) => isLeaked(task, goal)) })
    return found === 'exhausted' ? found : stepsTo(found)
  }

  /** Best first: states that come from a vertex near the sink go before others. */
  decide(order: 'best first' | 'breadth first'): Finding {
    const steps = this.run(order === 'best first' ? { guide: ({ depth }) => 2 * depth } : {})
    if (steps !== 'exhausted') return { method: METHOD, steps, shortest: order === 'breadth first' }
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
