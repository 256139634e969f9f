import './reach.css'
import { useMutation } from '@tanstack/react-query'
import { Waypoints } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Revision } from '../../shared/api/records'
import { useProgress } from '../api/events'
import { viewOf } from '../families'
import { EmptyState, ErrorNotice } from '../ui/feedback'
import { Screen } from '../ui/layout'
import { ProgressCard } from '../ui/progress-card'
import { cancel, type Exploration, explorations } from './exploration'
import { Explorer } from './explorer'
import { ReachSummary } from './reach-summary'

function Working({ exploration }: { exploration: Exploration }): ReactElement {
  return (
    <ProgressCard
      progress={useProgress(exploration.jobId)}
      idlePhase="Working"
      startedAt={exploration.startedAt}
      budget={exploration.options.timeoutSeconds}
      cancel={useMutation({ mutationFn: () => cancel(exploration) })}
    />
  )
}

function Outcome({ revision }: { revision: Revision }): ReactElement {
  const exploration = explorations.useValue(revision.projectId)
  if (!exploration) {
    return (
      <EmptyState icon={Waypoints} title="See how far a process can get">
        Name a context or a type to list every type that it can become, or turn the question round to find all that can
        become a type. Each comes with its shortest path.
      </EmptyState>
    )
  }
  const { jobId, graph, error } = exploration
  if (error) {
    return (
      <div className="load-error">
        <ErrorNotice error={error} />
      </div>
    )
  }
  if (!graph) return <Working key={jobId} exploration={exploration} />
  return (
    <>
      <ReachSummary revision={revision} exploration={exploration} graph={graph} />
      {graph.types.some(({ steps }) => steps > 0) && (
        <Explorer key={jobId} revision={revision} exploration={exploration} graph={graph} />
      )}
    </>
  )
}

export function ReachScreen({ revision }: { revision: Revision }): ReactElement {
  const { ReachForm } = viewOf(revision.kind)
  return (
    <Screen title="Reach" fill>
      {ReachForm && <ReachForm revision={revision} />}
      <Outcome revision={revision} />
    </Screen>
  )
}
