import type { Effort } from '../../../shared/api/who'
import type { DerivedStep } from '../../../shared/model/derivation'

export type Takes = DerivedStep['takes']

const VICTIM = 2 ** 20
const EXPLOIT = 2 ** 40

/** A cost is the counts of exploits, victims and steps as one number, so that it orders routes and can be added up. */
export const COSTS: Readonly<Record<Takes, number>> = { nothing: 1, victim: VICTIM + 1, exploit: EXPLOIT + 1 }

export function effortOf(cost: number): Required<Effort> {
  return { exploits: Math.floor(cost / EXPLOIT), victims: Math.floor((cost % EXPLOIT) / VICTIM), steps: cost % VICTIM }
}

export function costOfEffort({ exploits = 0, victims = 0, steps }: Effort): number {
  return exploits * EXPLOIT + victims * VICTIM + steps
}

export function withoutSteps(cost: number): number {
  return cost - (cost % VICTIM)
}

export function stepsIn(cost: number): number {
  return cost % VICTIM
}

/** The least cost with more than this many exploits. */
export function costBeyond(exploits = Number.POSITIVE_INFINITY): number {
  return (exploits + 1) * EXPLOIT
}
