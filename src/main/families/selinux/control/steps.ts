import type { WitnessStep } from '../../../../shared/api/result'
import type { DerivedStep } from '../../../../shared/model/derivation'
import type { Input } from '../../../../shared/model/model'
import type { Context } from '../kernel/context-space'
import { isBuiltIn } from '../questions/scenario'
import type { Code } from './attacks'
import type { ControlSystem } from './system'

export type Takes = NonNullable<WitnessStep['takes']>

/** An input of control.acm, with its contexts read. Which parts it has depends on the command. */
export interface ControlStep extends Input {
  readonly takes: Takes
  readonly from?: Context
  readonly file?: Context
  readonly victim?: Context
  readonly to?: Context
  readonly code?: Code
  readonly source?: Context
  /** The file whose content it sets. */
  readonly plants?: Context
}

/** What a step adds, as a component and the one name in its row. */
export type Gain = readonly [component: string, name: string | undefined]

const CONTEXT_PARTS = ['from', 'file', 'victim', 'to', 'source'] as const

/** A step of one's own may name its parameters as it likes, so it is read by what it adds. */
export function readStep(
  { names }: ControlSystem,
  { command, args }: Input,
  takes: Takes,
  gains: readonly Gain[],
): ControlStep {
  if (isBuiltIn(command)) {
    const [from, file, victim, to, source] = CONTEXT_PARTS.map((part) => names.read(args[part]))
    const plants = command === 'plant' ? file : undefined
    return { command, args, takes, from, file, victim, to, source, code: args.code as Code, plants }
  }
  const gained = (wanted: string): Context | undefined =>
    names.read(gains.find(([component]) => component === wanted)?.[1])
  const others = [args.from, ...Object.values(args)].filter((name) => !gains.some((gain) => gain[1] === name))
  const from = others.map((name) => names.read(name)).find((context) => context !== undefined)
  return { command, args, takes, from, to: gained('controlled'), plants: gained('planted') }
}

export function readDerived(system: ControlSystem, steps: readonly DerivedStep[]): ControlStep[] {
  return steps.map((step) =>
    readStep(
      system,
      step,
      step.takes,
      step.gives.map(({ table, row }): Gain => [table.component.name, row[0]]),
    ),
  )
}

export function gainsOf({ changes }: Pick<WitnessStep, 'changes'>): Gain[] {
  return changes.flatMap(({ op, component, args }): Gain[] => (op === 'add' ? [[component, args[0]]] : []))
}

export function typesIn(step: ControlStep): number[] {
  return [...CONTEXT_PARTS, 'plants' as const].flatMap((part) => step[part]?.type ?? [])
}

export function switchesOff({ command }: Input): boolean {
  return command === 'setenforce' || command === 'load_policy' || command === 'load_module'
}
