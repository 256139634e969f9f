import type { Exploration, ExploredState, ListedState, Move } from '../../shared/model/engine'
import type { Model, Fact as NamedFact } from '../../shared/model/model'
import { unknownFor } from './analyse'
import { Task } from './compile/task'
import { type Budget, BudgetExhausted } from './core/budget'
import type { Fact } from './core/relations'
import { counted } from './core/wording'
import { NamedStates } from './search/named-states'
import { wholeSpace } from './search/one-entity'
import type { Node } from './search/state-space'
import type { Step } from './solve/world'

/** Lists the reachable states breadth first, with nothing sliced away and no states merged. */
export function explore(
  model: Model,
  starts: readonly (readonly NamedFact[])[] | undefined,
  budget: Budget,
  until?: (state: ListedState) => boolean,
): Exploration {
  const task = new Task(model, budget)
  const { store, world } = task
  const named = new NamedStates(task)
  const intern = ({ table, row }: NamedFact): Fact =>
    store.stored(table).intern(row.map((name) => store.atoms.intern(name)))
  const successors: Map<Node, Step>[] = []
  let nodes: readonly Node[] = []
  budget.covered.clear()
  budget.covered.set('states', () => `${counted(nodes.length, 'state')} listed.`)
  budget.phase = 'Listing all states'
  let exhausted: BudgetExhausted | undefined
  try {
    const space = wholeSpace(task)
    nodes = space.nodes
    for (const start of starts?.map((facts) => named.differing([...new Set(facts.map(intern))])) ?? [[]])
      space.root(start)
    world.tentatively(() => {
      let judged = 0
      for (const node of nodes) {
        while (until && judged < nodes.length) if (until(named.of(nodes[judged++] as Node))) return
        const found = new Map<Node, Step>()
        for (const next of space.successors(node)) if (!found.has(next.node)) found.set(next.node, next.step)
        successors.push(found)
      }
    })
  } catch (error) {
    if (!(error instanceof BudgetExhausted)) throw error
    exhausted = error
  }
  // Most callers read few of the inputs, so each is named when it is asked for.
  const move = ({ index }: Node, step: Step): Move => ({
    state: index,
    get input() {
      return named.names.input(step)
    },
  })
  const states = nodes.map(
    (node): ExploredState => ({
      ...named.of(node),
      parent: node.parent && node.step && move(node.parent, node.step),
      successors: Array.from(successors[node.index] ?? [], ([next, by]) => move(next, by)),
    }),
  )
  return { states, ...(exhausted && { unknown: unknownFor(exhausted.resource, budget) }) }
}
