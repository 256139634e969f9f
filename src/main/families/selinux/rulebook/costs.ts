import type { Switch } from '../../../../shared/api/repair'

/** A switch, before it is known which steps rely on it. */
export type Offer = Omit<Switch, 'steps'>

/** On the scale where the one rule for the very step or permission costs 1. */
export const COSTS = {
  permissive: 0.5,
  boolean: 1,
  /** Where a rule of its own can be cut, that is simpler than an exception to a wide one. */
  narrowing: 1.2,
  confining: 1.2,
  /** An optimised policy hides the domain's own rules, so it may have none to work with. */
  confiningUnseen: 3.5,
  /** Taking one permission from an unconfined domain leaves it many others that are as good. */
  stillUnconfined: 4,
  /** Added for a boolean that stops administrators from changing the policy. */
  lock: 2,
  /** Files that a domain makes and deletes are its own data. */
  ownData: 5,
  module: 8,
  type: 20,
  /** What people cannot work without, or a system cannot boot without. */
  lastResort: 40,
  laterStep: 0.01,
}

/** A cut counts for more, the more pairs of types it covers. */
export function breadthFactor(pairs: number): number {
  return 1 + Math.log2(Math.max(1, pairs)) / 2
}
