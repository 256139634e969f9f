import type { ComponentType, ReactNode } from 'react'
import type { Position } from '../../shared/api/channels/stepping'
import type { CheckResult, PolicyInfo, Question } from '../../shared/api/question'
import type { Revision, Run } from '../../shared/api/records'
import type { PolicyKind } from '../../shared/families/family'
import type { Source } from '../../shared/language/span'
import type { Input } from '../../shared/model/model'
import type { RefineProps } from '../tailor/safety/refine'

export interface QuestionFieldsProps {
  revision: Revision
  info: PolicyInfo
  question: Question
  onChange(question: Question): void
}

/** The part of the question form that depends on the family. */
export interface QuestionForm {
  Fields: ComponentType<QuestionFieldsProps>
  /** The question to ask, from a draft that may be partial, or left over from another revision. */
  complete(draft: Question, info: PolicyInfo): Question
}

export interface ConditionsProps {
  revisionId: number
  question: Question
  onChange(question: Question): void
}

export interface MovePaneProps {
  position: Position
  /** The witness that the walk began from, if any. */
  witness: readonly Input[]
  onTake(input: Input): void
}

export interface StartPickerProps {
  revisionId: number
  /** Starts that have been asked about, to be listed first. */
  asked: readonly string[]
  value: string | undefined
  onChange(from: string | undefined): void
}

/** A result's notes, of which the family shows some in places of their own. */
export interface ResultNotes {
  /** Under a proof: how near the answer comes to being otherwise. */
  nearMisses?: ReactNode
  /** After the last step of a witness. */
  ending?: ReactNode
  others: string[]
}

/** For writing steps of one's own. */
export interface StepsView {
  /** The model that they join, whose names they may use. */
  readonly builtIn: Source
  /** Ends the sentence "Describe a step …, such as". */
  readonly example: string
  /** A first file, which must fit any policy. */
  readonly starter: string
}

/** What a family adds to the screens. Where a part is absent, a screen has a plain one or is not offered. */
export interface FamilyView {
  readonly kind: PolicyKind
  readonly question: QuestionForm
  readonly rules?: {
    Screen: ComponentType<{ revision: Revision }>
    /** Goes to that screen, to show the rules of one actor. */
    showFor(projectId: number, actor: string): void
  }
  readonly ReachForm?: ComponentType<{ revision: Revision }>
  /** What a question about who can may say besides its target. */
  readonly Conditions?: ComponentType<ConditionsProps>
  /** The controls for the fields that are a project's audit settings. */
  readonly Settings?: ComponentType<ConditionsProps>
  /** Chooses whose reach two revisions are compared on. */
  readonly StartPicker?: ComponentType<StartPickerProps>
  /** The next steps of one actor, in place of the commands and facts of the model. */
  readonly MovePane?: ComponentType<MovePaneProps>
  /** Turns a derived safety definition into a question, in place of writing it into the model. */
  readonly Refine?: ComponentType<RefineProps>
  readonly steps?: StepsView
  notesOf?(run: Run, result: CheckResult): ResultNotes
}
