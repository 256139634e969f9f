import { Play } from 'lucide-react'
import type { ReactElement } from 'react'
import { Form } from 'react-aria-components'
import type { ReachQuestion } from '../../../shared/api/question'
import type { Revision } from '../../../shared/api/records'
import { CutChips } from '../../questions/cut-chips'
import { useDraft } from '../../questions/draft'
import { explore, reachDrafts } from '../../reach/exploration'
import { Button } from '../../ui/button'
import { type Choice, Select } from '../../ui/fields'
import { SuggestField } from '../../ui/suggest-field'
import type { ConditionsProps } from '../view'
import { Conditions } from './question/conditions'
import { SEMANTICS, withSemantics } from './question/semantics'
import { StartField } from './question/start-field'
import { useSuggestions } from './question/use-suggestions'

const DIRECTIONS: readonly Choice<'from' | 'to'>[] = [
  { value: 'from', label: 'All that can be reached from' },
  { value: 'to', label: 'All that can become' },
]

export function ReachConditions({ revisionId, question, onChange }: ConditionsProps): ReactElement {
  return (
    <Conditions revisionId={revisionId} question={question} onChange={onChange}>
      <Select
        label="Semantics"
        hideLabel
        choices={SEMANTICS}
        value={question.semantics ?? 'kernel'}
        onChange={(semantics) => onChange(withSemantics(question, semantics))}
      />
    </Conditions>
  )
}

export function ReachForm({ revision }: { revision: Revision }): ReactElement {
  const question = reachDrafts.useValue(revision.projectId)
  const { options } = useDraft(revision.projectId)
  const suggestions = useSuggestions(revision.id)
  const change = (next: ReachQuestion) => reachDrafts.set(revision.projectId, next)
  const { from, to, ...conditions } = question
  const name = to ?? from ?? ''
  return (
    <Form
      className="reach-form"
      onSubmit={(event) => {
        event.preventDefault()
        void explore(revision, { ...conditions, from: from?.trim() || undefined, to: to?.trim() }, options)
      }}
    >
      <div className="selinux-sentence">
        <div className="sentence-choice">
          <Select
            label="Direction"
            hideLabel
            choices={DIRECTIONS}
            value={to === undefined ? 'from' : 'to'}
            onChange={(side) => change({ ...conditions, [side]: (side === 'to' && name.split(':')[2]) || name })}
          />
        </div>
        {to === undefined ? (
          <StartField suggestions={suggestions} question={question} onChange={change} />
        ) : (
          <SuggestField
            label="Target type"
            placeholder="a type or an attribute"
            suggestions={suggestions.domains}
            isRequired
            value={to}
            onChange={(text) => change({ ...conditions, to: text })}
          />
        )}
        <Button type="submit" variant="primary" icon={Play}>
          Explore
        </Button>
      </div>
      <ReachConditions revisionId={revision.id} question={question} onChange={change} />
      <CutChips question={question} onChange={change} />
    </Form>
  )
}
