import { type ReactElement, useMemo } from 'react'
import type { PolicyInfo, Question } from '../../../shared/api/question'
import { useFixed } from '../../api/hooks'
import { leakQuestion } from '../../questions/leak-question'
import { SuggestField } from '../../ui/suggest-field'
import type { QuestionFieldsProps, QuestionForm } from '../view'

/** Only a leak that begins with a variable can be asked about for one value of it. */
function hasVariable({ leaks = [] }: PolicyInfo, leak: string | undefined): boolean {
  return leaks.some(({ name, formula }) => name === leak && formula.startsWith('exists '))
}

function complete(draft: Question, info: PolicyInfo): Question {
  const question = leakQuestion.complete(draft, info)
  const from = draft.from?.trim()
  return from && hasVariable(info, question.leak) ? { ...question, from } : question
}

function ForWhom({ revision, question, onChange }: QuestionFieldsProps): ReactElement {
  const cast = useFixed('who.cast', { revisionId: revision.id }).data
  const suggestions = useMemo(() => (cast?.actors ?? []).map((name) => ({ name })), [cast])
  return (
    <div className="sentence-form">
      <span>For</span>
      <SuggestField
        label="For whom"
        placeholder="anyone"
        suggestions={suggestions}
        value={question.from ?? ''}
        onChange={(from) => onChange({ ...question, from })}
      />
    </div>
  )
}

function Fields(props: QuestionFieldsProps): ReactElement {
  return (
    <>
      <leakQuestion.Fields {...props} />
      {hasVariable(props.info, complete(props.question, props.info).leak) && <ForWhom {...props} />}
    </>
  )
}

export const modelQuestion: QuestionForm = { Fields, complete }
