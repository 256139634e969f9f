import type { ListedState } from '../../../shared/model/engine'
import type { Operator } from '../compile/conditions'
import { counted } from '../core/wording'
import { NamedStates } from '../search/named-states'
import { wholeSpace } from '../search/one-entity'
import { search } from '../search/search'
import { type Edge, type Node, type StateSpace, stepsTo } from '../search/state-space'
import { isLeaked } from '../task/steps'
import type { Task } from '../task/task'
import { METHOD, reportStates } from './complete-search'
import type { Finding } from './finding'

/** Breadth first over the commands as they are: the method for a model with a single entity, where it is exact and cheap. */
export class WholeSearch {
  readonly space: StateSpace
  readonly edges: Edge[] = []
  outcome?: Node | 'exhausted'

  constructor(
    private readonly task: Task,
    private readonly goal: Operator,
    willDraw = false,
  ) {
    this.space = wholeSpace(task)
    if (willDraw) this.space.onStep = (from, to, step): void => void this.edges.push({ from, to, step })
  }

  decide(): Finding {
    const { task, space } = this
    reportStates(space, true)
    this.outcome = search(space, { isGoal: () => isLeaked(task, this.goal) })
    if (this.outcome !== 'exhausted') return { method: METHOD, steps: stepsTo(this.outcome), shortest: true }
    const explanation = `Every reachable state was tried (${counted(space.nodes.length, 'state')}), and none is a leak.`
    return { proof: { method: METHOD, explanation } }
  }

  states(): ListedState[] {
    const named = new NamedStates(this.task)
    return this.space.nodes.map((node) => named.of(node))
  }
}
