import { GitCompareArrows } from 'lucide-react'
import type { ReactElement } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { Run } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { Button } from '../ui/button'
import { earlierRun, useComparableRuns } from './earlier-run'

/** Shows nothing where no earlier run is related to this one. */
export function CompareButton({ run }: { run: Run }): ReactElement | null {
  const earlier = earlierRun(run, useComparableRuns(run.projectId) ?? [])
  if (!earlier) return null
  return (
    <Button icon={GitCompareArrows} onPress={() => navigate(routes.compareRuns(run.projectId, earlier.id, run.id))}>
      Compare with{' '}
      {earlier.revisionId === run.revisionId ? `run ${earlier.number}` : `revision ${earlier.revisionNumber}`}
    </Button>
  )
}
