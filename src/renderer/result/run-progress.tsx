import { useMutation } from '@tanstack/react-query'
import type { ReactElement } from 'react'
import type { Run } from '../../shared/api/records'
import { call } from '../api/client'
import { useProgress } from '../api/events'
import { ProgressCard } from '../ui/progress-card'

export function RunProgress({ run }: { run: Run }): ReactElement {
  return (
    <ProgressCard
      progress={useProgress(run.id)}
      idlePhase={run.status === 'queued' ? 'In the queue' : 'Working'}
      startedAt={run.startedAt}
      budget={run.options.timeoutSeconds}
      cancel={useMutation({ mutationFn: () => call('runs.cancel', { runId: run.id }) })}
    />
  )
}
