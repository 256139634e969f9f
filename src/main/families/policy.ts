import type {
  CheckResult,
  PolicyInfo,
  PolicyKind,
  Question,
  ReachQuestion,
  ReachResult,
} from '../../shared/api/question'
import type { Transition, WitnessStep } from '../../shared/api/result'
import type { Engine } from '../../shared/model/engine'
import type { Model, NamedFormula } from '../../shared/model/model'
import type { Rulebook } from './rulebook'

/** A question as the engine and the reference interpreter take it. */
export interface Problem {
  readonly model: Model
  readonly leak: NamedFormula
}

/** Opened files of one kind. Methods throw an `InputError` for a question that does not fit them. */
export interface Policy {
  readonly kind: PolicyKind
  info(): PolicyInfo
  /** The model with no question put to it: for tailoring and export. */
  model(): Model
  /** The model that a witness for this question is replayed on. */
  pose(question: Question): Problem
  /** The transition that each step of a replayed witness makes, as `check` prints it. */
  transitions?(question: Question, steps: readonly WitnessStep[]): Transition[]
  /** Replayed steps in the policy's own terms, with the rules that allow each. */
  explain?(question: Question, steps: readonly WitnessStep[]): WitnessStep[]
  check(question: Question, engine: Engine): CheckResult
  rulebook(): Rulebook
  reach?(question: ReachQuestion, engine: Engine): ReachResult
}
