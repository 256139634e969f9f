import './stepping.css'
import { Footprints } from 'lucide-react'
import { type ReactElement, type ReactNode, useState } from 'react'
import { Form } from 'react-aria-components'
import { useRoute } from 'wouter'
import type { PolicyInfo, Question } from '../../shared/api/question'
import type { Project, Revision } from '../../shared/api/records'
import { familyOf } from '../../shared/families'
import { useFixed, useLive } from '../api/hooks'
import { viewOf } from '../families'
import { NeedsModel } from '../model/needs-model'
import { setDraft, useDraft } from '../questions/draft'
import { Button } from '../ui/button'
import { Loaded } from '../ui/feedback'
import { Card, Screen, Scroller } from '../ui/layout'
import { QuestionLabel } from '../ui/question-label'
import { FROM_WITNESS } from './routes'
import { Walk } from './walk'

function FromWitness({ runId, steps }: { runId: number; steps: number }): ReactElement {
  const run = useLive('runs.get', { runId })
  const result = useFixed('runs.result', { runId })
  return (
    <Loaded query={run}>
      {({ revisionId, kind }) => (
        <Loaded query={result}>
          {({ question, witness = [] }) => (
            <Walk
              revisionId={revisionId}
              kind={kind}
              question={question}
              path={witness.map(({ command, args }) => ({ command, args }))}
              taken={steps}
            />
          )}
        </Loaded>
      )}
    </Loaded>
  )
}

function WitnessOrigin({ runId }: { runId: number }): string {
  return `From the witness of run ${useLive('runs.get', { runId }).data?.number ?? '…'}`
}

/** For a policy that has no start state until a question says who starts. */
function FromQuestion({ revision, info }: { revision: Revision; info: PolicyInfo }): ReactElement {
  const { question, options } = useDraft(revision.projectId)
  const form = viewOf(info.kind).question
  const [asked, setAsked] = useState<Question>()
  if (asked) {
    return (
      <>
        <div className="model-notice row">
          <QuestionLabel question={asked} />
          <Button onPress={() => setAsked(undefined)}>Change</Button>
        </div>
        <Walk revisionId={revision.id} kind={revision.kind} question={asked} />
      </>
    )
  }
  return (
    <Scroller label="Where to start">
      <div className="screen-column">
        <Card title="Where does the process start, and what are you trying to reach?">
          <Form
            className="stack"
            onSubmit={(event) => {
              event.preventDefault()
              setAsked(form.complete(question, info))
            }}
          >
            <form.Fields
              revision={revision}
              info={info}
              question={question}
              onChange={(next) => setDraft(revision.projectId, { question: next, options })}
            />
            <div>
              <Button type="submit" variant="primary" icon={Footprints}>
                Start stepping
              </Button>
            </div>
          </Form>
        </Card>
      </div>
    </Scroller>
  )
}

function FromStart({ revision }: { revision: Revision }): ReactElement {
  return (
    <Loaded query={useFixed('revisions.describe', { revisionId: revision.id })} waiting="Opening the policy…">
      {({ info }) => {
        if (!info)
          return <NeedsModel projectId={revision.projectId} title="The model has errors" advice="Mend them first." />
        return !familyOf(info.kind).hasStartState ? (
          <FromQuestion revision={revision} info={info} />
        ) : (
          <Walk revisionId={revision.id} kind={revision.kind} />
        )
      }}
    </Loaded>
  )
}

export function SteppingScreen({ project: { id, revision } }: { project: Project }): ReactElement {
  const [, from] = useRoute<{ runId: string; steps: string }>(FROM_WITNESS)
  const content = (): ReactNode => {
    if (from)
      return <FromWitness key={`${from.runId} ${from.steps}`} runId={Number(from.runId)} steps={Number(from.steps)} />
    if (revision) return <FromStart key={revision.id} revision={revision} />
    return (
      <NeedsModel
        projectId={id}
        title="There is nothing to step through yet"
        advice="Import a policy or a model first."
      />
    )
  }
  return (
    <Screen
      title="Step by hand"
      subtitle={from ? <WitnessOrigin runId={Number(from.runId)} /> : 'Take one step at a time, and see where it leads'}
      fill
    >
      {content()}
    </Screen>
  )
}
