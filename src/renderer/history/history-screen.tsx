import './history.css'
import type { ReactElement, ReactNode } from 'react'
import { useLocation } from 'wouter'
import type { ProjectOverview } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { plural } from '../../shared/reports/words'
import { FindingHistory } from '../findings/finding-history'
import { Screen, Scroller } from '../ui/layout'
import { type TabSpec, Tabs } from '../ui/tabs'
import { RevisionList } from './revision-list'
import { RunList } from './runs/run-list'
import { Verdicts } from './verdicts/verdicts'

function tab(id: string, label: string, content: ReactNode): TabSpec {
  return {
    id,
    label,
    content: (
      <Scroller label={`${label} of the project`}>
        <div className="screen-column history-column">{content}</div>
      </Scroller>
    ),
  }
}

export function HistoryScreen({ project }: { project: ProjectOverview }): ReactElement {
  const [location, navigate] = useLocation()
  const addressOf = (id: string) => routes.screen(project.id, `history/${id}`)
  const tabs = [
    tab('verdicts', 'Verdicts', <Verdicts project={project} />),
    tab('findings', 'Findings', <FindingHistory project={project} />),
    tab('runs', 'Runs', <RunList project={project} />),
    tab('revisions', 'Revisions', <RevisionList project={project} />),
  ]
  const subtitle = `${plural(project.runCount, 'run')} · ${plural(project.revision?.number ?? 0, 'revision')}`
  return (
    <Screen title="History" subtitle={subtitle} fill>
      <Tabs
        label="History"
        tabs={tabs}
        selected={tabs.find(({ id }) => location === addressOf(id))?.id ?? 'verdicts'}
        onSelect={(id) => navigate(addressOf(id), { replace: true })}
      />
    </Screen>
  )
}
