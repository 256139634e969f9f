import type { Budget } from '../core/budget'
import { withoutSteps } from './costs'
import { costOf, type Proven } from './route'
import { floorOf, SHORT_PROOF, type Start, type Starts } from './starts'

/**
 * What is spent on beating routes that are in hand, for all goals together and on one source. Routes with fewer exploits
 * or victims come first, and among those the sources whose runs are short.
 */
const IMPROVING_PASSES = [
  { countsSteps: false, all: 40_000, each: 300 },
  { countsSteps: false, all: 20_000, each: 5_000 },
  { countsSteps: true, all: 20_000, each: 5_000 },
]
/** With more, the policy is large: each unit of work takes longer, and no allowance would settle them all. */
const FEW_ROUTES = 30

/** Looks for cheaper routes than those that another search has found, within a fixed amount of work. */
export class Improving {
  private readonly passes = IMPROVING_PASSES.map((pass) => ({ ...pass, gaveUp: new Map<Start, number>() }))

  constructor(private readonly starts: Starts) {}

  /** `ceilings` has the costs to beat. A route that does is put into `found`. */
  improve(ceilings: ReadonlyMap<Start, number>, goal: string, found: Map<Start, Proven>, budget: Budget): void {
    const cheapestFirst = [...ceilings].sort(([, a], [, b]) => a - b)
    const weight = ceilings.size > FEW_ROUTES ? 8 : 1
    for (const pass of this.passes) {
      for (const [start, ceiling] of cheapestFirst) {
        const below = pass.countsSteps ? ceiling : withoutSteps(ceiling)
        const isHopeless = pass.all <= 0 || below >= (pass.gaveUp.get(start) ?? Number.POSITIVE_INFINITY)
        if (isHopeless || found.has(start) || floorOf(start, goal) >= below) continue
        const before = budget.workDone
        const outcome = this.starts.run(start, [goal], below, budget, { deriving: pass.each, proving: SHORT_PROOF })
        pass.all -= Math.min(pass.each, budget.workDone - before) * weight
        if (!outcome) pass.gaveUp.set(start, below)
        if (!outcome || outcome === 'none') continue
        if (costOf(outcome.route) < ceiling) found.set(start, outcome)
        else start.floors = new Map(start.floors).set(goal, outcome.floor)
      }
    }
  }
}
