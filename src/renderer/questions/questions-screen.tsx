import { ProjectAssumptions } from '../gaps/project-assumptions'
import './questions.css'
import { type ReactElement, useState } from 'react'
import type { ProjectOverview, Revision } from '../../shared/api/records'
import { familyOf } from '../../shared/families'
import { useFixed } from '../api/hooks'
import { NeedsModel } from '../model/needs-model'
import { ErrorNotice, Loaded } from '../ui/feedback'
import { Card, Screen } from '../ui/layout'
import { AskForm } from './ask-form'
import { LatestRuns } from './latest-runs'
import { SavedTable } from './saved/saved-table'
import { SuiteActions } from './saved/suite-actions'

function Ask({ revision }: { revision: Revision }): ReactElement {
  const { id, projectId } = revision
  return (
    <Loaded query={useFixed('revisions.describe', { revisionId: id })} waiting="Opening the policy…">
      {({ info }) => {
        if (!info) return <NeedsModel projectId={projectId} title="The model has errors" advice="Mend them first." />
        if (familyOf(info.kind).source === 'language' && !info.leaks?.length) {
          const advice =
            'Tailor derives the candidates and writes one for you, or write your own: leak name { formula }.'
          return <NeedsModel projectId={projectId} title="The model names no leak" advice={advice} />
        }
        return <AskForm revision={revision} info={info} />
      }}
    </Loaded>
  )
}

export function QuestionsScreen({ project }: { project: ProjectOverview }): ReactElement {
  const { id, revision } = project
  const [error, setError] = useState<Error | null>(null)
  return (
    <Screen title="Questions" actions={revision && <SuiteActions project={project} onError={setError} />}>
      <ErrorNotice error={error} />
      <SavedTable project={project} />
      <Card title="Ask a question">
        {revision ? (
          <Ask revision={revision} />
        ) : (
          <NeedsModel
            projectId={id}
            title="There is nothing to ask about yet"
            advice="Import a policy or a model first."
          />
        )}
      </Card>
      <ProjectAssumptions projectId={id} />
      <LatestRuns project={project} />
    </Screen>
  )
}
