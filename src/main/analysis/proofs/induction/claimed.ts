import { splitCases } from '../../compile/cases'
import { emptyBinding, type Operator, type Query } from '../../compile/conditions'
import type { CDG } from '../../graph/cdg'
import { waysInto } from './predecessors'
import { asLemma, Prover } from './prover'
import type { Situation } from './situation'
import { StaticSets } from './static-sets'

const MOST_CASES = 16

/** A claim in the author's words that something never happens: a constraint, an invariant, or the leak itself. */
export class Claimed {
  readonly lemmas: readonly Query[]

  /** `title` is what a proof calls it, unless it goes without saying. */
  constructor(
    readonly title: string | undefined,
    readonly breach: Operator,
  ) {
    this.lemmas = splitCases(breach, MOST_CASES).map(asLemma)
  }
}

/** A step that may break a claim, and the states from which it may. */
export interface Doubt {
  readonly operator: Operator
  readonly before: Situation
}

export interface Upheld {
  readonly proved: readonly Claimed[]
  /** The given claims that the proof rests on. */
  readonly used: readonly Claimed[]
  readonly doubts: ReadonlyMap<Claimed, Doubt>
}

/**
 * The most candidates that hold at the start and that no step breaks while they all hold (Houdini). Each is
 * taken just as it is written. The world must be in the start state.
 */
export function uphold(candidates: readonly Claimed[], given: readonly Claimed[], graph: CDG): Upheld {
  const { solver, budget } = graph.task
  const sets = new StaticSets(graph)
  const doubts = new Map<Claimed, Doubt>()
  let left = candidates.filter(({ breach }) => !solver.solvable(breach, emptyBinding(breach.slots)))
  for (;;) {
    const uses = new Set<Query>()
    const lemmas = {
      all: [...given, ...left].flatMap((claim) => claim.lemmas),
      onUse: (lemma: Query): void => void uses.add(lemma),
    }
    const isKept = (claim: Claimed): boolean => {
      for (const { draft, operator } of waysInto(claim.breach, graph)) {
        for (const before of new Prover(draft, lemmas, sets, budget).cases()) {
          doubts.set(claim, { operator, before })
          return false
        }
      }
      return true
    }
    const kept = left.filter(isKept)
    if (kept.length === left.length) {
      return { proved: kept, used: given.filter((claim) => claim.lemmas.some((lemma) => uses.has(lemma))), doubts }
    }
    left = kept
  }
}
