import { keepPreviousData } from '@tanstack/react-query'
import { lazy, type ReactElement, Suspense, useState } from 'react'
import type { Topic } from '../../../shared/api/history'
import { familyOf } from '../../../shared/families'
import { formatCount } from '../../../shared/reports/words'
import { useLive } from '../../api/hooks'
import { Loaded, Waiting } from '../../ui/feedback'
import { Select } from '../../ui/fields'
import { formatDuration } from '../../ui/format'
import { Card } from '../../ui/layout'
import { topicChoices } from '../topic-choices'
import type { Measure } from './trend-chart'

// The chart library is large, and no other screen needs it.
const TrendChart = lazy(async () => ({ default: (await import('./trend-chart')).TrendChart }))

const REACHABLE: Omit<Measure, 'title'> = {
  field: 'reachableTypes',
  format: formatCount,
  absent: 'Counted when a run comes to a verdict.',
}

const MEASURES: readonly Measure[] = [
  { field: 'witnessLength', title: 'Witness length', format: formatCount, absent: 'No revision has a witness.' },
  { field: 'milliseconds', title: 'Run time', format: formatDuration, absent: 'No run has finished.' },
]

function Charts({ projectId, topic: { key, question } }: { projectId: number; topic: Topic }): ReactElement {
  const query = useLive('history.trend', { projectId, key }, { placeholderData: keepPreviousData })
  const kind = useLive('projects.get', { projectId }).data?.revision?.kind
  const title = `Reachable ${kind ? familyOf(kind).words.reached : 'actor'}s`
  const measures = (question.reach ?? question.access) ? [{ ...REACHABLE, title }, ...MEASURES] : MEASURES
  return (
    <Loaded query={query}>
      {(answers) => (
        <Suspense fallback={<Waiting>Loading…</Waiting>}>
          <div className="trend-charts">
            {measures.map((measure) => (
              <TrendChart
                key={measure.field}
                projectId={projectId}
                measure={measure}
                answers={answers.map((answer) => ({ ...answer, question }))}
              />
            ))}
          </div>
        </Suspense>
      )}
    </Loaded>
  )
}

/** One question's figures over the revisions. `suggested` is the key of the question to open on. */
export function Trend({ projectId, suggested }: { projectId: number; suggested?: string }): ReactElement | null {
  const { data: topics = [] } = useLive('history.topics', { projectId })
  const [chosen, setChosen] = useState<string>()
  const topic = topics.find(({ key }) => key === (chosen ?? suggested)) ?? topics[0]
  if (!topic) return null
  const picker = (
    <div className="trend-picker">
      <Select
        label="Question to chart"
        hideLabel
        choices={topicChoices(topics)}
        value={topic.key}
        onChange={setChosen}
      />
    </div>
  )
  return (
    <Card title="Over the revisions" actions={picker}>
      <Charts projectId={projectId} topic={topic} />
    </Card>
  )
}
