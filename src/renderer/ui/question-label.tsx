import type { ReactElement } from 'react'
import type { Question } from '../../shared/api/question'
import { questionQualifiers, questionTitle } from './format'

/** A question on one line. */
export function QuestionLabel({ question }: { question: Question }): ReactElement {
  const title = questionTitle(question)
  const qualifiers = questionQualifiers(question).join(', ')
  return (
    <span className="truncate" title={`${title} ${qualifiers}`.trim()}>
      <code>{title}</code>
      {qualifiers && <span className="muted small"> · {qualifiers}</span>}
    </span>
  )
}
