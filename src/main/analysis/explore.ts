import type { Exploration, ExploredState, Move } from '../../shared/model/engine'
import { allTables } from '../../shared/model/lookup'
import type { Model, Fact as NamedFact } from '../../shared/model/model'
import { unknownFor } from './analyse'
import { Task } from './compile/task'
import { type Budget, BudgetExhausted } from './core/budget'
import type { Fact } from './core/relations'
import { counted } from './core/wording'
import { type Node, StateSpace } from './search/state-space'
import type { Step } from './solve/world'
import { Names } from './witness/confirm'

/** Lists the reachable states breadth first, with nothing sliced away and no states merged. */
export function explore(
  model: Model,
  starts: readonly (readonly NamedFact[])[] | undefined,
  budget: Budget,
): Exploration {
  const task = new Task(model, budget)
  const { store, world } = task
  const names = new Names(task)
  const dynamic = allTables(model).filter(({ component }) => component.dynamic)
  const initial = dynamic.flatMap((table) => store.stored(table).facts())
  const differing = (facts: readonly Fact[]): Fact[] => [
    ...initial.filter((fact) => !facts.includes(fact)),
    ...facts.filter((fact) => !initial.includes(fact)),
  ]
  const intern = ({ table, row }: NamedFact): Fact =>
    store.stored(table).intern(row.map((name) => store.atoms.intern(name)))
  const successors: Map<Node, Step>[] = []
  let nodes: readonly Node[] = []
  budget.covered.clear()
  budget.covered.set('states', () => `${counted(nodes.length, 'state')} listed.`)
  budget.phase = 'Listing all states'
  let exhausted: BudgetExhausted | undefined
  try {
    const space = new StateSpace(
      task,
      task.allOperators().map((operator) => ({ operator })),
    )
    nodes = space.nodes
    for (const start of starts?.map((facts) => differing([...new Set(facts.map(intern))])) ?? [[]]) space.root(start)
    world.tentatively(() => {
      for (const node of nodes) {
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
      return names.input(step)
    },
  })
  const states = nodes.map(
    ({ changes, depth, parent, step, index }): ExploredState => ({
      facts: differing(changes).map(({ relation, row }) => ({
        table: relation.table,
        row: row.map((atom) => names.of(atom)),
      })),
      depth,
      parent: parent && step && move(parent, step),
      successors: Array.from(successors[index] ?? [], ([next, by]) => move(next, by)),
    }),
  )
  return { states, ...(exhausted && { unknown: unknownFor(exhausted.resource, budget) }) }
}
