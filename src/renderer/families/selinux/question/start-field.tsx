import type { ReactElement } from 'react'
import type { Question } from '../../../../shared/api/question'
import { SuggestField } from '../../../ui/suggest-field'
import type { Suggestions } from './use-suggestions'

interface Props {
  suggestions: Suggestions
  question: Question
  onChange(question: Question): void
}

/** Left empty beside a snapshot, it stands for the snapshot's processes. */
export function StartField({ suggestions, question, onChange }: Props): ReactElement {
  return (
    <SuggestField
      label="Context or type"
      placeholder={question.snapshot ? 'a process of the snapshot' : 'a context or a type'}
      suggestions={suggestions.starts}
      isRequired={!question.snapshot}
      value={question.from ?? ''}
      onChange={(from) => onChange({ ...question, from })}
    />
  )
}
