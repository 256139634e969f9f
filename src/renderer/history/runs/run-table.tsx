import '../history.css'
import { NotebookPen, RotateCw, SquareTerminal } from 'lucide-react'
import type { ReactElement } from 'react'
import { VisuallyHidden } from 'react-aria-components'
import { Link } from 'wouter'
import { isActive, type Run } from '../../../shared/api/records'
import { routes } from '../../../shared/api/routes'
import { formatCount } from '../../../shared/reports/words'
import { IconButton } from '../../ui/button'
import { Checkbox } from '../../ui/fields'
import { formatDuration, formatTime } from '../../ui/format'
import { RunLabel } from '../../ui/question-label'
import { type Column, TableHead } from '../../ui/table-head'
import { RunBadge } from '../../ui/verdict'
import { repeatRun } from './repeat'

const PICK: Column = { name: 'Select', width: 40, isQuiet: true }
const COLUMNS: readonly Column[] = [
  { name: 'Verdict', width: 152 },
  { name: 'Question' },
  { name: 'Steps', width: 56, isNumeric: true },
  { name: 'Time', width: 84, isNumeric: true },
  { name: 'Revision', width: 72, isNumeric: true },
  { name: 'Run', width: 64, isNumeric: true },
  { name: 'Started', width: 156, isNumeric: true },
  { name: 'Repeat', width: 48, isQuiet: true },
]

interface Selection {
  ids: readonly number[]
  toggle(run: Run): void
}

function RunRow({ run, selection }: { run: Run; selection?: Selection }): ReactElement {
  const { id, number, projectId, notes } = run
  return (
    <tr>
      {selection && (
        <td className="run-pick">
          <Checkbox
            label={<VisuallyHidden>Select run {number} to compare</VisuallyHidden>}
            isDisabled={run.verdict === null}
            isSelected={selection.ids.includes(id)}
            onChange={() => selection.toggle(run)}
          />
        </td>
      )}
      <td>
        <RunBadge run={run} />
      </td>
      <td>
        <Link href={routes.run(projectId, id)} className="row-link row">
          <RunLabel run={run} />
          {run.origin === 'command-line' && (
            <SquareTerminal className="muted" role="img" aria-label="From the command line" />
          )}
        </Link>
        {notes && (
          <p className="row muted small">
            <NotebookPen />
            <span className="truncate">{notes}</span>
          </p>
        )}
      </td>
      <td className="numeric">{run.witnessLength !== null && formatCount(run.witnessLength)}</td>
      <td className="numeric">{run.milliseconds !== null && formatDuration(run.milliseconds)}</td>
      <td className="numeric muted">{run.revisionNumber}</td>
      <td className="numeric muted">{number}</td>
      <td className="numeric muted">{formatTime(run.createdAt)}</td>
      <td className="row-controls">
        <div>
          {!isActive(run) && (
            <IconButton label={`Repeat run ${number}`} icon={RotateCw} onPress={() => repeatRun(id)} />
          )}
        </div>
      </td>
    </tr>
  )
}

export function RunTable({ runs, selection }: { runs: readonly Run[]; selection?: Selection }): ReactElement {
  return (
    <table className="table run-table" aria-label="Runs">
      <TableHead columns={selection ? [PICK, ...COLUMNS] : COLUMNS} />
      <tbody>
        {runs.map((run) => (
          <RunRow key={run.id} run={run} selection={selection} />
        ))}
      </tbody>
    </table>
  )
}
