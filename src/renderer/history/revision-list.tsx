import { keepPreviousData } from '@tanstack/react-query'
import { FileClock, GitCompareArrows, NotebookPen, Play, Undo2 } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Link } from 'wouter'
import { navigate } from 'wouter/use-hash-location'
import type { RevisionRecord } from '../../shared/api/history'
import type { ProjectOverview } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { plural } from '../../shared/reports/words'
import { call } from '../api/client'
import { useLive } from '../api/hooks'
import { savedCount } from '../projects/standing'
import { Badge, EmptyState, Loaded } from '../ui/feedback'
import { formatSize, formatTime } from '../ui/format'
import { Card } from '../ui/layout'
import { ActionMenu } from '../ui/menu'
import { NotesDialog } from '../ui/notes-dialog'
import { Pager } from '../ui/pager'
import { type Column, TableHead } from '../ui/table-head'
import { attempt, toast } from '../ui/toast'
import { runListState } from './runs/run-list-state'

const PAGE = 25

const COLUMNS: readonly Column[] = [
  { name: 'Revision', width: 120 },
  { name: 'Files' },
  { name: 'Size', width: 100, isNumeric: true },
  { name: 'Runs', width: 110, isNumeric: true },
  { name: 'Added', width: 170, isNumeric: true },
  { name: 'Actions', width: 52, isQuiet: true },
]

interface RowProps {
  project: ProjectOverview
  revision: RevisionRecord
  previous: RevisionRecord | undefined
}

function RevisionMenu({ project, revision, previous }: RowProps): ReactElement {
  const { id: revisionId, projectId, number, notes, digest } = revision
  const [isEditing, setEditing] = useState(false)
  async function restore(): Promise<void> {
    const added = await call('revisions.restore', { revisionId })
    toast(`Revision ${added.number} has the files of revision ${number}.`)
  }
  const actions = [
    { label: 'Edit notes…', icon: NotebookPen, onAction: () => setEditing(true) },
    previous && {
      label: `Compare with revision ${previous.number}`,
      icon: GitCompareArrows,
      onAction: () => navigate(routes.compareRevisions(projectId, previous.id, revisionId)),
    },
    savedCount(project.standing) > 0 && {
      label: 'Run the saved questions on it',
      icon: Play,
      onAction: () => attempt(() => call('questions.run', { projectId, revisionId })),
    },
    digest !== project.revision?.digest && {
      label: 'Restore as a new revision',
      icon: Undo2,
      onAction: () => attempt(restore),
    },
  ]
  return (
    <div>
      <ActionMenu label={`Actions for revision ${number}`} actions={actions.filter((action) => !!action)} />
      {isEditing && (
        <NotesDialog
          title={`Revision ${number}`}
          notes={notes}
          onSave={(text) => call('revisions.annotate', { revisionId, notes: text })}
          onClose={() => setEditing(false)}
        />
      )}
    </div>
  )
}

function RevisionRow(props: RowProps): ReactElement {
  const { id, projectId, number, files, notes, runCount, createdAt } = props.revision
  const names = files.map(({ name }) => name).join(', ')
  const showRuns = () => runListState.set(projectId, { choices: { revision: number }, offset: 0 })
  return (
    <tr>
      <td>
        <span className="row">
          {number}
          {id === props.project.revision?.id && <Badge tone="accent">Latest</Badge>}
        </span>
      </td>
      <td>
        <p className="mono truncate" title={names}>
          {names}
        </p>
        {notes && <p className="muted small notes two-lines">{notes}</p>}
      </td>
      <td className="numeric muted">{formatSize(files.reduce((sum, { size }) => sum + size, 0))}</td>
      <td className="numeric muted">
        {runCount > 0 ? (
          <Link href={routes.screen(projectId, 'history/runs')} className="text-link" onClick={showRuns}>
            {plural(runCount, 'run')}
          </Link>
        ) : (
          'None'
        )}
      </td>
      <td className="numeric muted">{formatTime(createdAt)}</td>
      <td className="row-controls">
        <RevisionMenu {...props} />
      </td>
    </tr>
  )
}

export function RevisionList({ project }: { project: ProjectOverview }): ReactElement {
  const [offset, setOffset] = useState(0)
  // One more than is shown, for the last row to be compared with.
  const input = { projectId: project.id, offset, limit: PAGE + 1 }
  const query = useLive('history.revisions', input, { placeholderData: keepPreviousData })
  if (!project.revision) {
    return (
      <EmptyState icon={FileClock} title="No revisions yet">
        Each import or edit of the policy is kept here.
      </EmptyState>
    )
  }
  return (
    <Loaded query={query}>
      {({ revisions, total }) => (
        <Card flush>
          <table className="table" aria-label="Revisions">
            <TableHead columns={COLUMNS} />
            <tbody>
              {revisions.slice(0, PAGE).map((revision, index) => (
                <RevisionRow key={revision.id} project={project} revision={revision} previous={revisions[index + 1]} />
              ))}
            </tbody>
          </table>
          <Pager offset={offset} size={PAGE} total={total} onChange={setOffset} />
        </Card>
      )}
    </Loaded>
  )
}
