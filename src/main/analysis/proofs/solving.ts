import { Circuit } from '../bounded/circuit'
import { mayBeOrdered } from '../bounded/first-times'
import { Grounding, NotGroundable, type Scope } from '../bounded/ground'
import { MiniSat, SolverGaveUp } from '../bounded/minisat'
import { stepsOf, Unrolling } from '../bounded/unroll'
import type { Atom } from '../core/atoms'
import type { StoredRelation } from '../core/relations'
import { counted } from '../core/wording'
import type { Slice } from '../graph/slice'
import type { Cleared, Finding } from './finding'

export const METHOD = 'satisfiability'
const MILLISECONDS_PER_EFFORT = 400

/** Gives ever larger finite parts of the model to the SAT solver. It can be cut off, and called again. */
export class SolvingSearch {
  cleared?: Cleared
  /** Whether it has nothing more to give. */
  isSpent = false
  private created = 1
  private rounds = 2
  private grounding?: Grounding
  /** The greatest effort with which an order has been sought, which is endless once one has been found. */
  private orderSought = 0

  /** With `about`, only steps that change facts about those atoms are tried, and nothing is proved. */
  constructor(
    private readonly slice: Slice,
    private readonly about?: ReadonlySet<Atom>,
  ) {}

  /** Whether the part that is next to be tried has been spelled out, and fits into the solver. */
  get isInReach(): boolean {
    return this.grounding !== undefined && !this.isSpent
  }

  /** Tries up to `8 * effort` rounds. */
  decide(effort: number): Finding | undefined {
    try {
      while (!this.isSpent && this.rounds <= 8 * effort) {
        const finding = this.attempt(effort)
        if (finding) return finding
      }
    } catch (error) {
      if (!(error instanceof SolverGaveUp || error instanceof NotGroundable)) throw error
      this.isSpent = error instanceof NotGroundable || error.isTooLarge
    }
    return undefined
  }

  private attempt(effort: number): Finding | undefined {
    const { slice, about, created } = this
    const { task, goal } = slice.graph
    const circuit = (): Circuit => new Circuit(new MiniSat(task.budget, MILLISECONDS_PER_EFFORT * effort))
    this.grounding ??= new Grounding(slice, this.scope())
    const { grounding } = this
    const isWhole = !about && !slice.creates
    // Where seeking an order took a whole turn, the next turn goes to the runs.
    if (isWhole && effort > 4 * this.orderSought) {
      this.orderSought = effort
      if (!mayBeOrdered(grounding, circuit())) return { proof: { method: METHOD, explanation: explain(grounding) } }
      this.orderSought = Number.POSITIVE_INFINITY
    }
    const unrolling = new Unrolling(grounding, circuit())
    while (unrolling.rounds < this.rounds) unrolling.addRound()
    const actions = unrolling.solve()
    if (actions) return { method: METHOD, steps: stepsOf(actions, task, goal), shortest: false }
    if (!about) this.cleared = { steps: this.rounds, ...(slice.creates && { created }) }
    this.rounds *= 2
    if (slice.creates) {
      this.created++
      this.grounding = undefined
    }
    return undefined
  }

  private scope(): Scope {
    const { about, created } = this
    const { task } = this.slice
    if (!about) return { created }
    const focus: StoredRelation = task.store.scratch('focus', false)
    // Labels are few, and a plan that overlooks a step also overlooks that step's labels.
    for (const atom of new Set([...about, ...task.labels()])) focus.toggle(focus.intern([atom]))
    return { created, focus }
  }
}

function explain({ actions }: Grounding): string {
  return `The ${counted(actions.length, 'step')} that could help towards the leak were given to a SAT solver. However they are chosen, some step lacks what it needs, or would have to come both before and after another.`
}
