// induction/ proves safety by backward reachability over sets of states, for any number of entities. It guesses
// invariants from sampled states and then proves them, as Cubicle's BRAB does.

import { emptyBinding, type Operator, type Query, slotOf } from '../../compile/conditions'
import type { Atom } from '../../core/atoms'
import type { Slice } from '../../graph/slice'
import { Solver } from '../../solve/solver'
import { type Step, stepOf } from '../../solve/world'
import type { Finding } from '../finding'
import { generalise } from './generalise'
import { guesses, namesFor } from './guesses'
import { waysInto } from './predecessors'
import { asLemma, Prover } from './prover'
import { pathTo, type Sample, type Samples } from './samples'
import type { Draft, StateSet } from './state-set'
import { type Doubt, StatedInvariant, uphold } from './stated-invariant'
import { StaticSets } from './static-sets'
import { explainInduction, explainObstacle, METHOD } from './wording'

const SAMPLING_WORK = 60_000
const RANDOM_WALK = 'random walk'

/** A candidate invariant: that a set of states is never reached. */
interface Candidate {
  readonly states: StateSet
  readonly lemma: Query
  /** Absent for the leak itself, and for a guess. */
  readonly link?: Link
  /** Whether each step into it has been seen to begin in a candidate's set of states, and the lemmas which that rests on. */
  isClosed: boolean
  readonly uses: Set<Query>
}

/** Why a candidate is needed: some states in it are in the parent's set, or a step away from them. */
interface Link {
  readonly parent: Candidate
  readonly draft: Draft
  readonly operator?: Operator
}

/**
 * Collects the sets of states that a leak could arise from, backwards, until each step into one of them begins
 * in one of them. If the start state is in none, no reachable state is. It can be cut off, and called again.
 */
export class Induction {
  private readonly sets: StaticSets
  private readonly root: Candidate
  private candidates: Candidate[] = []
  private given: readonly StatedInvariant[] = []
  /** Why the absence of the leak is no invariant just as it stands. */
  private doubt?: Doubt
  private operators?: Operator[]
  private batches?: Iterator<() => StateSet[], undefined>
  private batch?: () => StateSet[]
  private readonly namesFor?: (universal: Query) => Atom[]
  private hasFailed = false

  /** With `isGuessing`, likely invariants are at hand from the outset. Each must be proved only if it gets used. */
  constructor(
    private readonly slice: Slice,
    private readonly samples: Samples,
    private readonly isGuessing = false,
  ) {
    const { goal } = slice.graph
    this.sets = new StaticSets(slice.graph)
    this.root = { states: goal, lemma: goal, isClosed: false, uses: new Set() }
    this.restart()
    this.namesFor = isGuessing ? (universal): Atom[] => namesFor(universal, slice.task) : undefined
  }

  /** Forgets the candidates. Those made on few samples can lead astray for good, and the samples have grown since. */
  restart(): void {
    this.candidates = []
    this.root.isClosed = false
    this.root.uses.clear()
    this.hasFailed = false
    this.batch = undefined
    this.batches = this.isGuessing ? guesses(this.slice, this.samples) : undefined
  }

  /** Tries the absence of the leak as an invariant, with no further candidate. `given` invariants are known to hold. */
  proveAsWritten(given: readonly StatedInvariant[]): Finding | undefined {
    const { graph } = this.slice
    const leak = new StatedInvariant('the leak', graph.goal)
    const { proved, used, doubts } = uphold([leak], given, graph)
    this.doubt = doubts.get(leak)
    return proved.length > 0 ? { proof: explainInduction([graph.goal], used, graph.task) } : undefined
  }

  /** Nothing where it has come to a reachable state from which it cannot go on. The world must be in the start state. */
  decide(given: readonly StatedInvariant[] = []): Finding | undefined {
    const { task } = this.slice.graph
    this.given = given
    const operators = this.operatorsToSample()
    // In a large state one step can change thousands of facts, and the walks would leave no time for the proof.
    task.budget.within(SAMPLING_WORK, () => this.samples.wander(operators))
    this.guess()
    while (!this.hasFailed) {
      const needed = this.needed()
      const size = ({ states }: Candidate): number => states.conditions.length
      const smallest = needed.filter(({ isClosed }) => !isClosed).sort((a, b) => size(a) - size(b))[0]
      if (!smallest) {
        const used = given.filter(({ lemmas }) => lemmas.some((lemma) => needed.some(({ uses }) => uses.has(lemma))))
        return {
          proof: explainInduction(
            needed.slice(1).map(({ states }) => states),
            used,
            task,
          ),
        }
      }
      const steps = this.close(smallest)
      // The leak itself is first looked for among the samples, before any step backwards.
      if (steps) return { method: smallest === this.root ? RANDOM_WALK : METHOD, steps, shortest: false }
    }
    return undefined
  }

