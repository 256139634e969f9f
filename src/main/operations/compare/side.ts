import type { Comparison } from '../../../shared/api/comparison'
import type { GapLists } from '../../../shared/api/gaps'
import { InputError } from '../../../shared/api/input-error'
import type { Policy } from '../../families/policy'
import type { Evidence } from '../../families/rulebook'

export interface Side {
  /** As it should appear in messages: a file's name, or "Revision 2". */
  readonly name: string
  readonly policy: Policy
}

export type Sides<Each = Side> = Readonly<Record<'older' | 'newer', Each>>

/** What can be reached on each side, before the rules are asked why. */
export interface Outline extends Omit<Comparison, 'outcome' | 'changes' | keyof GapLists> {
  /** The gaps of every answer and list that it was made from. */
  readonly met: readonly Sides<GapLists | undefined>[]
  /** All that the start can become on the newer side. */
  readonly actors?: readonly string[]
  /** The transitions that only that side has. */
  readonly edges?: Sides<Evidence['edges']>
}

/** Does the work for each side. A question may fit only one of them, so an error says which it is about. */
export function onBoth<Each extends Side, Result>(
  sides: Sides<Each>,
  work: (side: Each, isLast: boolean) => Result,
): Sides<Result> {
  const on = (side: Each, isLast: boolean): Result => {
    try {
      return work(side, isLast)
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${side.name}: ${error.message}`) : error
    }
  }
  return { older: on(sides.older, false), newer: on(sides.newer, true) }
}

/** What a command of `policy` stands for. A conversion to another family keeps only the commands' names. */
export function identifier(policy: Policy, other: Policy): (command: string) => string {
  const rulebook = policy.kind === other.kind ? policy.rulebook() : undefined
  return (command) => rulebook?.identify?.(command) ?? command
}
