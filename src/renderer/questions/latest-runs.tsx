import type { ReactElement } from 'react'
import { Link } from 'wouter'
import type { ProjectOverview } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { plural } from '../../shared/reports/words'
import { RunTable } from '../history/runs/run-table'
import { Card } from '../ui/layout'

export function LatestRuns({
  project: { id, latestRuns, runCount },
}: {
  project: ProjectOverview
}): ReactElement | null {
  if (runCount === 0) return null
  const all = (
    <Link href={routes.screen(id, 'history/runs')} className="text-link">
      {plural(runCount, 'run')} in all
    </Link>
  )
  return (
    <Card title="Latest runs" actions={all} flush>
      <RunTable runs={latestRuns} />
    </Card>
  )
}
