import { type ReactElement, useMemo } from 'react'
import type { PolicyInfo, Question } from '../../../shared/api/question'
import { useFixed } from '../../api/hooks'
import { leakQuestion } from '../../questions/leak-question'
import { RadioGroup } from '../../ui/fields'
import { SuggestField } from '../../ui/suggest-field'
import type { QuestionFieldsProps, QuestionForm } from '../view'

const KINDS = [
  { value: 'goal', label: 'The file’s goal' },
  { value: 'role', label: 'A user and a role' },
] as const

function isOfGoal({ reach }: Question, { leaks = [] }: PolicyInfo): boolean {
  return reach === undefined && leaks.length > 0
}

function complete(draft: Question, info: PolicyInfo): Question {
  const { leak, ...whatIf } = leakQuestion.complete(draft, info)
  if (isOfGoal(draft, info)) return { leak, ...whatIf }
  return { from: draft.from?.trim() || undefined, reach: draft.reach?.trim(), ...whatIf }
}

function Sentence({ revision, question, onChange }: QuestionFieldsProps): ReactElement {
  const names = useFixed('arbac.names', { revisionId: revision.id }).data
  const [users = [], roles = []] = useMemo(
    () => [names?.users, names?.roles].map((all) => all?.map((name) => ({ name }))),
    [names],
  )
  return (
    <div className="stack-tight">
      <div className="sentence-form">
        <span>Can</span>
        <SuggestField
          label="User"
          placeholder="any user"
          suggestions={users}
          value={question.from ?? ''}
          onChange={(from) => onChange({ ...question, from, reach: question.reach ?? '' })}
        />
        <span>get</span>
        <SuggestField
          label="Role"
          placeholder="a role"
          suggestions={roles}
          isRequired
          value={question.reach ?? ''}
          onChange={(reach) => onChange({ ...question, reach })}
        />
        <span>?</span>
      </div>
      <p className="muted small">
        For several roles at once, join them as in <code>Doctor&amp;Auditor</code>.
      </p>
    </div>
  )
}

function Fields(props: QuestionFieldsProps): ReactElement {
  const { info, question, onChange } = props
  const isGoal = isOfGoal(question, info)
  return (
    <>
      {!!info.leaks?.length && (
        <div className="row">
          <RadioGroup
            label="What to ask about"
            hideLabel
            look="segments"
            choices={KINDS}
            value={isGoal ? 'goal' : 'role'}
            onChange={(kind) => onChange({ ...question, from: undefined, reach: kind === 'goal' ? undefined : '' })}
          />
        </div>
      )}
      {isGoal ? <leakQuestion.Fields {...props} /> : <Sentence {...props} />}
    </>
  )
}

export const arbacQuestion: QuestionForm = { Fields, complete }
