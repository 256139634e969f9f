import type { ReactElement } from 'react'
import type { Question } from '../../shared/api/question'
import { questionQualifiers, questionTitle } from '../../shared/api/question-words'
import type { Run } from '../../shared/api/records'
import { defaultName } from '../../shared/api/saved-question'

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

/** What a run asked, by the name that the user gave the question if there is one. */
export function RunLabel({ run: { savedAs, question } }: { run: Run }): ReactElement {
  if (!savedAs || savedAs === defaultName(question)) return <QuestionLabel question={question} />
  return <span className="truncate">{savedAs}</span>
}
