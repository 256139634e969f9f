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

const GOALS: readonly Choice<'reach' | 'access'>[] = [
  { value: 'reach', label: 'become type' },
  { value: 'access', label: 'get permission' },
]

export const SEMANTICS: readonly Choice<'kernel' | 'types'>[] = [
  {
    value: 'kernel',
    label: 'As the kernel would',
    description: 'Whole contexts: users, roles, constraints, MLS, booleans and permissive domains all count.',
  },
  {
    value: 'types',
    label: 'Types only',
    description: 'Type rules alone, with both branches of every boolean. This is what sedta reports.',
  },
]

function complete({ leak: _, ...draft }: Question): Question {
  return { ...draft, from: draft.from?.trim() || undefined, reach: draft.reach?.trim(), access: draft.access?.trim() }
}

function Fields({ revision, question, onChange }: QuestionFieldsProps): ReactElement {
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
            choices={GOALS}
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
        onChange={(semantics) => onChange({ ...question, semantics })}
      />
      <Conditions revisionId={revision.id} question={question} onChange={onChange} />
    </>
  )
}

export const selinuxQuestion: QuestionForm = { Fields, complete }