  /** Which step keeps the likeliest invariant from being proved. */
  obstacle(): string | undefined {
    const needed = this.needed()
    let candidate = needed.findLast(({ isClosed }) => !isClosed) ?? needed.at(-1)
    while (candidate?.link?.parent.link?.operator) candidate = candidate.link.parent
    const { task, goal } = this.slice.graph
    const { operator, parent } = candidate?.link ?? {}
    if (candidate && operator && parent)
      return explainObstacle(parent.states, { operator, before: candidate.states }, task)
    return this.doubt && explainObstacle(goal, this.doubt, task)
  }

  private guess(): void {
    for (this.batch ??= this.batches?.next().value; this.batch; this.batch = this.batches?.next().value) {
      for (const states of this.batch()) this.propose(states)
    }
  }

  private propose(states: StateSet, link?: Link): Query {
    const lemma = asLemma(states)
    this.candidates.push({ states, lemma, link, isClosed: false, uses: new Set() })
    return lemma
  }

  /** The root, and the candidates that it rests on however indirectly. */
  private needed(): Candidate[] {
    const byLemma = new Map(this.candidates.map((candidate) => [candidate.lemma, candidate]))
    const needed = new Set([this.root])
    for (const { uses } of needed) for (const lemma of uses) needed.add(byLemma.get(lemma) ?? this.root)
    return [...needed]
  }

  /** Candidates are about all commands, so the samples also use those that only undo what helps. */
  private operatorsToSample(): Operator[] {
    const { graph, operators } = this.slice
    const undoers = (operator: Operator): Operator[] =>
      operator.effects.flatMap(({ relation, args, positive }) =>
        graph.writersOf({ relation, row: args, positive: !positive }),
      )
    this.operators ??= [...new Set([...operators, ...operators.flatMap(undoers)])]
    return this.operators
  }

  private *linksInto(parent: Candidate): Generator<Link> {
    const { states } = parent
    if (parent === this.root) return yield { parent, draft: { ...states, fresh: [] } }
    for (const way of waysInto(states, this.slice.graph)) yield { parent, ...way }
  }

  /** Covers each step into its states with further candidates, or finds that one is false. Gives any leak that it finds. */
  private close(candidate: Candidate): Step[] | undefined {
    const { budget } = this.slice.graph.task
    const all = [...this.given.flatMap(({ lemmas }) => lemmas), ...this.candidates.map(({ lemma }) => lemma)]
    const lemmas = { all, onUse: (lemma: Query): void => void candidate.uses.add(lemma) }
    for (const link of this.linksInto(candidate)) {
      for (const exact of new Prover(link.draft, lemmas, this.sets, budget, this.namesFor).cases()) {
        const sample = this.samples.find(exact)
        if (sample) return this.advance(sample, link)
        const lemma = this.propose(generalise(exact, this.samples, budget), link)
        candidate.uses.add(lemma)
        all.push(lemma)
      }
    }
    candidate.isClosed = true
    return undefined
  }

  /** Really takes the steps that lead from the sample towards the leak, as far as they run. */
  private advance(from: Sample, first: Link): Step[] | undefined {
    const { world, budget } = this.slice.graph.task
    const stepFor = (draft: Draft, operator: Operator): Step | undefined => {
      const binding = emptyBinding(draft.slots)
      for (const variable of operator.fresh)
        binding[slotOf(variable)] = world.opening(operator)[slotOf(variable)] as number
      const solution = new Solver(budget).first(draft, binding, true)
      return solution && stepOf(operator, solution)
    }
    let sample = from
    for (let link: Link | undefined = first; link?.operator; link = link.parent.link) {
      const { draft, operator } = link
      const next = this.samples.extend(sample, () => stepFor(draft, operator))
      if (!next) break
      sample = next
    }
    const leak = this.samples.find(this.root.states, from)
    if (leak) return pathTo(leak).map(({ step }) => step as Step)
    const refuted = this.candidates.filter(({ states }) => this.samples.find(states, from))
    this.hasFailed = refuted.length === 0
    this.withdraw(refuted)
    return undefined
  }

  /** The candidates that were made for their sake go too, and whatever rested on any of them is open again. */
  private withdraw(refuted: readonly Candidate[]): void {
    const gone = new Set(refuted)
    for (const candidate of this.candidates) if (candidate.link && gone.has(candidate.link.parent)) gone.add(candidate)
    this.candidates = this.candidates.filter((candidate) => !gone.has(candidate))
    for (const candidate of [this.root, ...this.candidates]) {
      for (const { lemma } of gone) if (candidate.uses.delete(lemma)) candidate.isClosed = false
    }
  }
}
