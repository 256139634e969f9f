// search/ goes through real states one by one, and counts states that mirror each other once.

import FlatQueue from 'flatqueue'
import type { Move, Node, StateSpace } from './state-space'

export interface SearchOptions<M> {
  /** Judged with the world in the state at hand. */
  isGoal(): boolean
  /** How far from the goal a state seems after this move. Without it the search is breadth first, and what it finds is shortest. */
  guide?(move: M): number
  /** Whether there is no point in going on from the node. */
  prune?(node: Node): boolean
}

/** A node that is a goal, or `exhausted` once every state has been seen. The world is left as it was. */
export function search<M extends Move>(
  space: StateSpace<M>,
  { isGoal, guide, prune }: SearchOptions<M>,
): Node | 'exhausted' {
  return space.task.world.tentatively(() => {
    const root = space.root()
    if (isGoal()) return root
    const open = new FlatQueue<Node>()
    open.push(root, 0)
    for (let parent = open.pop(); parent; parent = open.pop()) {
      if (prune?.(parent)) continue
      for (const { node, move } of space.expand(parent)) {
        space.enter(node)
        if (isGoal()) return node
        open.push(node, guide ? node.depth + guide(move) : node.index)
      }
    }
    return 'exhausted'
  })
}
