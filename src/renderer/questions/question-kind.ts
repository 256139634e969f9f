import type { ComponentType } from 'react'
import type { PolicyInfo, Question } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'

export interface QuestionFieldsProps {
  revision: Revision
  info: PolicyInfo
  question: Question
  onChange(question: Question): void
}

/** The part of the question form that depends on the kind of policy. */
export interface QuestionKind {
  Fields: ComponentType<QuestionFieldsProps>
  /** The question to ask, from a draft that may be partial, or left over from another revision. */
  complete(draft: Question, info: PolicyInfo): Question
}
