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

export function survey(
  machine: Machine,
  engine: Engine,
  direction: 'forward' | 'backward' = 'forward',
  until?: (label: Label) => boolean,
): Survey {
  const labels =
    direction === 'forward'
      ? startProcesses(machine).map(({ label }) => label)
      : machine.scenario.origins.flatMap(({ type }) => machine.labelsOf(type))
  if (labels.length === 0) return { machine, states: [] }
  const [model, starts] = explorable(machine, labels, direction)
  const labelOf = labelReader(model)
  const { states, unknown } = engine.explore(model, starts, until && ((state) => until(labelOf(state))))
  return {
    machine,
    unknown,
    states: states.map((state) => ({ label: labelOf(state), steps: state.depth, next: state.successors })),
  }
}
