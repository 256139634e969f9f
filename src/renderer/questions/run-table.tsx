import { keepPreviousData } from '@tanstack/react-query'
import { type ReactElement, useState } from 'react'
import { Link } from 'wouter'
import type { Run } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { useLive } from '../api/hooks'
import { Button } from '../ui/button'
import { ErrorNotice } from '../ui/feedback'
import { formatCount, formatDuration, formatTime } from '../ui/format'
import { Card } from '../ui/layout'
import { QuestionLabel } from '../ui/question-label'
import { outcomeOf, VerdictBadge } from '../ui/verdict'

const PAGE = 50
const NUMERIC_COLUMNS = { Steps: 64, Time: 96, Revision: 80, Run: 60, Started: 160 }

function RunRow({ run }: { run: Run }): ReactElement {
  return (
    <tr>
      <td>
        <VerdictBadge outcome={outcomeOf(run)} />
      </td>
      <td>
        <Link href={routes.run(run.projectId, run.id)} className="row-link row">
          <QuestionLabel question={run.question} />
        </Link>
      </td>
      <td className="numeric">{run.witnessLength !== null && formatCount(run.witnessLength)}</td>
      <td className="numeric">{run.milliseconds !== null && formatDuration(run.milliseconds)}</td>
      <td className="numeric muted">{run.revisionNumber}</td>
      <td className="numeric muted">{run.id}</td>
      <td className="numeric muted">{formatTime(run.createdAt)}</td>
    </tr>
  )
}

export function RunTable({ projectId }: { projectId: number }): ReactElement {
  const [limit, setLimit] = useState(PAGE)
  const { data, error } = useLive('runs.list', { projectId, limit }, { placeholderData: keepPreviousData })
  if (!data?.total) return <ErrorNotice error={error} />
  return (
    <Card title="Runs" actions={<span className="muted">{formatCount(data.total)}</span>} flush>
      <table className="table">
        <thead>
          <tr>
            <th style={{ width: 128 }}>Verdict</th>
            <th>Question</th>
            {Object.entries(NUMERIC_COLUMNS).map(([name, width]) => (
              <th key={name} className="numeric" style={{ width }}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {data.runs.map((run) => (
            <RunRow key={run.id} run={run} />
          ))}
        </tbody>
      </table>
      {data.total > data.runs.length && (
        <div className="run-table-more">
          <Button variant="quiet" onPress={() => setLimit(limit + PAGE)}>
            Show older runs
          </Button>
        </div>
      )}
    </Card>
  )
}
