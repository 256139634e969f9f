// Questions that the engine answers by saturation with costs, for models that mostly grow. See docs/engine.md.
import type { Unknown } from '../api/result'
import type { Effort } from '../api/who'
import type { Fact, Input, Model, NamedFormula, Table } from './model'

/** The method's name in results. */
export const SATURATION = 'saturation'

/**
 * The engine compiles a problem once and keeps what it has learnt for as long as the object lives, so ask the same
 * object again rather than a copy.
 */
export interface DerivationProblem {
  readonly model: Model
  readonly leak: NamedFormula
  /** Whether each value of the leak's first `exists` variable is a goal of its own. Otherwise the one goal is `''`. */
  readonly isPerValue?: boolean
  /** Where there are many goals: the few that will be asked about for all sources, so that one run serves them all. */
  readonly mainGoals?: readonly string[]
  readonly mostExploits?: number
  readonly pooling?: Pooling
  /** Whether to derive also the facts that the leak does not depend on. */
  readonly followsEveryStep?: boolean
}

/**
 * The steps that only give one of the attacker's identities rights that another has. The run in which they all have each
 * other's rights anyway leaves these out. Proofs trust this, so test it against runs without it.
 */
export interface Pooling {
  readonly commands: readonly string[]
  /** Commands whose steps are such wherever they rely on a `forall`. */
  readonly quantified: readonly string[]
  /** Tables that those steps add to on the side. That run takes them to have every row. */
  readonly full: readonly Table[]
}

/** An input, with the facts that it relies on. */
export interface DerivedStep extends Input {
  readonly takes: 'nothing' | 'victim' | 'exploit'
  /** What it needs that is not in the model's own start state: from the source, or from earlier steps. */
  readonly needs: readonly Fact[]
  /** What it adds that a later step or the leak needs. */
  readonly gives: readonly Fact[]
}

/** Steps that lead to a goal. A route that could undo one of its own premises has been replayed. */
export interface Derivation extends Required<Readonly<Effort>> {
  /** Whether it is proved that no route has fewer exploits, or as many and fewer victims. */
  readonly isCheapest: boolean
  /** Whether it is also proved that none of those has fewer steps. */
  readonly isShortest: boolean
  /** Whether it is proved that no route has fewer steps, whatever they take. It is only looked into for a sole goal. */
  readonly hasFewestSteps: boolean
  trace(): DerivationTrace
}

export interface DerivationTrace {
  readonly steps: readonly DerivedStep[]
  /** The values of the leak's outer `exists`, and what the leak needs. */
  readonly leaked: Readonly<Record<string, string>>
  readonly needs: readonly Fact[]
}

export interface DeriveOptions {
  /** Spends nothing on looking for a cheaper route than the first. */
  readonly anyRoute?: boolean
  /** Facts that hold at the start besides the model's own. */
  readonly given?: readonly Fact[]
  /** The run ends once these goals are met. Without them, it derives all that it can. */
  readonly goals?: readonly string[]
  /** Whether to spend the whole budget, if need be, on proving each route the shortest. */
  readonly shortest?: boolean
}

export interface Derivations {
  /** By goal, the cheapest first. */
  readonly found: ReadonlyMap<string, Derivation>
  /** Goals that were derived, but only by steps that cannot be put into a working order. */
  readonly undecided: readonly string[]
  /** Present where a goal that is not found is not ruled out either. */
  readonly unknown?: Unknown
  /** The facts that may be added to the start state, as far as the run went, the cheapest first. */
  facts(): Fact[]
  readonly milliseconds: number
}

/** One who may start: the facts that hold if the attacker is this actor. */
export interface Source {
  readonly name: string
  readonly facts: readonly Fact[]
  /** Where the work on finding cheaper routes may not do for all sources, it goes first to those with more of this. */
  readonly priority?: number
}

export interface SourceOptions {
  /**
   * `backward` is the one search that all sources share. It is quick, and leaves undecided those that it does not find.
   * `forward` is a run for each. Without this, both are used.
   */
  readonly direction?: 'backward' | 'forward'
  /**
   * For `backward`: a goal that is asked about first, with this same option. A route to any other goal is then the
   * cheapest only where it beats the source's route to that one: in steps, or else in exploits or victims.
   */
  readonly baseline?: { readonly goal: string; readonly countsSteps: boolean }
  /** For sources whose route is in hand: only a cheaper one is looked for, and only for a limited work. */
  readonly cheaperThan?: ReadonlyMap<string, Effort>
  /** Commands that no route may use. Unlike a new problem without them, this keeps what views have worked out. */
  readonly without?: readonly string[]
}

export interface SourceDerivations {
  /** By the source's name. */
  readonly found: ReadonlyMap<string, Derivation>
  /** Neither found nor ruled out. Every other source that is not found is proved not to get there. */
  readonly undecided: readonly string[]
  /** The only goals that a source could meet, where the runs so far have shown that. */
  possibleGoals?(source: Source): Iterable<string> | undefined
  readonly unknown?: Unknown
}
