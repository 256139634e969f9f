import type { Unknown } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import type { Label, Machine } from '../semantics/machine'
import { explorable, labelReader, startProcesses } from '../semantics/models'

/** Everything that the start processes can become, or, backwards, everything that can become them. */
export interface Survey {
  readonly machine: Machine
  /** In order of their number of steps. */
  readonly states: readonly { label: Label; steps: number; next: readonly number[] }[]
  readonly unknown?: Unknown
}

export interface SurveySettings {
  readonly direction?: 'forward' | 'backward'
  /** The listing may end once it has this many types. */
  readonly mostTypes?: number
  /** Which labels count towards those. */
  counts?(label: Label): boolean
  /** Whether `next` must have a step for each pair of types that has one, and not only the first way to each state. */
  readonly wantsEdges?: boolean
}

export function survey(machine: Machine, engine: Engine, settings: SurveySettings = {}): Survey {
  if (settings.direction !== 'backward' && machine.survey) return machine.survey(engine, settings)
  return exploreModel(machine, engine, settings)
}

/** The slower way, whose `next` has every step of every state where the engine wants a graph. */
export function exploreModel(machine: Machine, engine: Engine, settings: SurveySettings = {}): Survey {
  const { direction = 'forward', mostTypes, counts } = settings
  const labels =
    direction === 'forward'
      ? startProcesses(machine).map(({ label }) => label)
      : machine.scenario.origins.flatMap(({ type }) => machine.labelsOf(type))
  if (labels.length === 0) return { machine, states: [] }
  const [model, starts] = explorable(machine, labels, direction)
  const labelOf = labelReader(model)
  const seen = new Set<string>()
  const isLast = (label: Label): boolean =>
    counts?.(label) !== false && seen.add(machine.typeOf(label)).size === mostTypes
  const { states, unknown } = engine.explore(model, starts, mostTypes ? (state) => isLast(labelOf(state)) : undefined)
  return {
    machine,
    unknown,
    states: states.map((state) => ({ label: labelOf(state), steps: state.depth, next: state.successors })),
  }
}
