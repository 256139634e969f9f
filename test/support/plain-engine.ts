import type { Engine } from '../../src/shared/model/engine'
import { replay } from '../../src/shared/model/replay'
import { breadthFirst } from './breadth-first'

/** Plain breadth-first search in the engine's place: it shows what a model means, whatever the engine does. */
export function plainEngine(limits?: Parameters<typeof breadthFirst>[2]): Pick<Engine, 'analyse'> {
  return {
    analyse(model, leak) {
      const { verdict, inputs, states } = breadthFirst(model, leak, limits)
      const replayed = inputs && replay(model, leak, inputs)
      const stats = { milliseconds: 0, seed: 0, strategy: 'breadth-first', states }
      return { verdict, stats, ...(replayed?.valid && { witness: replayed.steps, leaked: replayed.leaked }) }
    },
  }
}
