import { SEMANTICS, withFirstChoice, withSemantics } from './semantics'
import './selinux-question.css'
import type { ReactElement } from 'react'
import type { Question } from '../../../../shared/api/question'
import { type Choice, RadioGroup, Select } from '../../../ui/fields'
import { SuggestField } from '../../../ui/suggest-field'
import type { QuestionFieldsProps, QuestionForm } from '../../view'
import { AccessFields } from './access-fields'
import { Conditions } from './conditions'
import { StartField } from './start-field'
import { useSuggestions } from './use-suggestions'

function goalsFor({ semantics }: Question): Choice<'reach' | 'access'>[] {
  return [
    { value: 'reach', label: semantics === 'control' ? 'run code as' : 'become type' },
    { value: 'access', label: 'get permission' },
  ]
}

function complete({ leak: _, ...draft }: Question): Question {
  return { ...draft, from: draft.from?.trim() || undefined, reach: draft.reach?.trim(), access: draft.access?.trim() }
}

function Fields({ revision, question: draft, onChange }: QuestionFieldsProps): ReactElement {
  const question = withFirstChoice(draft)
  const suggestions = useSuggestions(revision.id)
  const { reach = '', access, ...rest } = question
  const goal = access === undefined ? 'reach' : 'access'
  const type = access?.split(':')[0] ?? reach
  return (
    <>
      <div className="selinux-sentence">
        <span>Can</span>
        <StartField suggestions={suggestions} question={question} onChange={onChange} />
        <span>ever</span>
        <div className="sentence-choice">
          <Select
            label="Goal"
            hideLabel
            choices={goalsFor(question)}
            value={goal}
            onChange={(chosen) => chosen !== goal && onChange({ ...rest, [chosen]: type })}
          />
        </div>
        <div className="sentence-end" data-goal={goal}>
          {access === undefined ? (
            <SuggestField
              label="Target type"
              placeholder="a type or an attribute"
              suggestions={suggestions.domains}
              isRequired
              value={reach}
              onChange={(text) => onChange({ ...rest, reach: text })}
            />
          ) : (
            <AccessFields
              suggestions={suggestions}
              access={access}
              onChange={(text) => onChange({ ...rest, access: text })}
            />
          )}
          <span>?</span>
        </div>
      </div>
      <RadioGroup
        label="Semantics"
        look="cards"
        choices={SEMANTICS}
        value={question.semantics ?? 'kernel'}
        onChange={(semantics) => onChange(withSemantics(question, semantics))}
      />
      <Conditions revisionId={revision.id} question={question} onChange={onChange} />
    </>
  )
}

export const selinuxQuestion: QuestionForm = { Fields, complete }
