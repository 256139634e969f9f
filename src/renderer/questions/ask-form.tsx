import { Play } from 'lucide-react'
import type { ReactElement } from 'react'
import { Form } from 'react-aria-components'
import type { PolicyInfo } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { useStartRun } from '../api/use-start-run'
import { viewOf } from '../families'
import { Button } from '../ui/button'
import { ErrorNotice } from '../ui/feedback'
import { CutChips } from './cut-chips'
import { type Draft, setDraft, useDraft } from './draft'
import { OptionFields } from './option-fields'
import { SaveQuestion } from './saved/save-question'
import { TrustField } from './trust-field'

export function AskForm({ revision, info }: { revision: Revision; info: PolicyInfo }): ReactElement {
  const { question, options } = useDraft(revision.projectId)
  const start = useStartRun()
  const { Fields, complete } = viewOf(info.kind).question
  const change = (changes: Partial<Draft>) => {
    start.reset()
    setDraft(revision.projectId, { question, options, ...changes })
  }
  return (
    <Form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault()
        start.mutate({ revisionId: revision.id, question: complete(question, info), options })
      }}
    >
      <Fields revision={revision} info={info} question={question} onChange={(question) => change({ question })} />
      <TrustField revision={revision} question={question} onChange={(question) => change({ question })} />
      <CutChips question={question} onChange={(question) => change({ question })} />
      <ErrorNotice error={start.error} />
      <div className="ask-footer">
        <OptionFields options={options} onChange={(options) => change({ options })} />
        <SaveQuestion projectId={revision.projectId} question={complete(question, info)} options={options} />
        <Button type="submit" variant="primary" icon={Play} isPending={start.isPending}>
          Run
        </Button>
      </div>
    </Form>
  )
}
