import type { Unknown } from '../../../shared/api/result'
import type { Derivation, Growth, GrowthResult, Move } from '../../../shared/model/growth'
import { type Budget, BudgetExhausted } from '../core/budget'
import { unknownFor } from '../core/unknown'
import { counted } from '../core/wording'
import { Sweep, type SweepRules } from './sweep'
import { costBeyond, dearOf, derivationOf, outlayOf, type Way } from './ways'

/** What is spent on proving a way the cheapest, where no verdict hangs on that. */
const PROVING_WORK = 400_000

/**
 * A first sweep keeps one way for each fact. It reaches all that can be reached, and its ways are the cheapest
 * unless it has met a move whose needs were paid for apart. Only then do the exact sweeps run, which can take
 * exponential time: the problem is that of a directed Steiner tree.
 */
export function derive<F, M extends Move<F>, A>(growth: Growth<F, M, A>, budget: Budget): GrowthResult<F, M, A> {
  const limit = costBeyond(growth.mostDear ?? Number.POSITIVE_INFINITY)
  const first = new Sweep(growth, { below: limit }, budget)
  const { found } = first
  budget.covered.clear()
  budget.covered.set('facts', () => `${counted(first.settled.length, 'fact')} derived, the cheapest first.`)
  budget.phase = 'Taking every step, the cheapest first'

  const dearest = (): number => [...found.values()].reduce((most, { cost }) => Math.max(most, cost), 0)
  /** Whether it got to the end. */
  const improve = (rules: SweepRules, work: number): boolean => {
    if (first.doubt >= rules.below) return true
    budget.phase = 'Looking for a cheaper way'
    const exact = new Sweep(growth, rules, budget)
    const isWhole = budget.within(work, () => exact.run()) !== undefined
    for (const [aim, way] of exact.found) if (way.cost < (found.get(aim)?.cost ?? limit)) found.set(aim, way)
    return isWhole
  }

  let isDecided = false
  let isCheapest = false
  let unknown: Unknown | undefined
  try {
    first.run()
    isDecided = found.size === growth.aims || growth.mostDear === undefined
    isCheapest = isDecided
      ? improve({ below: costBeyond(dearOf(dearest()) - 1), distinguish: ['dear'] }, PROVING_WORK)
      : improve({ below: limit, distinguish: ['dear'] }, Number.POSITIVE_INFINITY)
    isDecided = true
    if (isCheapest && growth.aims === 1 && outlayOf(dearest()) > costBeyond(dearOf(dearest()) - 1))
      isCheapest = improve({ below: outlayOf(dearest()), distinguish: ['dear', 'middling'] }, PROVING_WORK)
  } catch (error) {
    if (!(error instanceof BudgetExhausted)) throw error
    isCheapest = false
    if (!isDecided) unknown = unknownFor(error.resource, budget)
  }
  return {
    found: derivations(found),
    facts: first.settled.map(({ fact }) => fact),
    isCheapest,
    ...(unknown && { unknown }),
    milliseconds: Math.round(budget.milliseconds),
  }
}

function derivations<F, M, A>(found: ReadonlyMap<A, Way<F, M>>): Map<A, Derivation<F, M>> {
  return new Map([...found].sort(([, a], [, b]) => a.cost - b.cost).map(([aim, way]) => [aim, derivationOf(way)]))
}
