import {
  type Binding,
  effectVariables,
  emptyBinding,
  isMembership,
  type Operator,
  resolve,
  resolveAll,
  slotOf,
} from '../compile/conditions'
import { ANY, type Atom } from '../core/atoms'
import type { CDG } from '../graph/cdg'
import { nearestSupporters } from '../graph/measure'
import type { Vertex } from '../graph/vertices'
import { type Instance, instancesOf } from '../relaxation/demands'
import { search } from '../search/search'
import { type Move, StateSpace, stepsTo } from '../search/state-space'
import { quickTest } from '../solve/quick-test'
import type { Step } from '../solve/world'

const MOST_VERTICES = 400

/**
 * Backtracking in the small, for a step whose premises undo each other: a breadth-first search over the
 * vertices just before it, changing only the entities that its own plan changes. `exhausted` is no proof.
 */
export function untangle(graph: CDG, instance: Instance, isReady: () => boolean): Step[] | 'exhausted' {
  const focus = entitiesOf(instance)
  const nearby = new Set<Vertex>([instance.vertex])
  for (const { needs, influences } of nearby) {
    for (const need of [...needs, ...influences]) {
      for (const vertex of nearestSupporters(need)) if (nearby.size < MOST_VERTICES) nearby.add(vertex)
    }
  }
  const moves = [...nearby].flatMap(({ operator }): Move[] =>
    operator.command && operator.fresh.length === 0
      ? bindings(graph, operator, focus).map((given) => ({ operator, given, mayRun: quickTest(operator, given) }))
      : [],
  )
  const space = new StateSpace(graph.task, moves, { matters: (fact) => graph.needs.matters(fact) })
  const found = search(space, { isGoal: isReady })
  return found === 'exhausted' ? found : stepsTo(found)
}

function entitiesOf(instance: Instance): Atom[] {
  const atoms = new Set<Atom>()
  for (const { vertex, binding } of instancesOf(instance)) {
    for (const variable of effectVariables(vertex.operator)) atoms.add(resolve(variable, binding))
  }
  return [...atoms]
}

/** Every way to give the variables of the operator's effects values from the focus. */
function bindings(graph: CDG, operator: Operator, focus: readonly Atom[]): Binding[] {
  const memberships = operator.conditions.filter(isMembership).filter(({ dynamic }) => !dynamic)
  const isPlausible = (binding: Binding): boolean =>
    memberships.every(
      ({ relation, args }) => resolveAll(args, binding)[0] === ANY || relation.has(resolveAll(args, binding)),
    )
  let found = [emptyBinding(operator.slots)]
  for (const variable of effectVariables(operator)) {
    graph.task.budget.tick(found.length * focus.length)
    found = found.flatMap((binding) => focus.map((atom) => binding.with(slotOf(variable), atom))).filter(isPlausible)
  }
  return found
}
