import { splitCases } from '../../compile/cases'
import { emptyBinding, type Operator, type Query } from '../../compile/conditions'
import type { CDG } from '../../graph/cdg'
import { waysInto } from './predecessors'
import { asLemma, Prover } from './prover'
import type { StateSet } from './state-set'
import { StaticSets } from './static-sets'

const MOST_CASES = 16

/** That something never happens, in the author's words: a constraint, an invariant, or the leak itself. */
export class StatedInvariant {
  readonly lemmas: readonly Query[]

  /** `title` is what a proof calls it, unless it goes without saying. */
  constructor(
    readonly title: string | undefined,
    readonly breach: Operator,
  ) {
    this.lemmas = splitCases(breach, MOST_CASES).map(asLemma)
  }
}

/** A step that may break an invariant, and the states from which it may. */
export interface Doubt {
  readonly operator: Operator
  readonly before: StateSet
}

export interface Upheld {
  readonly proved: readonly StatedInvariant[]
  /** The given invariants that the proof rests on. */
  readonly used: readonly StatedInvariant[]
  readonly doubts: ReadonlyMap<StatedInvariant, Doubt>
}

/**
 * The most candidates that hold at the start and that no step breaks while they all hold (Houdini). Each is
 * taken just as it is written. The world must be in the start state.
 */
export function uphold(candidates: readonly StatedInvariant[], given: readonly StatedInvariant[], graph: CDG): Upheld {
  const { solver, budget } = graph.task
  const sets = new StaticSets(graph)
  const doubts = new Map<StatedInvariant, Doubt>()
  let left = candidates.filter(({ breach }) => !solver.solvable(breach, emptyBinding(breach.slots)))
  for (;;) {
    const uses = new Set<Query>()
    const lemmas = {
      all: [...given, ...left].flatMap((invariant) => invariant.lemmas),
      onUse: (lemma: Query): void => void uses.add(lemma),
    }
    const isKept = (invariant: StatedInvariant): boolean => {
      for (const { draft, operator } of waysInto(invariant.breach, graph)) {
        for (const before of new Prover(draft, lemmas, sets, budget).cases()) {
          doubts.set(invariant, { operator, before })
          return false
        }
      }
      return true
    }
    const kept = left.filter(isKept)
    if (kept.length === left.length) {
      return {
        proved: kept,
        used: given.filter((invariant) => invariant.lemmas.some((lemma) => uses.has(lemma))),
        doubts,
      }
    }
    left = kept
  }
}
