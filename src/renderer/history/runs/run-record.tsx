import '../history.css'
import { NotebookPen } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Link } from 'wouter'
import type { Agreement } from '../../../shared/api/history'
import type { Run } from '../../../shared/api/records'
import { routes } from '../../../shared/api/routes'
import { call } from '../../api/client'
import { useFixed, useLive } from '../../api/hooks'
import { SaveQuestion } from '../../questions/saved/save-question'
import { IconButton } from '../../ui/button'
import { Callout } from '../../ui/feedback'
import { NotesDialog } from '../../ui/notes-dialog'

const AGREEMENTS: Record<Agreement, string> = {
  same: 'and came out the same',
  'other-witness': 'with the same verdict and another witness',
  'other-verdict': 'and came to the opposite verdict',
  undecided: 'but the two did not both come to a verdict',
}

function RepeatNote({ run, original }: { run: Run; original: number }): ReactElement | null {
  const { data: agreement } = useFixed('runs.agreement', { runId: run.id })
  const { data: repeated } = useLive('runs.get', { runId: original })
  if (!agreement || !repeated) return null
  return (
    <Callout kind={agreement === 'other-verdict' ? 'warning' : 'note'}>
      This repeats{' '}
      <Link href={routes.run(run.projectId, original)} className="link-in-text">
        run {repeated.number}
      </Link>
      , {AGREEMENTS[agreement]}.
    </Callout>
  )
}

/** What the project knows about a run beyond its result. It goes under the verdict. */
export function RunRecord({ run }: { run: Run }): ReactElement {
  return (
    <>
      {run.repeats !== null && run.verdict !== null && <RepeatNote run={run} original={run.repeats} />}
      {run.isImported && run.verdict !== null && (
        <Callout kind="note">This result came in a project file. Run it again to check it on this machine.</Callout>
      )}
      {run.notes && (
        <div className="run-notes" role="note">
          <NotebookPen className="muted" />
          <p className="notes two-lines">{run.notes}</p>
        </div>
      )}
    </>
  )
}

export function RunRecordActions({ run }: { run: Run }): ReactElement {
  const { id, projectId, question, options, notes } = run
  const [isEditing, setEditing] = useState(false)
  return (
    <>
      <IconButton label="Edit notes" icon={NotebookPen} onPress={() => setEditing(true)} />
      <SaveQuestion projectId={projectId} question={question} options={options} isIconOnly />
      {isEditing && (
        <NotesDialog
          title={`Run ${run.number}`}
          notes={notes}
          onSave={(text) => call('runs.annotate', { runId: id, notes: text })}
          onClose={() => setEditing(false)}
        />
      )}
    </>
  )
}
