import './reach.css'
import './who/who.css'
import { useMutation } from '@tanstack/react-query'
import { Users, Waypoints } from 'lucide-react'
import type { ReactElement } from 'react'
import { useLocation } from 'wouter'
import type { Revision } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { familyOf } from '../../shared/families'
import { reachField } from '../../shared/families/together'
import { useProgress } from '../api/events'
import { useFixed } from '../api/hooks'
import { viewOf } from '../families'
import { EmptyState, ErrorNotice, Loaded } from '../ui/feedback'
import { Screen } from '../ui/layout'
import { ProgressCard } from '../ui/progress-card'
import { type TabSpec, Tabs } from '../ui/tabs'
import { cancel, type Exploration, explorations } from './exploration'
import { Explorer } from './explorer'
import { ReachSummary } from './reach-summary'
import { TenantsView } from './tenants/tenants-view'
import { MatrixView } from './who/matrix-view'
import { WhoView } from './who/who-view'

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

function Actors({ revision, View }: { revision: Revision; View: typeof WhoView }): ReactElement {
  return (
    <Loaded query={useFixed('who.cast', { revisionId: revision.id })} waiting="Opening the policy…">
      {(cast) =>
        reachField(revision.kind) === 'leak' && cast.holdings?.length === 0 ? (
          <EmptyState icon={Users} title="No leak is about anyone in particular">
            Begin a leak with a variable, as in <code>exists u: User | …</code>, to list here every user for whom it can
            happen.
          </EmptyState>
        ) : (
          <View revision={revision} cast={cast} />
        )
      }
    </Loaded>
  )
}

export function ReachScreen({ revision }: { revision: Revision }): ReactElement {
  const [location, navigate] = useLocation()
  const { ReachForm } = viewOf(revision.kind)
  const addressOf = (id: string): string => routes.screen(revision.projectId, `reach/${id}`)
  const tabs: TabSpec[] = []
  if (ReachForm) {
    const content = (
      <>
        <ReachForm revision={revision} />
        <Outcome revision={revision} />
      </>
    )
    tabs.push({ id: 'explore', label: 'Explore', content })
  }
  if (familyOf(revision.kind).actors) {
    tabs.push(
      { id: 'who', label: 'Who can', content: <Actors revision={revision} View={WhoView} /> },
      { id: 'matrix', label: 'Who can get what', content: <Actors revision={revision} View={MatrixView} /> },
    )
  }
  const noun = familyOf(revision.kind).actors?.tenant
  if (noun) {
    const label = `${noun.charAt(0).toUpperCase()}${noun.slice(1)}s`
    tabs.push({ id: 'tenants', label, content: <TenantsView revision={revision} noun={noun} /> })
  }
  return (
    <Screen title="Reach" fill>
      <Tabs
        label="Reach"
        tabs={tabs}
        selected={(tabs.find(({ id }) => location === addressOf(id)) ?? tabs[0])?.id ?? ''}
        onSelect={(id) => navigate(addressOf(id), { replace: true })}
      />
    </Screen>
  )
}
