import type { Engine } from '../../../../shared/model/engine'
import { counted } from '../rules/wording'
import type { SelinuxStep } from '../semantics/machine'
import { type Decision, decide } from './decide'
import type { Goal } from './goal'
import { departures, route } from './notes'
import type { Scenario } from './scenario'

/** In place of a witness whose process would die on the way: one as short whose process lives, or else a warning. */
export function withSurvivor(scenario: Scenario, goal: Goal, engine: Engine, first: Decision): [Decision, string[]] {
  const steps = first.path?.steps ?? []
  if (!steps.some(({ lacks }) => lacks)) return [first, []]
  const usual = decide({ ...scenario, isUsualOnly: true }, goal, engine)
  const { machine, analysis, path } = usual
  const isAsGood =
    path && path.steps.length <= steps.length && departures(usual, goal).length <= departures(first, goal).length
  if (isAsGood) return [usual, []]
  const other = path
    ? `A path of ${counted(path.steps.length, 'step')} does without: ${route(machine, path)}.`
    : analysis.verdict === 'safe' && 'No path does without such a step.'
  return [first, [[frailtyWarning(steps), other].filter(Boolean).join(' ')]]
}

/** For steps of which some lack a permission that the usual way of taking them needs. */
export function frailtyWarning(steps: readonly SelinuxStep[]): string {
  const faults = steps.flatMap(({ lacks }, at) => (lacks ? `in step ${at + 1}, ${lacks.join(' and ')}` : []))
  return `The kernel allows each step, but an ordinary program would fail or die on the way: ${faults.join('; ')}.`
}
