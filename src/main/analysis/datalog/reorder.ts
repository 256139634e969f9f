import type { Budget } from '../core/budget'
import type { Ground } from './predicate'
import type { Program } from './program'
import { type Application, isAmong, isReal, type Route } from './route'

const MOST_ORDERS = 30
const REPLAY_WORK = 1_000

/** Each order in which no application comes before one that it builds on. Free rules come as early as they can. */
function* ordersOf(done: Route, left: Route): Generator<Route> {
  if (left.length === 0) yield done
  const isReady = (application: Application, at: number): boolean =>
    !left.slice(0, at).some(({ supplies }) => application.premises.some((premise) => isAmong(supplies, premise)))
  // The last application is the leak's, and stays last.
  const ready = left.filter((each, at) => (at < left.length - 1 || at === 0) && isReady(each, at))
  const free = ready.find(({ rule }) => !rule.step)
  for (const next of free ? [free] : ready)
    yield* ordersOf(
      [...done, next],
      left.filter((each) => each !== next),
    )
}

/** The same steps in an order that works. Often one of them only has to come before another spoils its condition. */
export function reordered(program: Program, given: readonly Ground[], route: Route, budget: Budget): Route | undefined {
  let count = 0
  for (const order of ordersOf([], route)) {
    if (count++ === MOST_ORDERS) break
    budget.tick(REPLAY_WORK)
    if (count > 1 && isReal(program, given, order, true)) return order
  }
  return undefined
}
