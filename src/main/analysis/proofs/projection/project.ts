import { type Arg, type Literal, literal, type Same, same } from '../../compile/conditions'
import type { CDG } from '../../graph/cdg'
import { isAlive, type Vertex } from '../../graph/vertices'
import { Equalities, type Feature, toKey } from './features'
import { GuardBuilder, passes } from './guards'
import { startStates } from './start-states'
import { type Transition, TransitionBuilder } from './transitions'

export type Projection =
  | { readonly reached: false; readonly transitions: readonly Transition[]; readonly states: number }
  /** `wishes` are the facts that the shortest way took for granted. */
  | { readonly reached: true; readonly way: readonly Vertex[]; readonly wishes: readonly Feature[] }

interface Visit {
  readonly state: number
  readonly parent?: Visit
  readonly by?: Transition
}

/**
 * Follows the features exactly, takes all else to be as any step would like it, and looks for a state
 * in which a target may run. The targets have the same variables and static conditions.
 * Steps that only work against what is tested are left out: they never help.
 */
export function project(graph: CDG, targets: readonly Vertex[], features: readonly Feature[]): Projection {
  const { task } = graph
  const { operator } = targets[0] as Vertex
  const keys = new Map(operator.locals.map((variable) => [variable, toKey(variable)]))
  const keyed = (arg: Arg): Arg => keys.get(arg) ?? arg
  const given = operator.conditions.flatMap((each): (Literal | Same)[] => {
    if (each.kind === 'same')
      return each.free.every((arg) => keys.has(arg))
        ? [same(keyed(each.args[0]), keyed(each.args[1]), each.positive)]
        : []
    return each.kind === 'literal' && !each.dynamic ? [literal(each.relation, each.args.map(keyed), each.positive)] : []
  })
  const equalities = new Equalities()
  const guards = new GuardBuilder(graph, features, given, equalities)
  const goals = targets.map((target) => guards.query(target.operator, true, keys))

  const builder = new TransitionBuilder(features, equalities, guards, task.budget)
  const transitions: Transition[] = []
  const included = new Set<Vertex>()
  for (const need of guards.used) {
    for (const vertex of graph.expand(need)) {
      if (included.has(vertex) || !isAlive(vertex)) continue
      included.add(vertex)
      builder.collect(vertex, transitions)
    }
  }

  const seen = startStates(task, operator, features)
  const queue: Visit[] = Array.from(seen, (state) => ({ state, parent: undefined, by: undefined }))
  for (const visit of queue) {
    if (goals.some((goal) => passes(goal, visit.state))) return wayTo(visit, builder)
    task.budget.tick(1 + (transitions.length >> 2))
    extend(visit, transitions, seen, queue)
  }
  return { reached: false, transitions, states: seen.size }
}

/** On its own, so that V8 optimises it early: a proof may make thousands of small projections. */
function extend(visit: Visit, transitions: readonly Transition[], seen: Set<number>, queue: Visit[]): void {
  for (let at = 0; at < transitions.length; at++) {
    const by = transitions[at] as Transition
    const state = (visit.state & ~by.clears) | by.sets
    if (state === visit.state || seen.has(state) || !passes(by.guard, visit.state)) continue
    seen.add(state)
    queue.push({ state, parent: visit, by })
  }
}

function wayTo(end: Visit, builder: TransitionBuilder): Projection {
  const way: Transition[] = []
  for (let visit: Visit | undefined = end; visit?.by; visit = visit.parent) way.push(visit.by)
  return {
    reached: true,
    way: way.map(({ vertex }) => vertex),
    wishes: [...new Set(way)].flatMap((transition) => builder.wishesOf(transition)),
  }
}
