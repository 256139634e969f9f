import type { Proof } from '../../../shared/api/result'
import type { Step } from '../solve/world'

/** Steps that end in a leak, and the method that found them. */
export interface Leak {
  readonly method: string
  readonly steps: readonly Step[]
  readonly shortest: boolean
}

export type Finding = Leak | { readonly proof: Proof }

export const methodOf = (finding: Finding): string => ('proof' in finding ? finding.proof : finding).method

/** No leak takes so many steps or fewer. With `created`, that goes for runs in which no command creates more often. */
export interface Cleared {
  readonly steps: number
  readonly created?: number
}
