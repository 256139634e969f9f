import { type RangeStages, rangeStages } from '../kernel/range-stages'
import type { Scenario } from '../questions/scenario'
import { initialContext } from '../rules/contexts'
import type { Range } from '../rules/levels'
import { KernelMachine } from './kernel-machine'
import type { Machine } from './machine'
import { TypesMachine } from './types-machine'

/** The machines to try in turn until they agree: one, unless MLS ranges are too many to list. */
export function* machinesFor(scenario: Scenario): Iterable<Machine> {
  if (scenario.semantics === 'types') yield new TypesMachine(scenario)
  else for (const space of stagesOf(scenario).spaces) yield new KernelMachine(scenario, space())
}

/** The machine on which a witness from any of `machinesFor` can be replayed. */
export function replayMachine(scenario: Scenario): Machine {
  return scenario.semantics === 'types'
    ? new TypesMachine(scenario)
    : new KernelMachine(scenario, stagesOf(scenario).widest())
}

export function plainKernelMachine(scenario: Scenario): Machine {
  return new KernelMachine(scenario, stagesOf(scenario).plainest())
}

export function stagesOf({ index, origins, files, processes = [], semantics }: Scenario): RangeStages {
  const security = initialContext(index.db, 'security')
  const ofControl = semantics === 'control' ? [...processes, { context: security }] : []
  const labelled = [...origins, ...[...(files?.values() ?? [])].flat(), ...ofControl]
  return rangeStages(
    index.db,
    labelled.flatMap(({ context }): Range[] => (context ? [context.range] : [])),
  )
}
