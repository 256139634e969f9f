import type { ReactElement } from 'react'
import type { PolicyInfo, Question } from '../../shared/api/question'
import type { QuestionFieldsProps, QuestionForm } from '../families/view'
import { RadioGroup } from '../ui/fields'

function complete({ leak, trust, exclude, cutRules, addRules }: Question, { leaks = [] }: PolicyInfo): Question {
  return { leak: (leaks.find(({ name }) => name === leak) ?? leaks[0])?.name, trust, exclude, cutRules, addRules }
}

function Fields({ info, question, onChange }: QuestionFieldsProps): ReactElement {
  const choices = (info.leaks ?? []).map(({ name, formula }) => ({
    value: name,
    label: name,
    description: <code>{formula}</code>,
  }))
  return (
    <RadioGroup
      label="Can this leak ever happen?"
      look="cards"
      choices={choices}
      value={complete(question, info).leak ?? ''}
      onChange={(leak) => onChange({ ...question, leak })}
    />
  )
}

export const leakQuestion: QuestionForm = { Fields, complete }
