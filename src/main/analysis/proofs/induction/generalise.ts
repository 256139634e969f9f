import { type Condition, isMembership } from '../../compile/conditions'
import type { Budget } from '../../core/budget'
import type { Samples } from './samples'
import { type StateSet, stateSetOf } from './state-set'

const WORK_PER_TRY = 50_000

/** The lower, the sooner it is left out. Quantifiers go first, since they pile up from step to step. */
function rankOf(condition: Condition): number {
  if (condition.kind !== 'literal' && condition.kind !== 'same') return 0
  if (isMembership(condition)) return condition.dynamic ? 3 : 1
  return condition.kind === 'literal' && condition.positive && condition.dynamic ? 4 : 2
}

/** A guess at a larger set of states that is never reached either: as few of the conditions as keep every sample out of it. */
export function generalise(exact: StateSet, samples: Samples, budget: Budget): StateSet {
  let kept = exact.conditions
  const tryWithout = (isDropped: (condition: Condition) => boolean): void => {
    const fewer = kept.filter((each) => !isDropped(each))
    if (fewer.length < kept.length && budget.within(WORK_PER_TRY, () => !samples.find(stateSetOf(fewer)))) kept = fewer
  }
  tryWithout((each) => rankOf(each) === 0)
  for (const variable of exact.locals) tryWithout(({ free }) => free.includes(variable))
  for (const condition of kept.toSorted((a, b) => rankOf(a) - rankOf(b))) tryWithout((each) => each === condition)
  return stateSetOf(kept)
}
