import type { ChannelInput, ChannelOutput } from '../../shared/api/channels'
import type { Moves } from '../../shared/api/channels/stepping'
import type { CheckResult, PolicyInfo, Question, ReachQuestion, ReachResult } from '../../shared/api/question'
import type { Cut } from '../../shared/api/repair'
import type { Transition, WitnessStep } from '../../shared/api/result'
import type { RuleChange } from '../../shared/api/rule-change'
import type { FamilyChannels, PolicyKind } from '../../shared/families/family'
import type { ReadingNotes } from '../../shared/families/reading-notes'
import type { Source, Span } from '../../shared/language/span'
import type { Engine } from '../../shared/model/engine'
import type { Input, Model, NamedFormula } from '../../shared/model/model'
import type { State } from '../../shared/model/state'
import type { Actors, Concern } from './actors'
import type { Routing } from './routing'
import type { FileEdit, Rulebook } from './rulebook'

/** A question as the engine and the reference interpreter take it. */
export interface Problem {
  readonly model: Model
  readonly leak: NamedFormula
}

/** A state that was stepped to by hand. */
export interface Walked {
  readonly state: State
  readonly leaks: readonly NamedFormula[]
  /** Up to `limit` of the inputs that can run now and have the `fixed` arguments. */
  enabled(fixed: Record<string, string>, limit: number): { inputs: Input[]; more: boolean }
}

export type MoveRequest = ChannelInput<'stepping.moves'>

export type FamilyQueries = { [Name in keyof FamilyChannels]?: (input: ChannelInput<Name>) => ChannelOutput<Name> }

/** Opened files of one kind. Methods throw an `InputError` for a question that does not fit them. */
export interface Policy {
  readonly kind: PolicyKind
  /** How its files were read. `info`, `check`, `reach` and `actors` include these, and any other result has to repeat them. */
  readonly notes?: ReadingNotes
  /** The `.acm` files that it was opened with, whose steps it follows. */
  readonly addedSteps?: readonly Source[]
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
  /** Where one of the rulebook's switches is written, for a policy that is text. */
  locate?(cut: Cut): Span | undefined
  routing?(question: Question): Routing
  reach?(question: ReachQuestion, engine: Engine): ReachResult
  /** Where single rules can be changed in the policy's own text: the edits that do it. */
  rewrite?(change: RuleChange): FileEdit[]
  /** For `who` and `audit`. The question has neither start nor target. */
  actors?(conditions: Question): Actors
  /** For a policy with switches that a question can set: whether it has one of this name. */
  hasSwitch?(name: string): boolean
  /** For a policy that names its own leaks: the questions that an audit puts to it. */
  concerns?(): Concern[]
  /** For stepping by hand, where actors do not affect each other: what one of them can do next. */
  moves?(walked: Walked, request: MoveRequest): Moves
  /** For stepping by hand: its steps only add facts, so those that add nothing new are not offered. */
  readonly onlyGrows?: boolean
  /** The question that a witness claims to answer, where it was saved without one. */
  impliedQuestion?(witness: readonly (Input & { transition?: Transition })[]): Question
  /** Answers the family's own channels. */
  readonly queries?: FamilyQueries
}
