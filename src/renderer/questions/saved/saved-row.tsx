import { ArrowDown, ArrowUp, Check, Copy, Pencil, Play, Trash2, TriangleAlert } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Link } from 'wouter'
import type { AnsweredQuestion } from '../../../shared/api/history'
import { routes } from '../../../shared/api/routes'
import { defaultName, judge } from '../../../shared/api/saved-question'
import { plural } from '../../../shared/reports/words'
import { call } from '../../api/client'
import { IconButton } from '../../ui/button'
import { ActionMenu } from '../../ui/menu'
import { QuestionLabel } from '../../ui/question-label'
import { attempt, toast } from '../../ui/toast'
import { OUTCOMES, RunBadge } from '../../ui/verdict'
import { setDraft } from '../draft'
import { QuestionDialog } from './question-dialog'

function Remark({ saved: { projectId, expected, run, flippedFrom } }: { saved: AnsweredQuestion }): ReactElement {
  const judgement = judge(expected, run?.verdict)
  return (
    <>
      {run?.error && (
        <p className="muted small two-lines" title={run.error}>
          {run.error.split('\n', 1)}
        </p>
      )}
      {judgement === 'broken' && (
        <p className="row saved-broken">
          <TriangleAlert />
          Not as expected
        </p>
      )}
      {judgement === 'met' && expected && (
        <p className="row muted">
          <Check />
          As expected
        </p>
      )}
      {run && flippedFrom && (
        <Link href={routes.compareRuns(projectId, flippedFrom.runId, run.id)} className="text-link small saved-flip">
          Flipped since revision {flippedFrom.revisionNumber}: see why
        </Link>
      )}
    </>
  )
}

function Controls({ saved }: { saved: AnsweredQuestion }): ReactElement {
  const { id: questionId, projectId, name } = saved
  const [isEditing, setEditing] = useState(false)
  const move = (by: -1 | 1) => () => attempt(() => call('questions.move', { questionId, by }))
  async function remove(): Promise<void> {
    await call('questions.delete', { questionId })
    toast(`Deleted “${name}”. Its runs are kept.`, {
      label: 'Undo',
      run: () => call('questions.restore', { questionId }),
    })
  }
  const actions = [
    { label: 'Edit…', icon: Pencil, onAction: () => setEditing(true) },
    { label: 'Copy into the form', icon: Copy, onAction: () => setDraft(projectId, saved) },
    { label: 'Move up', icon: ArrowUp, onAction: move(-1) },
    { label: 'Move down', icon: ArrowDown, onAction: move(1) },
    { label: 'Delete', icon: Trash2, onAction: () => attempt(remove) },
  ]
  return (
    <div>
      <IconButton
        label={`Run ${name}`}
        icon={Play}
        onPress={() => attempt(() => call('questions.run', { projectId, questionIds: [questionId] }))}
      />
      <ActionMenu label={`Actions for ${name}`} actions={actions} />
      {isEditing && (
        <QuestionDialog
          title="Edit question"
          initial={saved}
          onSave={({ name, expected, options }) => call('questions.update', { questionId, name, expected, options })}
          onClose={() => setEditing(false)}
        />
      )}
    </div>
  )
}

export function SavedRow({ saved }: { saved: AnsweredQuestion }): ReactElement {
  const { projectId, name, question, expected, run } = saved
  return (
    <tr>
      <td>
        <p className="saved-name truncate" title={name}>
          {name}
        </p>
        {name !== defaultName(question) && (
          <p className="row muted">
            <QuestionLabel question={question} />
          </p>
        )}
      </td>
      <td className="muted">{expected ? OUTCOMES[expected].word : 'Either'}</td>
      <td>
        {run ? (
          <Link href={routes.run(projectId, run.id)} className="row-link row">
            <RunBadge run={run} />
            {run.witnessLength !== null && <span className="muted small">{plural(run.witnessLength, 'step')}</span>}
          </Link>
        ) : (
          <span className="muted">Not run</span>
        )}
      </td>
      <td>
        <Remark saved={saved} />
      </td>
      <td className="row-controls">
        <Controls saved={saved} />
      </td>
    </tr>
  )
}
