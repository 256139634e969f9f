import './selinux-question.css'
import type { ReactElement } from 'react'
import type { Question } from '../../../shared/api/question'
import { type Choice, RadioGroup, Select, TextField } from '../../ui/fields'
import type { QuestionFieldsProps, QuestionKind } from '../question-kind'

const GOALS: readonly Choice<'reach' | 'access'>[] = [
  { value: 'reach', label: 'become type' },
  { value: 'access', label: 'get permission' },
]

const SEMANTICS: readonly Choice<'kernel' | 'types'>[] = [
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
  return { ...draft, from: draft.from?.trim(), reach: draft.reach?.trim(), access: draft.access?.trim() }
}

function Fields({ question, onChange }: QuestionFieldsProps): ReactElement {
  const { reach, access, ...rest } = question
  const goal = access === undefined ? 'reach' : 'access'
  const target = access ?? reach ?? ''
  return (
    <>
      <div className="selinux-sentence">
        <span>Can</span>
        <TextField
          label="Context or type"
          placeholder="a context or a type"
          hideLabel
          mono
          isRequired={!question.snapshot}
          value={question.from ?? ''}
          onChange={(from) => onChange({ ...question, from, snapshot: undefined })}
        />
        <span>ever</span>
        <Select
          label="Goal"
          hideLabel
          choices={GOALS}
          value={goal}
          onChange={(chosen) => onChange({ ...rest, [chosen]: target })}
        />
        <TextField
          label={goal === 'reach' ? 'Target type' : 'Target permission'}
          placeholder={goal === 'reach' ? 'a type' : 'type:class:permission'}
          hideLabel
          mono
          isRequired
          value={target}
          onChange={(text) => onChange({ ...rest, [goal]: text })}
        />
        <span>?</span>
      </div>
      <RadioGroup
        label="Semantics"
        look="cards"
        choices={SEMANTICS}
        value={question.semantics ?? 'kernel'}
        onChange={(semantics) => onChange({ ...question, semantics })}
      />
    </>
  )
}

export const selinuxQuestion: QuestionKind = { Fields, complete }
