import { keepPreviousData } from '@tanstack/react-query'
import { GitCompareArrows, History, SearchX } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { ProjectOverview, Run } from '../../../shared/api/records'
import { routes } from '../../../shared/api/routes'
import { plural } from '../../../shared/reports/words'
import { call } from '../../api/client'
import { useLive } from '../../api/hooks'
import { Button } from '../../ui/button'
import { EmptyState, Loaded } from '../../ui/feedback'
import { Card } from '../../ui/layout'
import { Pager } from '../../ui/pager'
import { fileNameOf } from '../../ui/save-file'
import { CsvButton } from '../csv-button'
import { RunFilters } from './run-filters'
import { filterOf, type RunChoices, runListState } from './run-list-state'
import { RunTable } from './run-table'

const PAGE = 50

function CompareButton({ picked }: { picked: readonly Run[] }): ReactElement {
  const [older, newer] = picked.toSorted((a, b) => a.revisionNumber - b.revisionNumber || a.id - b.id)
  if (!older || !newer) return <span className="muted small">Select {older ? 'one more' : 'two'} to compare</span>
  return (
    <Button icon={GitCompareArrows} onPress={() => navigate(routes.compareRuns(older.projectId, older.id, newer.id))}>
      Compare runs {older.id} and {newer.id}
    </Button>
  )
}

export function RunList({ project }: { project: ProjectOverview }): ReactElement {
  const projectId = project.id
  const { choices, offset } = runListState.useValue(projectId)
  const [picked, setPicked] = useState<Run[]>([])
  const filter = filterOf(choices)
  const query = useLive('runs.list', { projectId, limit: PAGE, offset, filter }, { placeholderData: keepPreviousData })
  if (project.runCount === 0) {
    return (
      <EmptyState icon={History} title="No runs yet">
        Every run is kept here with its revision, options and seed, so that it can be repeated.
      </EmptyState>
    )
  }
  const choose = (chosen: RunChoices) => runListState.set(projectId, { choices: chosen, offset: 0 })
  const ids = picked.map(({ id }) => id)
  const toggle = (run: Run) =>
    setPicked(ids.includes(run.id) ? picked.filter(({ id }) => id !== run.id) : [...picked.slice(-1), run])
  const actions = (
    <>
      <CompareButton picked={picked} />
      {Object.values(filter).some((value) => value !== undefined) && (
        <Button variant="quiet" icon={SearchX} onPress={() => choose({})}>
          Clear filters
        </Button>
      )}
      <CsvButton
        fileName={fileNameOf(project.name, '-runs.csv')}
        load={() => call('history.runsCsv', { projectId, filter })}
      />
    </>
  )
  return (
    <>
      <RunFilters project={project} choices={choices} onChange={choose} />
      <Loaded query={query}>
        {({ runs, total }) => (
          <Card title={plural(total, 'run')} actions={actions} flush>
            {total > 0 ? (
              <RunTable runs={runs} selection={{ ids, toggle }} />
            ) : (
              <EmptyState icon={SearchX} title="No run matches these filters" />
            )}
            <Pager
              offset={offset}
              size={PAGE}
              total={total}
              onChange={(next) => runListState.set(projectId, { choices, offset: next })}
            />
          </Card>
        )}
      </Loaded>
    </>
  )
}
