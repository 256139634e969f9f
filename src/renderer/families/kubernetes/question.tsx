import type { ReactElement } from 'react'
import type { Question } from '../../../shared/api/question'
import { CLUSTER_ADMIN, namespaceIn, namespaceText } from '../../../shared/families/kubernetes/names'
import { Select, TextField } from '../../ui/fields'
import { SuggestField } from '../../ui/suggest-field'
import type { QuestionFieldsProps, QuestionForm } from '../view'
import { Conditions } from './conditions'
import { type Suggestions, useNames } from './use-names'

const GOALS = [
  { value: 'admin', label: 'become cluster-admin' },
  { value: 'subject', label: 'act as' },
  { value: 'namespace', label: 'get into the namespace' },
  { value: 'access', label: 'get permission to' },
] as const

type Goal = (typeof GOALS)[number]['value']

const BLANK: Record<Goal, Question> = {
  admin: { reach: CLUSTER_ADMIN },
  subject: { reach: '' },
  namespace: { reach: namespaceText('') },
  access: { access: '' },
}

function goalOf({ reach = CLUSTER_ADMIN, access }: Question): Goal {
  if (access !== undefined) return 'access'
  return reach === CLUSTER_ADMIN ? 'admin' : namespaceIn(reach) === undefined ? 'subject' : 'namespace'
}

function complete({ leak: _, reach = CLUSTER_ADMIN, access, ...draft }: Question): Question {
  const target = access === undefined ? { reach: reach.trim() } : { access: access.trim() }
  return { ...draft, from: draft.from?.trim() || undefined, ...target }
}

interface AccessProps {
  names: Suggestions
  access: string
  onChange(access: string): void
}

/** `VERB:RESOURCE[:NAMESPACE[:NAME]]` in its parts. A name may have colons of its own. */
function AccessFields({ names, access, onChange }: AccessProps): ReactElement {
  const [verb = '', resource = '', namespace = '', ...name] = access.split(':')
  const parts = [verb, resource, namespace, name.join(':')]
  const part = (at: number) => ({
    value: parts[at] as string,
    onChange: (text: string) => {
      const changed = parts.with(at, text.trim())
      onChange(changed.slice(0, changed.findLastIndex(Boolean) + 1).join(':'))
    },
  })
  return (
    <div className="sentence-form cluster-access">
      <SuggestField label="Verb" placeholder="a verb" suggestions={names.verbs} isRequired {...part(0)} />
      <SuggestField label="Resource" placeholder="a resource" suggestions={names.resources} isRequired {...part(1)} />
      <span>named</span>
      <TextField label="Object name" hideLabel placeholder="anything" mono {...part(3)} />
      <span>in</span>
      <SuggestField label="Namespace" placeholder="all namespaces" suggestions={names.namespaces} {...part(2)} />
      <span>?</span>
    </div>
  )
}

function Fields({ revision, question, onChange }: QuestionFieldsProps): ReactElement {
  const names = useNames(revision.id, question.namespace)
  const { reach = '', access, ...rest } = question
  const goal = goalOf(question)
  return (
    <>
      <div className="sentence-form">
        <span>Can</span>
        <SuggestField
          label="Start"
          placeholder="a subject or a namespace"
          suggestions={names.starts}
          isRequired
          value={question.from ?? ''}
          onChange={(from) => onChange({ ...question, from })}
        />
        <span>ever</span>
        <Select
          label="Goal"
          hideLabel
          choices={GOALS}
          value={goal}
          onChange={(chosen) => chosen !== goal && onChange({ ...rest, ...BLANK[chosen] })}
        />
        {goal === 'subject' && (
          <SuggestField
            label="Target"
            placeholder="an account, user or group"
            suggestions={names.subjects}
            isRequired
            value={reach}
            onChange={(text) => onChange({ ...rest, reach: text })}
          />
        )}
        {goal === 'namespace' && (
          <SuggestField
            label="Target namespace"
            placeholder="a namespace"
            suggestions={names.targets}
            isRequired
            value={namespaceIn(reach) ?? ''}
            onChange={(text) => onChange({ ...rest, reach: namespaceText(text.trim()) })}
          />
        )}
        {access === undefined && <span>?</span>}
      </div>
      {access !== undefined && (
        <AccessFields names={names} access={access} onChange={(text) => onChange({ ...rest, access: text })} />
      )}
      <Conditions revisionId={revision.id} question={question} onChange={onChange} />
    </>
  )
}

export const kubernetesQuestion: QuestionForm = { Fields, complete }
