import { type Binding, type Condition, isMembership, type Literal, resolve, resolveAll } from '../compile/conditions'
import { ANY, type Row } from '../core/atoms'
import type { Choice, JoinNode } from './join-plan'

/** Listing a set filters nothing, so a clause with a few more rows is the better start. */
const MEMBERSHIP_WEIGHT = 4
const LAST_RESORT = 1e12

export interface Estimator {
  rows(condition: Literal, pattern: Row): number
  /** False where a condition with all variables bound is known to fail. */
  mayHold(condition: Condition, binding: Binding): boolean
}

/** The most selective way to go on, or nothing where no condition can bind a variable. */
export function choose(node: JoinNode, binding: Binding, estimator: Estimator): Choice | undefined {
  let best: Choice | undefined
  let fewest = Number.POSITIVE_INFINITY
  for (const choice of node.choices) {
    const { condition } = choice
    let size = choice.binds.length === 0 ? 2 : estimate(condition, binding, estimator, fewest)
    if (size <= 1) return choice
    if (isMembership(condition)) size = choice.idle ? LAST_RESORT + size : size * MEMBERSHIP_WEIGHT
    if (size < fewest) {
      best = choice
      fewest = size
    }
  }
  // Splitting into alternatives is always possible, and may bring out something that can be listed.
  return best ?? node.choices.find(({ condition }) => condition.kind === 'some')
}

/** The count stops once it has reached `enough`, since nested alternatives can be very many. */
function estimate(condition: Condition, binding: Binding, estimator: Estimator, enough: number): number {
  const never = Number.POSITIVE_INFINITY
  switch (condition.kind) {
    case 'literal':
      return condition.positive ? estimator.rows(condition, resolveAll(condition.args, binding)) : never
    case 'same':
      return condition.positive && condition.args.some((arg) => resolve(arg, binding) !== ANY) ? 1 : never
    case 'none':
    case 'aggregate':
      return never
    case 'some': {
      let total = 0
      for (const { conditions } of condition.queries) {
        total += estimateAll(conditions, binding, estimator, enough - total)
        if (total >= enough) return never
      }
      return total
    }
  }
}

function estimateAll(conditions: readonly Condition[], binding: Binding, estimator: Estimator, enough: number): number {
  let fewest = Number.POSITIVE_INFINITY
  for (const condition of conditions) {
    if (condition.free.some((arg) => resolve(arg, binding) === ANY)) {
      fewest = Math.min(fewest, estimate(condition, binding, estimator, Math.min(fewest, enough)))
      if (fewest === 0) return 0
    } else if (!estimator.mayHold(condition, binding)) return 0
  }
  return fewest
}
