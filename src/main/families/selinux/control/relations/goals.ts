// The relation `goal` of control.acm: which contexts are what a question asks for.

import type { Facts, Row } from '../../../../../shared/model/facts'
import type { Context } from '../../kernel/context-space'
import { findHolding, mayHold } from '../../kernel/holding'
import type { Kernel } from '../../kernel/kernel'
import { alternativesOf, type Goal, isGoalContext } from '../../questions/goal'
import type { ControlSystem } from '../system'
import type { Viewing } from './view'

/** A permission on types that are all excluded is none that can be had. */
export function isPermissionGoal(goal: Goal): boolean {
  return goal.kind === 'holds' && alternativesOf(goal).some(({ targets }) => targets.size > 0)
}

/** Only a permission depends on a switch. */
export function meetsGoal(system: ControlSystem, goal: Goal, context: Context, under: string | undefined): boolean {
  if (goal.kind !== 'holds') return under === 'none' && isGoalContext(goal, context)
  if (under === 'enforcement') return isPermissionGoal(goal)
  const attacks = system.under(under)
  return !!attacks && findHolding(attacks.kernel, context, goal) !== undefined
}

/**
 * A process that is not `running` is only met after a step that may lead anywhere, so one for each type, and for each
 * user and role, is enough.
 */
function possibleEnds(kernel: Kernel, goal: Goal): readonly Context[] {
  if (goal.kind === 'holds')
    return kernel
      .domains()
      .filter((type) => mayHold(kernel, type, goal))
      .flatMap(kernel.running)
  const ofTypes = goal.types.values().flatMap((type) => kernel.possibleProcesses(type))
  return goal.kind === 'becomes'
    ? ofTypes
    : [...ofTypes, ...kernel.domains().flatMap(kernel.running), ...kernel.oneOfEachRole()]
}

/** By name: any one of these will do. */
export type Goals = ReadonlyMap<string, readonly Goal[]>

export function goalView(goals: Goals, { judge, lister }: Viewing): Facts {
  const named = (name: string | undefined): string[] => (name === undefined ? [...goals.keys()] : [name])
  const relevant = (name: string, under: string): Goal[] =>
    (goals.get(name) ?? []).filter(({ kind }) => under === 'none' || (kind === 'holds' && under === 'booleans'))
  const has = ([name = '', context, under]: Row): boolean => {
    const read = judge.names.read(context)
    return !!read && under !== 'enforcement' && !!goals.get(name)?.some((goal) => meetsGoal(judge, goal, read, under))
  }
  const ends = (goal: Goal, under: string): string[] => {
    const system = lister()
    return possibleEnds((system.under(under) ?? system.locked).kernel, goal)
      .filter((end) => meetsGoal(system, goal, end, under))
      .map((end) => system.names.of(end))
  }
  return {
    has,
    estimate([name, context, under]) {
      if (under === undefined) return Number.POSITIVE_INFINITY
      const asked = named(name).flatMap((each) => relevant(each, under))
      if (context !== undefined) return asked.length
      return asked.reduce((sum, goal) => sum + (goal.kind === 'becomes' ? goal.types : judge.scenario.present).size, 0)
    },
    match: ([name, context, under = '']) =>
      named(name).flatMap((each) =>
        context === undefined
          ? relevant(each, under).flatMap((goal) => ends(goal, under).map((end) => [each, end, under]))
          : [[each, context, under]].filter(has),
      ),
  }
}
