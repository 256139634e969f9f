import type { Unknown } from '../../shared/api/result'
import type { Exploration, ExploredState, ListedState } from '../../shared/model/engine'
import type { Fact, Model } from '../../shared/model/model'
import { type Budget, BudgetExhausted } from './core/budget'
import type { StoredFact } from './core/relations'
import { unknownFor } from './core/unknown'
import { counted } from './core/wording'
import { NamedStates } from './search/named-states'
import { wholeSpace } from './search/one-entity'
import type { Node } from './search/state-space'
import { Task } from './task/task'

const WORK_PER_STATE = 20

/** Lists the reachable states breadth first, with nothing sliced away and no states merged. */
export function explore(
  model: Model,
  starts: readonly (readonly Fact[])[] | undefined,
  budget: Budget,
  withSteps: boolean,
  until?: (state: ListedState) => boolean,
): Exploration {
  const task = new Task(model, budget)
  const { store, world } = task
  const named = new NamedStates(task)
  const intern = ({ table, row }: Fact): StoredFact =>
    store.stored(table).intern(row.map((name) => store.atoms.intern(name)))
  const successors: Set<number>[] = []
  let nodes: readonly Node[] = []
  budget.covered.clear()
  budget.covered.set('states', () => `${counted(nodes.length, 'state')} listed.`)
  budget.phase = 'Listing all states'
  let exhausted: BudgetExhausted | undefined
  try {
    const space = wholeSpace(task)
    nodes = space.nodes
    if (withSteps) space.onStep = (from, to): void => void successors[from.index]?.add(to.index)
    for (const start of starts?.map((facts) => named.differing([...new Set(facts.map(intern))])) ?? [[]])
      space.root(start)
    world.tentatively(() => {
      let judged = 0
      for (const node of nodes) {
        while (until && judged < nodes.length) if (until(named.of(nodes[judged++] as Node))) return
        successors.push(new Set())
        space.expand(node)
      }
    })
  } catch (error) {
    if (!(error instanceof BudgetExhausted)) throw error
    exhausted = error
  }
  const states = nodes.map(
    (node): ExploredState => ({ ...named.of(node), successors: [...(successors[node.index] ?? [])] }),
  )
  return { states, ...(exhausted && { unknown: unknownFor(exhausted.resource, budget) }) }
}

/** The same budget for a family that lists states by itself. `expand` may add to the list, and ends the listing with true. */
export function visitEach<State>(
  states: readonly State[],
  expand: (state: State) => boolean,
  budget: Budget,
): Unknown | undefined {
  budget.covered.clear()
  budget.covered.set('states', () => `${counted(states.length, 'state')} listed.`)
  budget.phase = 'Listing all states'
  try {
    for (const state of states) {
      budget.tick(WORK_PER_STATE)
      budget.checkTime()
      if (expand(state)) break
    }
    return undefined
  } catch (error) {
    if (!(error instanceof BudgetExhausted)) throw error
    return unknownFor(error.resource, budget)
  }
}
